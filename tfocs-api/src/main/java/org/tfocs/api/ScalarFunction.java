package org.tfocs.api;

import java.io.Serializable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A serializable lambda from an array to a number. */
@FunctionalInterface
public interface ScalarFunction extends Serializable {
  /** Returns the value at x, without keeping or changing x. */
  double apply(INDArray x);
}
