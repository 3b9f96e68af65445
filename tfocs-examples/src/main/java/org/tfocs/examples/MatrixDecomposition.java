package org.tfocs.examples;

import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.examples.internal.plot.Picture;
import org.tfocs.models.Models;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;

/**
 * Splits a matrix into noise, a sparse part and a part of low rank:
 *
 * <pre>minimize ½‖N‖² + γ₁‖S‖₁ + γ₂‖L‖*  subject to  N + S + L = M</pre>
 */
final class MatrixDecomposition {
  private static final int ROWS = 500;
  private static final int COLUMNS = 1000;
  private static final int RANK = 4;
  private static final double SIGMA = 0.1;

  private MatrixDecomposition() {}

  static void run(Report report) {
    Draws draws = new Draws();
    INDArray lowRank = draws.normal(ROWS, RANK).mmul(draws.normal(RANK, COLUMNS));
    INDArray sparse = draws.spikes(0.05, ROWS, COLUMNS).mul(10);
    INDArray m = lowRank.add(sparse).add(draws.normal(ROWS, COLUMNS).mul(SIGMA));

    // Each weight stands above the size of the noise in its own dual norm.
    double entryWeight = 7 * SIGMA;
    double rankWeight = 3 * SIGMA * (Math.sqrt(ROWS) + Math.sqrt(COLUMNS));
    Result result =
        Models.matrixDecomposition(
                m, Prox.halfSquaredNorm(1), Prox.l1(entryWeight), Prox.nuclear(rankWeight))
            .solve(Options.defaults().withAlgorithm(Algorithm.ADMM).withTolerance(1e-5));
    INDArray parts = result.x();
    INDArray s = parts.slice(1);
    INDArray l = parts.slice(2);

    report.plot(
        corner("The matrix", m, 10),
        corner("Low rank", l, 6),
        corner("Sparse", s, 10),
        corner("Noise", parts.slice(0), entryWeight));
    report.checkConverged(result);
    double size = lowRank.norm2Number().doubleValue();
    report.checkAtMost("error of the parts' sum", parts.sum(0).distance2(m) / size, 1e-4);
    report.checkAtMost("error of the low-rank part", l.distance2(lowRank) / size, 0.05);
    report.checkAtMost(
        "its distance from rank " + RANK, l.distance2(Sets.rank(RANK).prox(l, 1)) / size, 1e-9);
    report.checkAtMost(
        "entries of the sparse part with a wrong sign",
        Transforms.sign(s).distance1(Transforms.sign(sparse)),
        5);
  }

  private static Picture corner(String name, INDArray matrix, double range) {
    return new Picture(
        name + ", top left corner", matrix.get(interval(0, 50), interval(0, 100)), -range, range);
  }
}
