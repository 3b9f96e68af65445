package org.tfocs.benchmarks;

import java.lang.ref.Reference;
import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;
import org.tfocs.ops.internal.linalg.Blas;
import org.tfocs.ops.internal.linalg.Scratch;

/** OpenBLAS alone on a matrix in c order, as a yardstick. */
final class BareBlas {
  private BareBlas() {}

  /** Multiplies this many vectors by A, and this many by Aᵀ. */
  static void products(INDArray a, long forward, long adjoint) {
    int longer = Math.max(a.rows(), a.columns());
    double[] ones = new double[longer];
    Arrays.fill(ones, 1);
    Scratch input = Scratch.input(longer);
    Scratch output = Scratch.output(longer);
    input.buffer().put(0, ones);
    DoublePointer entries = Nd.pointer(a);
    try {
      for (long k = 0; k < forward + adjoint; k++) {
        Blas.gemv(
            k >= forward,
            a.rows(),
            a.columns(),
            entries,
            a.columns(),
            input.pointer(),
            output.pointer());
      }
    } finally {
      Reference.reachabilityFence(a);
    }
  }

  /** Forms AᵀA. */
  static void gram(INDArray a) {
    int n = a.columns();
    try {
      Blas.syrk(true, n, a.rows(), Nd.pointer(a), n, 0, Scratch.output((long) n * n).pointer(), n);
    } finally {
      Reference.reachabilityFence(a);
    }
  }
}
