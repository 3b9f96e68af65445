package org.tfocs.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Options;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Offsets;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Threads;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.glm.Concavity;
import org.tfocs.ops.Affine;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Partition;

/**
 * Sparse regression of y on the columns of x, in glmnet's conventions. With Z the columns centred
 * and scaled to variance 1 (divisor m), the lasso and the elastic net are
 *
 * <pre>minimize  (1/m) Σ ℓ(β₀ + zᵢᵀw, yᵢ) + λ(α‖w‖₁ + (1 − α)/2 ‖w‖²)</pre>
 *
 * <p>and, with y centred, the Dantzig selector is
 *
 * <pre>minimize  ‖w‖₁  subject to  ‖Zᵀ(Zw − y)‖∞ / m ≤ λ</pre>
 *
 * <p>Coefficients are reported in the data's own units. An {@code INDArray} matrix is borrowed,
 * Java arrays are copied, and a sparse matrix stays sparse. A regression is immutable: each {@code
 * with} method returns a changed copy. Every method throws {@link IllegalArgumentException} for an
 * argument that is out of range or of the wrong length, and those that fit also for data that is
 * not finite or does not suit the family.
 */
public final class Regression {
  private final Settings settings;

  private Regression(Settings settings) {
    this.settings = settings;
  }

  /**
   * Returns the lasso for a matrix with a row for each observation, or a single column. A y with
   * several columns makes the family {@link Family#MGAUSSIAN}.
   */
  public static Regression lasso(INDArray x, INDArray y) {
    return lasso(columns(x), y);
  }

  /** As {@link #lasso(INDArray, INDArray)}, on Java arrays. */
  public static Regression lasso(double[][] x, double[] y) {
    return lasso(Nd.matrix("x", x), Nd.vector("y", y));
  }

  /** Returns the lasso for a linear map, such as a sparse matrix, from coefficients to scores. */
  public static Regression lasso(AffineMap x, INDArray y) {
    return of(x, y, false);
  }

  /** As {@link #lasso(AffineMap, INDArray)}, on Java arrays. */
  public static Regression lasso(AffineMap x, double[] y) {
    return lasso(x, Nd.vector("y", y));
  }

  /**
   * Returns the Dantzig selector for a matrix with a row for each observation, or a single column.
   */
  public static Regression dantzig(INDArray x, INDArray y) {
    return dantzig(columns(x), y);
  }

  /** As {@link #dantzig(INDArray, INDArray)}, on Java arrays. */
  public static Regression dantzig(double[][] x, double[] y) {
    return dantzig(Nd.matrix("x", x), Nd.vector("y", y));
  }

  /** Returns the Dantzig selector for a linear map. Its bound δ is what this class calls λ. */
  public static Regression dantzig(AffineMap x, INDArray y) {
    return of(x, y, true);
  }

  /** As {@link #dantzig(AffineMap, INDArray)}, on Java arrays. */
  public static Regression dantzig(AffineMap x, double[] y) {
    return dantzig(x, Nd.vector("y", y));
  }

  private static AffineMap columns(INDArray x) {
    long[] shape = Nd.shape("x", x);
    return Affine.matrix(shape.length == 1 ? Nd.asDoubles("x", x, new long[] {shape[0], 1}) : x);
  }

  private static Regression of(AffineMap x, INDArray y, boolean dantzig) {
    long[] shape = Nd.shape("y", y);
    boolean several = !dantzig && shape.length == 2 && shape[0] > 1 && shape[1] > 1;
    Require.fit(
        several ? "a column of y" : "y",
        several ? new long[] {shape[0]} : shape,
        "the output of x",
        Require.present("x", x).outputShape());
    int columns = Shapes.size(x.inputShape());
    double[] response = Nd.readFinite("y", y);
    Require.fit("the input of x", x.inputShape(), "a vector", new long[] {columns});
    if (!several) {
      Require.fit("y", shape, "a vector", new long[] {response.length});
    }
    Offsets.requireNone("x", x);
    return new Regression(
        new Settings(x, Shapes.size(x.outputShape()), columns, response, dantzig));
  }

  /** Sets the loss, which is Gaussian by default and always for the Dantzig selector. */
  public Regression withFamily(Family family) {
    if (Require.present("family", family) != Family.GAUSSIAN && settings.dantzig) {
      throw new IllegalArgumentException(
          "the Dantzig selector is convex only for the GAUSSIAN family, not for " + family);
    }
    return with(s -> s.family = family);
  }

  /** Sets α in [0, 1], from ridge regression at 0 to the lasso at 1, the default. */
  public Regression withAlpha(double alpha) {
    Require.that(alpha >= 0 && alpha <= 1, "alpha", "in [0, 1]", alpha);
    Require.that(alpha == 1 || !settings.dantzig, "alpha", "1 for the Dantzig selector", alpha);
    return with(s -> s.alpha = alpha);
  }

  /**
   * Sets whether there is an intercept, which is never penalised. Without one nothing is centred.
   */
  public Regression withIntercept(boolean intercept) {
    return with(s -> s.intercept = intercept);
  }

  /**
   * Replaces λα|w| with Zhang's minimax concave penalty, whose slope falls from λα at 0 to nothing
   * at γλα, so that large coefficients are not shrunk. γ is above 1, and usually 3. The problem is
   * not convex: a fit is the stationary point that the path from {@link #lambdaMax} leads to, as in
   * ncvreg.
   */
  public Regression withMcp(double gamma) {
    return withConcavity(new Concavity(false, gamma));
  }

  /**
   * As {@link #withMcp}, with Fan and Li's SCAD, whose slope falls only from λα on. γ is above 2,
   * and usually 3.7.
   */
  public Regression withScad(double gamma) {
    return withConcavity(new Concavity(true, gamma));
  }

  private Regression withConcavity(Concavity concavity) {
    if (settings.dantzig) {
      throw new IllegalArgumentException("the Dantzig selector takes neither MCP nor SCAD");
    }
    return with(s -> s.concavity = concavity);
  }

  /**
   * Sets whether each fit is made again on its selected columns alone, without a penalty. That is
   * the relaxed lasso, glmnet's {@code relax} with γ = 0, and for the Dantzig selector the
   * Gauss–Dantzig selector of Candès and Tao. Cross-validation then scores the refits.
   */
  public Regression withRefit(boolean refit) {
    return with(s -> s.refit = refit);
  }

  /**
   * Sets a known term of each row's score, such as the logarithm of an exposure. With several
   * classes or responses it is a matrix with a column for each. The fits then need offsets to
   * predict.
   */
  public Regression withOffsets(INDArray offsets) {
    long[] shape = Nd.shape("offsets", offsets);
    double[] values = Nd.readFinite("offsets", offsets);
    Require.fit(
        "offsets",
        shape,
        "a row for each of y",
        Fit.shape(settings.rows, Math.max(values.length / settings.rows, 1)));
    return with(s -> s.offsets = values);
  }

  /** As {@link #withOffsets(INDArray)}, on Java arrays. */
  public Regression withOffsets(double[] offsets) {
    return withOffsets(Nd.vector("offsets", offsets));
  }

  /**
   * Sets 1 for each time in y that ended in an event and 0 for each that was censored, for {@link
   * Family#COX}. By default all are events.
   */
  public Regression withEvents(INDArray events) {
    double[] values =
        Entries.of("events", events).require("0 or 1", event -> event == 0 || event == 1).values();
    Require.fit("events", events.shape(), "y", new long[] {settings.rows});
    return with(s -> s.events = values);
  }

  /** As {@link #withEvents(INDArray)}, on Java arrays. */
  public Regression withEvents(double[] events) {
    return withEvents(Nd.vector("events", events));
  }

  /** Sets how cross-validation scores a fit; by default by its deviance. */
  public Regression withMeasure(Measure measure) {
    return with(s -> s.measure = Require.present("measure", measure));
  }

  /** Sets the names by which warnings call the columns. The list is borrowed. */
  public Regression withNames(List<String> names) {
    Require.fit(
        "names",
        new long[] {Require.present("names", names).size()},
        "a row of x",
        new long[] {settings.columns()});
    return with(s -> s.names = names);
  }

  /** Sets whether the penalty is on the scaled coefficients, as by default, or on the raw ones. */
  public Regression withStandardization(boolean standardize) {
    return with(s -> s.standardize = standardize);
  }

  /**
   * Sets a finite weight of 0 or more for each observation. The mean loss and the columns' means
   * and variances become weighted ones, so a weight of 2 is the same as a row that comes twice.
   */
  public Regression withWeights(INDArray weights) {
    double[] shares = Entries.of("weights", weights).finite().nonNegative().values();
    Require.fit("weights", weights.shape(), "y", new long[] {settings.rows});
    if (Vectors.maxAbs(shares) == 0) {
      throw new IllegalArgumentException("weights must not all be 0");
    }
    return with(s -> s.weigh(shares));
  }

  /** As {@link #withWeights(INDArray)}, on Java arrays. */
  public Regression withWeights(double[] weights) {
    return withWeights(Nd.vector("weights", weights));
  }

  /**
   * Sets a factor on each column's penalty: 0 leaves it unpenalised and +∞ leaves it out. As in
   * glmnet, the factors are rescaled to a mean of 1, with +∞ counted as 1. In the Dantzig selector
   * a factor multiplies both the column's term of the norm and its bound.
   */
  public Regression withPenaltyFactors(INDArray factors) {
    double[] given = Entries.of("factors", factors).nonNegative().values();
    Require.fit("factors", factors.shape(), "a row of x", new long[] {settings.columns()});
    double mean = Arrays.stream(given).map(f -> Double.isFinite(f) ? f : 1).average().orElseThrow();
    return with(
        s -> s.penaltyFactors = Arrays.stream(given).map(f -> f == 0 ? 0 : f / mean).toArray());
  }

  /** As {@link #withPenaltyFactors(INDArray)}, on Java arrays. */
  public Regression withPenaltyFactors(double[] factors) {
    return withPenaltyFactors(Nd.vector("factors", factors));
  }

  /**
   * Sets disjoint groups of columns that enter the model together: ‖w‖₁ becomes Σ √p_g ‖w_g‖₂ for
   * groups of p_g columns, and the Dantzig selector's bound on a group's norm is λ√p_g. A column in
   * no group is a group of its own. The columns of a group must share their penalty factor.
   */
  public Regression withGroups(int[][] groups) {
    int[][] checked = Partition.checked(groups);
    Partition.of(checked, settings.columns());
    return with(s -> s.groups = checked);
  }

  /**
   * Sets a sign for each coefficient: 1 keeps it at 0 or above, −1 at 0 or below, and 0 is free.
   */
  public Regression withSigns(int... signs) {
    int[] copy = Require.present("signs", signs).clone();
    Require.fit("signs", new long[] {copy.length}, "a row of x", new long[] {settings.columns()});
    for (int j = 0; j < copy.length; j++) {
      Require.that(copy[j] >= -1 && copy[j] <= 1, "signs[" + j + "]", "-1, 0 or 1", copy[j]);
    }
    return with(s -> s.signs = copy);
  }

  /** Sets the solver's options. Their limits hold for each fit of a path on its own. */
  public Regression withOptions(Options options) {
    return with(s -> s.options = Require.present("options", options));
  }

  /**
   * Sets a listener that sees every fit, in order and on the calling thread. Where folds run in
   * parallel, it sees a fold's fits when the fold is done.
   */
  public Regression withListener(Consumer<? super Fit> listener) {
    return with(s -> s.listener = Require.present("listener", listener));
  }

  private Regression with(Consumer<Settings> change) {
    Settings copy = settings.clone();
    change.accept(copy);
    return new Regression(copy);
  }

  /**
   * Returns the least λ at which every penalised coefficient is 0. Ridge regression has none, so an
   * α under 0.001 counts as 0.001 here.
   */
  public double lambdaMax() {
    return withinThreads(() -> new Estimator(settings).lambdaMax());
  }

  /** Fits the model at a finite λ ≥ 0. */
  public Fit fit(double lambda) {
    return path(lambda).get(0);
  }

  /** Returns 100 values from {@link #lambdaMax} down to 1e-4 of it, or 0.01 of it if x is wide. */
  public double[] lambdas() {
    return lambdas(100, settings.rows < settings.columns() ? 1e-2 : 1e-4);
  }

  /** Returns values from {@link #lambdaMax} down to a share of it, evenly spaced in logarithm. */
  public double[] lambdas(int count, double share) {
    Require.that(share > 0 && share <= 1, "share", "in (0, 1]", share);
    double[] lambdas = new double[Require.positive("count", count)];
    double largest = lambdaMax();
    Arrays.setAll(lambdas, k -> k == 0 ? largest : largest * Math.pow(share, k / (count - 1.0)));
    return lambdas;
  }

  /**
   * Fits the model at each λ, or at {@link #lambdas()} if none is given, each fit starting from the
   * one before. If the solver's listener or an interrupt stops it, the list ends with the fit in
   * hand.
   */
  public List<Fit> path(double... lambdas) {
    List<Fit> fits = new ArrayList<>();
    double[] values = checked(lambdas);
    return withinThreads(
        () -> {
          new Estimator(settings).path(values, true, fits::add);
          return List.copyOf(fits);
        });
  }

  /**
   * Cross-validates each λ, or {@link #lambdas()} if none is given, on folds that the seed draws.
   * They differ in size by one at most, and so do their counts of each class.
   */
  public CrossValidation crossValidate(int folds, long seed, double... lambdas) {
    return crossValidate(Folds.draw(settings, folds, seed), lambdas);
  }

  /** Cross-validates on given folds: a number for each row, alike for rows that stay together. */
  public CrossValidation crossValidate(int[] folds, double... lambdas) {
    return withinThreads(() -> new Folds(settings, folds).validate(checked(lambdas)));
  }

  /** The passes that standardise the columns count towards the limit too. */
  private <T> T withinThreads(Supplier<T> work) {
    return Threads.limitedTo(settings.options.threads(), work);
  }

  private double[] checked(double[] lambdas) {
    double[] copy = Require.present("lambdas", lambdas).clone();
    for (double lambda : copy) {
      Require.finiteNonNegative("lambda", lambda);
    }
    return copy.length == 0 ? lambdas() : copy;
  }
}
