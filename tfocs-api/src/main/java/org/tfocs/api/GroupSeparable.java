package org.tfocs.api;

/** The capability of a prox function h(x) = Σ h_g(x_g), which allows working sets of groups. */
public interface GroupSeparable {
  /**
   * Returns the groups, as flat row-major indices that cover every entry once. The caller does not
   * change them.
   */
  int[][] groups();

  /** Returns h_g(x), where x starts with the group's entries in its order and may be longer. */
  double value(int group, double[] x);

  /** Replaces the group's entries, at the start of {@code v}, with their prox under h_g. */
  void prox(int group, double[] v, double step);
}
