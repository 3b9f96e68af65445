package org.tfocs.campaign;

import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.vector;

import java.util.Random;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;

/** A random prox function or set, with the vector or matrix shape of its argument. */
final class RandomFunction {
  private static final int VECTOR_KINDS = 30;
  private static final int MATRIX_KINDS = 6;
  private static final int SYMMETRIC_KINDS = 6;

  final long[] shape;
  final int size;
  final ProxFunction function;
  private final String name;

  /** Draws a function of about so many entries: a matrix may have a few more or fewer. */
  RandomFunction(Random random, int entries, boolean inTerm) {
    int family = random.nextInt(8);
    int order = Math.max(2, (int) Math.sqrt(entries));
    int kind =
        random.nextInt(family == 0 ? SYMMETRIC_KINDS : family == 1 ? MATRIX_KINDS : VECTOR_KINDS);
    int rows = family == 0 ? order : 1 + random.nextInt(order + 1);
    int columns = family == 0 ? order : Math.max(2, entries / rows);
    shape = family < 2 ? new long[] {rows, columns} : new long[] {entries};
    size = family < 2 ? rows * columns : entries;
    ProxFunction drawn =
        switch (family) {
          case 0 -> ofSymmetric(kind, order);
          case 1 -> ofMatrix(kind, rows);
          default -> ofVector(kind, random, entries, inTerm);
        };
    boolean opaque = random.nextInt(8) == 0;
    function = opaque ? withoutCapabilities(drawn) : drawn;
    name = (opaque ? "opaque-" : "") + (family == 0 ? "eig" : family == 1 ? "mat" : "prox") + kind;
  }

  private static ProxFunction ofSymmetric(int kind, int order) {
    return switch (kind) {
      case 0, 1 -> Sets.psdCone();
      case 2 -> Sets.spectraplex(order / 2.0);
      case 3 -> Prox.psdTrace(0.5);
      case 4 -> Prox.maxEigenvalue(order);
      default -> Prox.negativeLogDet(1);
    };
  }

  private static ProxFunction ofMatrix(int kind, int rows) {
    return switch (kind) {
      case 0, 1 -> Prox.nuclear(2);
      case 2 -> Prox.spectral(rows);
      case 3 -> Sets.nuclearBall(rows);
      case 4 -> Sets.spectralBall(2);
      default -> Prox.rowL2(2);
    };
  }

  private static ProxFunction ofVector(int kind, Random random, int size, boolean inTerm) {
    double root = Math.sqrt(size);
    int[][] groups =
        IntStream.range(0, (size + 2) / 3)
            .mapToObj(g -> IntStream.range(3 * g, Math.min(size, 3 * g + 3)).toArray())
            .toArray(int[][]::new);
    return switch (kind) {
      case 0, 1, 18 -> inTerm ? Sets.origin() : Prox.zero();
      case 2, 3 -> Prox.l1(1);
      case 4 -> Prox.l1(vector(random.doubles(size, -0.5, 2).map(w -> Math.max(w, 0)).toArray()));
      case 5 -> Prox.elasticNet(1, 0.1);
      case 6 -> Prox.groupL2(2, groups);
      case 7, 19 -> Sets.nonNegative();
      case 8 -> Sets.box(-1, 2);
      case 9 -> Sets.lInfBall(1.5);
      case 10 -> Sets.l2Ball(root);
      case 11 -> Sets.l1Ball(size / 2.0);
      case 12 -> Sets.simplex(size / 3.0);
      case 13 -> size > 1 ? Sets.secondOrderCone() : Sets.nonNegative();
      case 14 -> Prox.totalVariation1d(1);
      case 15 -> Prox.lInf(root);
      case 16 -> Prox.pinball(1, 0.3);
      case 17 -> Prox.translate(Prox.l2(root), vector(gaussian(random, size)));
      case 20 -> size > 2 ? Sets.rotatedCone() : Sets.nonNegative();
      case 21 -> size == 3 ? Sets.exponentialCone() : Sets.monotone();
      case 22 -> Sets.halfspace(vector(gaussian(random, size)), -1);
      case 23 -> Prox.fusedLasso(0.5, 0.5);
      case 24 ->
          Prox.sortedL1(
              vector(IntStream.range(0, size).mapToDouble(i -> 2 / (1 + i / root)).toArray()));
      case 25 -> Prox.hinge(1, vector(random.doubles(size).map(u -> u < 0.5 ? -1 : 1).toArray()));
      case 26 -> Prox.deadzone(1, 0.5);
      case 27 -> Prox.logBarrier(1);
      case 28 -> Prox.negativeEntropy(1);
      default -> Prox.max(root);
    };
  }

  /** Returns the function as a user's own would be: a value and a prox, and no more. */
  private static ProxFunction withoutCapabilities(ProxFunction function) {
    return ProxFunction.ofKernel(
        shape -> {
          ProxKernel kernel = function.kernel(shape);
          return new ProxKernel() {
            @Override
            public double value(double[] x) {
              return kernel.value(x);
            }

            @Override
            public void prox(double[] v, double step, double[] out) {
              kernel.prox(v, step, out);
            }
          };
        });
  }

  INDArray shaped(double[] entries) {
    return vector(entries).reshape(shape);
  }

  double[] prox(double[] v, double step) {
    return entries(function.prox(shaped(v), step));
  }

  /** Returns the nearest point in the closure of the domain. */
  double[] nearest(double[] x) {
    return prox(x, 1e-40);
  }

  /** Returns the value at the nearest point in the domain. */
  double value(double[] x) {
    return function.value(shaped(nearest(x)));
  }

  @Override
  public String toString() {
    return name;
  }
}
