package org.tfocs.api;

import java.io.Serializable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A serializable lambda from an array to an array. */
@FunctionalInterface
public interface ArrayFunction extends Serializable {
  /** Returns the value at x, which may be x itself, without keeping or changing x. */
  INDArray apply(INDArray x);
}
