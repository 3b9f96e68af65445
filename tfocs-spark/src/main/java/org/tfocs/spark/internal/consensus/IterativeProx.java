package org.tfocs.spark.internal.consensus;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Loss;
import org.tfocs.ops.Prox;
import org.tfocs.spark.internal.blocks.Block;
import org.tfocs.spark.internal.blocks.Evaluations;
import org.tfocs.spark.internal.blocks.LossSums;

/** The prox of any loss, by the accelerated method on the executor, in units where R = I. */
final class IterativeProx implements LocalProx {
  private static final long serialVersionUID = 1L;

  /** The next iteration starts from this one's answer, so a solve cut short is carried on. */
  private static final int MOST_ITERATIONS = 500;

  private final double[] ridge;

  IterativeProx(double[] ridge) {
    this.ridge = ridge;
  }

  @Override
  public double[] apply(
      Loss loss, Iterator<Block> source, double[] v, double[] guess, double tolerance) {
    List<Block> blocks = LocalProx.held(source);
    int size = v.length;
    int k = size / blocks.get(0).row(0).length;
    double[] units = Arrays.stream(ridge).map(r -> 1 / Math.sqrt(r)).toArray();
    Evaluations kernel = x -> LossSums.evaluate(loss, blocks.iterator(), x, k);
    Result result =
        Tfocs.minimize(
            SmoothFunction.ofKernel(shape -> kernel),
            Affine.diagonal(Nd.create(units, size)),
            Prox.translate(Prox.halfSquaredNorm(1), Nd.create(divided(v, units), size)),
            Nd.create(divided(guess, units), size),
            Options.defaults()
                .withTolerance(tolerance)
                .withMaxIterations(MOST_ITERATIONS)
                .withThreads(1));
    double[] x = Nd.read("x", result.x());
    Arrays.setAll(x, j -> x[j] * units[j]);
    return x;
  }

  private static double[] divided(double[] entries, double[] units) {
    double[] quotient = new double[entries.length];
    Arrays.setAll(quotient, j -> entries[j] / units[j]);
    return quotient;
  }
}
