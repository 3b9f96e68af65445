package org.tfocs.regression;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Listener;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.SolutionPath;
import org.tfocs.Status;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.glm.Recipe;
import org.tfocs.internal.glm.Standardization;
import org.tfocs.ops.Affine;

/** Writes a regression on a local matrix as problems for the solver, by its {@link Recipe}. */
final class Estimator {
  private final Settings settings;
  private final Response response;
  private final Recipe recipe;
  private final double[] deviations;
  private final SmoothFunction meanLoss;
  private final AffineMap scores;

  /**
   * The Dantzig selector's constraint. It is one object, so that a path sees that it stays the
   * same.
   */
  private final @Nullable AffineMap lossGradient;

  private final double[] start;
  private final INDArray x0;
  private final double lambdaMax;

  Estimator(Settings settings) {
    this(settings, new Response(settings));
  }

  /** Fits with the weights of these settings, which may leave out some of the response's rows. */
  Estimator(Settings settings, Response response) {
    this.settings = settings;
    this.response = response;
    double[] means = response.means(settings.weights);
    ColumnMoments moments = new ColumnMoments(settings.x, settings.weights);
    deviations = moments.deviations;
    recipe = new Recipe(settings.specification(response.outputs), moments.means, deviations, means);
    double[] centres = recipe.standardization().responseCentres();
    meanLoss = response.centredLoss(settings.weights, centres);
    start = recipe.start();
    response.requireFittable(settings.weights, means, start);
    AffineMap columns = Design.standardized(settings.x, moments, recipe.standardization());
    int rows = settings.rows;
    AffineMap linear =
        EachOutput.of(
            recipe.solvesIntercept()
                ? Affine.hstack(columns, Affine.matrix(Nd.create(Vectors.filled(rows, 1), rows, 1)))
                : columns,
            response.outputs);
    double[] offsets = response.shiftsScores() ? settings.offsets : null;
    scores = offsets == null ? linear : linear.plus(offsets);
    lossGradient = settings.dantzig ? lossGradient(response.centred(centres)) : null;
    boolean offsetsMoveIntercept = offsets != null && recipe.solvesIntercept();
    if (offsets != null && offsetsMoveIntercept) {
      subtractMeans(offsets);
    }
    x0 = vector(start);
    double[] nullOptimum = start;
    if (recipe.hasUnpenalisedColumns() || offsetsMoveIntercept) {
      Options exact = Options.defaults().withThreads(settings.options.threads());
      nullOptimum = penalised(recipe.nullModel()).solve(exact).toArray();
    }
    lambdaMax = recipe.lambdaMax(gradient(nullOptimum));
  }

  /**
   * Starts the intercepts where the offsets leave the mean score as it was, so that no exp
   * overflows.
   */
  private void subtractMeans(double[] offsets) {
    int outputs = response.outputs;
    for (int at = 0; at < offsets.length; at++) {
      start[start.length - outputs + at % outputs] -= settings.weights[at / outputs] * offsets[at];
    }
  }

  double lambdaMax() {
    return lambdaMax;
  }

  /**
   * Hands over the fit at each λ in turn, and returns false if it was told to stop.
   *
   * @param warns whether to look for separated classes, at the last λ and where there is no penalty
   */
  boolean path(double[] lambdas, boolean warns, Consumer<Fit> fits) {
    double[] approach = recipe.approach(lambdas[0], lambdaMax);
    double[] all = DoubleStream.concat(Arrays.stream(approach), Arrays.stream(lambdas)).toArray();
    Pass pass = new Pass(all, approach.length, warns, fits);
    SolutionPath.of(this::problem, all, pass.options).forEach(pass);
    return pass.goesOn();
  }

  /** Turns the solver's results along one path into fits. */
  private final class Pass implements Consumer<Result> {
    private final double[] lambdas;
    private final int firstWanted;
    private final boolean warns;
    private final Consumer<Fit> fits;
    private final Options options;
    private int next;

    /** A solve that converges in the iteration in which it is told to stop does not say so. */
    private boolean stopped;

    private int[] refitColumns = {};
    private @Nullable Result refit;

    Pass(double[] lambdas, int firstWanted, boolean warns, Consumer<Fit> fits) {
      this.lambdas = lambdas;
      this.firstWanted = firstWanted;
      this.warns = warns && response.hasClasses();
      this.fits = fits;
      options =
          settings
              .options
              .listener()
              .map(listener -> settings.options.withListener(watching(listener)))
              .orElse(settings.options);
    }

    private Listener watching(Listener listener) {
      return progress -> {
        stopped |= !listener.onIteration(progress);
        return !stopped;
      };
    }

    boolean goesOn() {
      return !stopped && !Thread.currentThread().isInterrupted();
    }

    @Override
    public void accept(Result selection) {
      double lambda = lambdas[next++];
      if (next <= firstWanted && goesOn()) {
        return;
      }
      boolean refits = settings.refit && selection.converged() && goesOn();
      Result result = refits ? refit(selection) : selection;
      Coefficients model = coefficients(result);
      boolean unpenalised = lambda == 0 || refits || settings.concavity != null;
      List<String> warnings =
          warns
                  && (lambda == 0 || refits || next == lambdas.length)
                  && Fit.isUsable(result.status())
              ? new ClassSeparation(settings, response).warnings(model, unpenalised)
              : List.of();
      double objective =
          settings.dantzig && !refits && recipe.isNull(lambda, lambdaMax) ? 0 : result.objective();
      // Stopped on the way to the first λ, or before the refit, this is not the fit that was asked
      // for.
      boolean early = next <= firstWanted || (settings.refit && selection.converged() && !refits);
      Fit fit =
          new Fit(
              new Fit.Summary(
                  settings.family,
                  lambda,
                  objective,
                  early ? Status.STOPPED : result.status(),
                  settings.offsets != null,
                  response.classes,
                  warnings),
              model,
              result);
      settings.tell(fit);
      fits.accept(fit);
    }

    /** Neighbours on a path often select the same columns, and then share the refit. */
    private Result refit(Result selection) {
      int[] columns = coefficients(selection).selected();
      if (refit == null || !Arrays.equals(columns, refitColumns)) {
        refitColumns = columns;
        refit = penalised(recipe.refit(columns)).solve(options.withWarmStart(selection));
      }
      return refit;
    }
  }

  private Coefficients coefficients(Result result) {
    double[] variables = result.toArray();
    Standardization units = recipe.standardization();
    return Coefficients.of(units.coefficients(variables), deviations, units.intercepts(variables));
  }

  private Problem problem(double lambda) {
    if (recipe.isNull(lambda, lambdaMax)) {
      return penalised(recipe.nullModel());
    }
    return lossGradient == null
        ? penalised(recipe.penalty(lambda, 1))
        : Tfocs.problem()
            .prox(recipe.penalty(1, 1))
            .subjectTo(lossGradient, recipe.dualBall(lambda))
            .build();
  }

  private Problem penalised(ProxFunction penalty) {
    return Tfocs.problem().smooth(meanLoss).affine(scores).prox(penalty).startAt(x0).build();
  }

  /** With A = √V Z and b = √V y for the weights V, the loss's gradient is Aᵀ(Aw − b). */
  private AffineMap lossGradient(double[] y) {
    AffineMap root =
        Affine.diagonal(vector(Arrays.stream(settings.weights).map(Math::sqrt).toArray()));
    AffineMap a = Affine.compose(root, scores);
    return Affine.compose(Affine.transpose(a), a.minus(root.apply(vector(y))));
  }

  private double[] gradient(double[] variables) {
    MapKernel map = scores.kernel();
    double[] image = new double[Shapes.size(scores.outputShape())];
    double[] slopes = new double[image.length];
    double[] gradient = new double[variables.length];
    map.forward(variables, image);
    map.addOffset(image);
    meanLoss.kernel(scores.outputShape()).valueAndGradient(image, slopes);
    map.adjoint(slopes, gradient);
    if (!Vectors.isFinite(gradient)) {
      throw new IllegalArgumentException(
          response.shiftsScores()
              ? "the loss overflows; an offset is on the scale of the score, such as the logarithm of an exposure"
              : "the product of x and y overflows; rescale them");
    }
    return gradient;
  }

  private static INDArray vector(double[] entries) {
    return Nd.create(entries, entries.length);
  }
}
