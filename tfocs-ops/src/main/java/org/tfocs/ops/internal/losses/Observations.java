package org.tfocs.ops.internal.losses;

import java.util.function.DoublePredicate;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.prox.Entries;

/** Reads and checks the labels and weights of observations. */
public final class Observations {
  private Observations() {}

  /** Returns finite non-negative weights, one for each label. */
  static double[] weights(INDArray weights, long[] labelShape) {
    Require.fit("weights", Nd.shape("weights", weights), "labels", labelShape);
    return nonNegative("weights", weights);
  }

  /** Returns entries that are finite and not negative. */
  public static double[] nonNegative(String name, INDArray array) {
    return each(name, array, "non-negative", entry -> entry >= 0);
  }

  /** Returns labels of two classes as ±1. */
  static double[] signs(INDArray labels) {
    double[] y = each("labels", labels, "±1, or 0 and 1", v -> v == 0 || Math.abs(v) == 1);
    int zero = -1;
    int negative = -1;
    for (int i = y.length - 1; i >= 0; i--) {
      zero = y[i] == 0 ? i : zero;
      negative = y[i] < 0 ? i : negative;
      y[i] = y[i] > 0 ? 1 : -1;
    }
    if (zero >= 0 && negative >= 0) {
      throw new IllegalArgumentException(
          "labels must be ±1, or 0 and 1, but has 0 at %s and -1 at %s"
              .formatted(
                  Shapes.position(labels.shape(), zero),
                  Shapes.position(labels.shape(), negative)));
    }
    return y;
  }

  /** Returns finite entries that all pass a test; {@code what} completes "name must be". */
  static double[] each(String name, INDArray array, String what, DoublePredicate test) {
    return Entries.of(name, array).finite().require(what, test).values();
  }
}
