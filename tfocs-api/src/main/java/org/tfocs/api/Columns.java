package org.tfocs.api;

/** The capability of a map that is stored as a matrix: its columns can be read. */
public interface Columns {
  /**
   * Copies the columns {@code which[from]} to {@code which[to − 1]} into {@code out}, one after
   * another, starting at {@code out[at]}.
   */
  void copy(int[] which, int from, int to, double[] out, int at);
}
