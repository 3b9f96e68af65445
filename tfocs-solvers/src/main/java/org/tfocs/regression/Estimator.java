package org.tfocs.regression;

import java.util.Arrays;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.SolutionPath;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.Affine;
import org.tfocs.ops.internal.prox.Partition;

/**
 * Writes a regression as problems for the solver. The variables are the scaled coefficients, then
 * the intercept unless centring the response has removed it.
 */
final class Estimator {
  private static final double LEAST_ALPHA = 1e-3;

  private final Settings settings;
  private final Design design;
  private final Penalty penalty;
  private final SmoothFunction meanLoss;
  private final AffineMap scores;
  private final double[] response;

  /** What is taken off a Gaussian response. */
  private final double centre;

  /** The optimum when only the intercept may move. */
  private final double[] start;

  /** The least λα at which every penalised coefficient is 0. */
  private final double threshold;

  Estimator(Settings settings) {
    this.settings = settings;
    int rows = settings.y.length;
    int columns = settings.columns();
    double mean = ColumnMoments.mean(settings.response(), settings.weights);
    boolean solvesIntercept = settings.intercept && settings.family != Family.GAUSSIAN;
    centre = settings.intercept && !solvesIntercept ? mean : 0;
    response = Arrays.stream(settings.y).map(y -> y - centre).toArray();
    try {
      meanLoss = settings.family.loss().bind(vector(response), vector(settings.weights));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "y does not suit the " + settings.family + " family: " + e.getMessage(), e);
    }
    design = new Design(settings, Partition.of(settings.groups, columns));
    start = new double[solvesIntercept ? columns + 1 : columns];
    if (solvesIntercept) {
      start[columns] = settings.family.score(mean);
      if (!Double.isFinite(start[columns])) {
        throw new IllegalArgumentException(
            "the response is %s on every row, so a %s model has no finite intercept"
                .formatted(Math.round(mean), settings.family));
      }
      INDArray ones = Nd.create(Vectors.filled(rows, 1), rows, 1);
      scores = Affine.hstack(design.columns, Affine.matrix(ones));
    } else {
      scores = design.columns;
    }
    penalty = new Penalty(settings, design, start.length);
    double[] empty = start;
    if (penalty.freeVariables() > start.length - columns) {
      Options exact = Options.defaults().withThreads(settings.options.threads());
      empty = Nd.read("x", lasso(Double.POSITIVE_INFINITY, 0).solve(exact).x());
    }
    threshold = penalty.threshold(gradient(empty), !settings.dantzig);
  }

  double lambdaMax() {
    return threshold / Math.max(settings.alpha, LEAST_ALPHA);
  }

  /** Hands over the fit at each λ in turn, and returns false if it was told to stop. */
  boolean path(double[] lambdas, Consumer<Fit> fits) {
    // A solve that converges in the iteration in which it is told to stop does not say so.
    AtomicBoolean goOn = new AtomicBoolean(true);
    Options options =
        settings
            .options
            .listener()
            .map(
                listener ->
                    settings.options.withListener(
                        progress -> {
                          goOn.set(listener.onIteration(progress));
                          return goOn.get();
                        }))
            .orElse(settings.options);
    Unscaling unscaling = new Unscaling(design, centre);
    Iterator<Result> results = SolutionPath.of(this::problem, lambdas, options).iterator();
    for (double lambda : lambdas) {
      Result result = results.next();
      double objective = settings.dantzig && isEmpty(lambda) ? 0 : result.objective();
      Fit fit = new Fit(lambda, objective, result, settings.family, unscaling);
      settings.listener.accept(fit);
      fits.accept(fit);
      if (!goOn.get() || Thread.currentThread().isInterrupted()) {
        return false;
      }
    }
    return true;
  }

  private boolean isEmpty(double lambda) {
    return lambda >= threshold / settings.alpha;
  }

  /** Where the answer is known to be empty, rounding must not let a coefficient in. */
  private Problem problem(double lambda) {
    if (isEmpty(lambda)) {
      return lasso(Double.POSITIVE_INFINITY, 0);
    }
    return settings.dantzig
        ? dantzig(lambda)
        : lasso(lambda * settings.alpha, lambda * (1 - settings.alpha));
  }

  private Problem lasso(double normWeight, double squareWeight) {
    return Tfocs.problem()
        .smooth(meanLoss)
        .affine(scores)
        .prox(penalty.function(normWeight, squareWeight))
        .startAt(vector(start))
        .build();
  }

  /** With A = √V Z and b = √V y for the weights V, the loss's gradient is Aᵀ(Aw − b). */
  private Problem dantzig(double delta) {
    AffineMap root =
        Affine.diagonal(vector(Arrays.stream(settings.weights).map(Math::sqrt).toArray()));
    AffineMap a = Affine.compose(root, scores);
    AffineMap gradient = Affine.compose(Affine.transpose(a), a.minus(root.apply(vector(response))));
    return Tfocs.problem()
        .prox(penalty.function(1, 0))
        .subjectTo(gradient, penalty.dualBall(delta))
        .build();
  }

  private double[] gradient(double[] variables) {
    MapKernel map = scores.kernel();
    double[] image = new double[response.length];
    double[] slopes = new double[response.length];
    double[] gradient = new double[variables.length];
    map.forward(variables, image);
    meanLoss.kernel(new long[] {image.length}).valueAndGradient(image, slopes);
    map.adjoint(slopes, gradient);
    if (!Vectors.isFinite(gradient)) {
      throw new IllegalArgumentException("the product of x and y overflows; rescale them");
    }
    return gradient;
  }

  private static INDArray vector(double[] entries) {
    return Nd.create(entries, entries.length);
  }
}
