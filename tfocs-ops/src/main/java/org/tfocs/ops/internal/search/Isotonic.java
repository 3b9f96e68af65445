package org.tfocs.ops.internal.search;

import java.util.Arrays;

/** The nearest increasing sequence, by pooling adjacent violators, in linear time. */
public final class Isotonic {
  private final double[] sums;
  private final double[] means;
  private final int[] starts;

  /** Creates a fit for up to this many entries. */
  public Isotonic(int size) {
    sums = new double[size];
    means = new double[size];
    starts = new int[size];
  }

  /** Replaces the first {@code count} entries with their fit. */
  public void fit(double[] x, int count) {
    int pools = 0;
    for (int i = 0; i < count; i++) {
      double sum = x[i];
      double mean = sum;
      int start = i;
      while (pools > 0 && means[pools - 1] > mean) {
        pools--;
        sum += sums[pools];
        start = starts[pools];
        mean = sum / (i + 1 - start);
      }
      sums[pools] = sum;
      means[pools] = mean;
      starts[pools++] = start;
    }
    for (int end = count; pools > 0; end = starts[pools]) {
      pools--;
      Arrays.fill(x, starts[pools], end, means[pools]);
    }
  }
}
