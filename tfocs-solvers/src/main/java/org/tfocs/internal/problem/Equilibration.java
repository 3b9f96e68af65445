package org.tfocs.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.tfocs.api.Quadratic;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.calculus.KernelRules;
import org.tfocs.ops.internal.matrices.GramSource;

/**
 * Equilibrates a problem: x = Dx̃, and each Bᵢ becomes EᵢBᵢD with a norm near 1.
 *
 * <p>Single rows and columns are rescaled only where the function on them is separable and they
 * stand well apart from the rest. Their norms come from random products, so any map will do. Every
 * factor is a power of two, which changes no digit.
 */
public final class Equilibration {
  private static final int PROBES = 8;
  private static final int ROUNDS = 8;

  /** A dense matrix with more entries takes all the probes in one pass. */
  private static final int BEYOND_CACHE = 1 << 17;

  /** Norms within this factor of their geometric mean may differ by the probes' chance alone. */
  private static final double ALIKE = 4;

  /** An offset from this size on has no digit in common with a number near 1. */
  private static final double VAST = 1e15;

  private final Composite written;
  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] columns;
  private final double[][] rows;
  private final double[] rowNorms;
  private final Composite problem;

  /** Starts from these column factors, of which there are none if x is left as it is. */
  private Equilibration(
      Composite given, double[] columns, boolean measuresColumns, BooleanSupplier isOutOfTime) {
    this.written = withoutVastOffsets(given);
    this.columns = columns;
    int count = written.terms().size();
    this.rows =
        written.terms().stream()
            .map(term -> Vectors.filled(term.size(), 1))
            .toArray(double[][]::new);
    this.rowNorms = new double[count];
    if (columns.length == 0) {
      this.problem = written;
      return;
    }
    for (int round = 0; round < ROUNDS; round++) {
      boolean changed = balanceRows();
      changed |= measuresColumns && round < ROUNDS - 1 && balanceColumns();
      if (!changed || isOutOfTime.getAsBoolean()) {
        break;
      }
    }
    List<Composite.Term> terms = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double factor = inversePowerOfTwo(map(i).estimateNorm(3));
      Vectors.scale(factor, rows[i], rows[i]);
      rowNorms[i] *= factor;
      double[] inverse = Arrays.stream(rows[i]).map(e -> 1 / e).toArray();
      terms.add(new Composite.Term(map(i), RescaledProx.of(written.terms().get(i).g(), inverse)));
    }
    this.problem =
        new Composite(
            written.f(), smoothMap(), RescaledProx.of(written.h(), columns), List.copyOf(terms));
  }

  /**
   * Equilibrates a problem with terms. One without is left as it is, and the limits cut the work
   * short.
   */
  public static Equilibration of(Composite written, boolean mayScaleColumns, Limits limits) {
    return of(written, new double[0], mayScaleColumns, limits);
  }

  /**
   * Equilibrates a problem, whose x is first put in units of its typical sizes, if any are given.
   */
  public static Equilibration of(
      Composite written, double[] typicalSizes, boolean mayScaleColumns, Limits limits) {
    boolean may = mayScaleColumns && written.h().separable().isPresent();
    if (may && typicalSizes.length > 0) {
      return new Equilibration(
          written,
          Arrays.stream(typicalSizes).map(size -> 1 / inversePowerOfTwo(size)).toArray(),
          false,
          limits::areReached);
    }
    double[] ones = Vectors.filled(written.terms().isEmpty() ? 0 : written.size(), 1);
    return new Equilibration(
        written, ones, may && written.hessianMultiple().orElse(0) == 0, limits::areReached);
  }

  /** Equilibrates the columns of a problem without terms, if h is separable. */
  public static Equilibration ofColumns(Composite written) {
    boolean may =
        written.h().separable().isPresent()
            && written.hessianMultiple().isEmpty()
            && (written.a().identityMultiple().isPresent() || looksUneven(written.a()));
    return new Equilibration(
        written, Vectors.filled(may ? written.size() : 0, 1), may, () -> false);
  }

  /**
   * Returns whether two products show a column farther from the others than chance would put it.
   */
  private static boolean looksUneven(BoundMap map) {
    SplittableRandom random = new SplittableRandom(2);
    double[][] images = new double[2][map.inputs()];
    for (double[] image : images) {
      map.adjoint(RandomProbes.uniform(random, new double[map.outputs()]), image);
    }
    double[] norms =
        IntStream.range(0, map.inputs())
            .mapToDouble(j -> Math.hypot(images[0][j], images[1][j]))
            .filter(norm -> norm > 0)
            .sorted()
            .toArray();
    int count = norms.length;
    return count > 1
        && (norms[count - 1] > 2 * ALIKE * norms[(count - 1) / 2]
            || norms[0] * 4 * ALIKE * Math.sqrt(count) < norms[count / 2]);
  }

  /** Returns whether any entry of x has another unit than it was given in. */
  public boolean scalesColumns() {
    return !Vectors.isAll(columns, 1);
  }

  /**
   * Moves each vast offset from a term's map into its function, where it is a bound. In Bx + c it
   * would round Bx away.
   */
  private static Composite withoutVastOffsets(Composite problem) {
    List<Composite.Term> terms = new ArrayList<>();
    for (Composite.Term term : problem.terms()) {
      double[] offset = term.map().offset();
      double largest = Vectors.maxAbs(offset);
      if (largest < VAST
          || !Double.isFinite(largest)
          || !term.g().isIndicator()
          || term.g().separable().isEmpty()) {
        terms.add(term);
        continue;
      }
      double[] shift = Arrays.stream(offset).map(c -> Math.abs(c) < VAST ? 0 : -c).toArray();
      double[] rest = new double[offset.length];
      Vectors.addScaled(offset, 1, shift, rest);
      terms.add(
          new Composite.Term(term.map().withOffset(rest), KernelRules.translated(term.g(), shift)));
    }
    return new Composite(problem.f(), problem.a(), problem.h(), List.copyOf(terms));
  }

  /** Returns the problem in the new units. */
  public Composite problem() {
    return problem;
  }

  /** Returns the root mean square of the norms of a scaled term's rows. */
  public double rowNorm(int term) {
    return rowNorms[term];
  }

  /** Returns Eᵢ itself. */
  public double[] rows(int term) {
    return rows[term];
  }

  /**
   * Returns a term as it was written, if its scaled form differs only by one factor on all rows.
   */
  public Optional<Composite.Term> writtenIfUniform(int term) {
    return Vectors.isAll(columns, 1) && Vectors.isAll(rows[term], rows[term][0])
        ? Optional.of(written.terms().get(term))
        : Optional.empty();
  }

  /** Returns the shape of x. */
  public long[] shape() {
    return written.a().inputShape();
  }

  /** Returns a candidate in the new units. */
  public Candidate toScaled(Candidate point) {
    return convert(point, -1);
  }

  /** Returns a candidate in the user's units. */
  public Candidate toWritten(Candidate point) {
    return convert(point, 1);
  }

  /** Returns a copy of x in the user's units. */
  public double[] toWritten(double[] x) {
    double[] copy = x.clone();
    multiply(copy, columns, 1);
    return copy;
  }

  private Candidate convert(Candidate point, int power) {
    if (columns.length == 0) {
      return point;
    }
    Candidate converted = new Candidate(written);
    converted.setWhereSizesAgree(point);
    multiply(converted.x(), columns, power);
    for (int i = 0; i < rows.length; i++) {
      multiply(converted.dual(i), rows[i], power);
    }
    return converted;
  }

  private static void multiply(double[] entries, double[] factors, int power) {
    for (int j = 0; j < factors.length; j++) {
      entries[j] = power > 0 ? entries[j] * factors[j] : entries[j] / factors[j];
    }
  }

  private BoundMap map(int term) {
    return written.terms().get(term).map().scaled(rows[term], columns);
  }

  private BoundMap smoothMap() {
    return written.a().scaled(Vectors.filled(written.a().outputs(), 1), columns);
  }

  private boolean balanceRows() {
    boolean changed = false;
    for (int i = 0; i < rows.length; i++) {
      BoundMap map = map(i);
      double[] norms = norms(map, false);
      changed |= written.terms().get(i).g().separable().isPresent() && balance(norms, rows[i]);
      rowNorms[i] = Vectors.norm(norms) / Math.sqrt(norms.length);
    }
    return changed;
  }

  private boolean balanceColumns() {
    List<BoundMap> maps = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      maps.add(map(i));
    }
    if (!written.isLinear()) {
      maps.add(smoothMap());
    }
    double[] total = new double[columns.length];
    Optional<Quadratic> form =
        written.f().quadratic().filter(hessian -> !SmoothHessian.isDiagonal(written.f()));
    if (form.isPresent() && maps.size() == 1 && written.a().identityMultiple().isPresent()) {
      // Ruiz's step on DPD, whose rows' norms go as the squares of the factors.
      double[] scaled = new double[columns.length];
      double[] norms =
          norms(
              (x, out) -> {
                form.get().hessianTimes(Vectors.multiply(columns, x, scaled), out);
                Vectors.multiply(columns, out, out);
              },
              columns.length,
              columns.length);
      return balance(Arrays.stream(norms).map(Math::sqrt).toArray(), columns);
    }
    for (BoundMap map : maps) {
      // An identity has the same entry in every column, and would hide how small some are.
      if (map.identityMultiple().isEmpty()) {
        double[] norms = norms(map, true);
        double size = Vectors.norm(norms);
        Vectors.addScaled(total, size > 0 ? 1 / size : 0, norms, total);
      }
    }
    return balance(total, columns);
  }

  /** Returns estimates of the norms of a map's rows, or of its columns. */
  private double[] norms(BoundMap map, boolean ofColumns) {
    int in = ofColumns ? map.outputs() : map.inputs();
    int out = ofColumns ? map.inputs() : map.outputs();
    OptionalDouble multiple = map.identityMultiple();
    if (multiple.isPresent()) {
      return Vectors.filled(out, Math.abs(multiple.getAsDouble()));
    }
    Optional<GramSource> dense =
        map.columns().filter(all -> (long) in * out > BEYOND_CACHE).flatMap(GramSource::of);
    if (dense.isEmpty()) {
      return norms(ofColumns ? map::adjoint : map::forward, in, out);
    }
    double[][] probes = new double[PROBES][in];
    for (double[] probe : probes) {
      RandomProbes.uniform(random, probe);
    }
    double[] norms = new double[out];
    for (double[] image : ofColumns ? dense.get().adjoint(probes) : dense.get().forward(probes)) {
      addSizes(image, norms);
    }
    return norms;
  }

  private double[] norms(BiConsumer<double[], double[]> product, int in, int out) {
    double[] norms = new double[out];
    double[] probe = new double[in];
    double[] image = new double[out];
    for (int k = 0; k < PROBES; k++) {
      product.accept(RandomProbes.uniform(random, probe), image);
      addSizes(image, norms);
    }
    return norms;
  }

  private static void addSizes(double[] image, double[] norms) {
    for (int i = 0; i < norms.length; i++) {
      norms[i] += Math.abs(image[i]) * (Math.sqrt(Math.PI / 2) / PROBES);
    }
  }

  /** Brings outlying norms, with their factors, to the geometric mean; says whether any were. */
  private static boolean balance(double[] norms, double[] factors) {
    double largest = Vectors.maxAbs(norms);
    // What is this far under the largest may be the rounding error of a row that is really zero.
    double least = 1e-14 * largest;
    double mean =
        Arrays.stream(norms)
            .filter(n -> n > least)
            .map(n -> Math.getExponent(n) + 0.5)
            .average()
            .orElse(0);
    double typical = Math.pow(2, mean);
    if (isChance(norms, least, typical)) {
      return false;
    }
    int outliers = 0;
    for (int i = 0; i < norms.length; i++) {
      double ratio = norms[i] / typical;
      if (norms[i] > least && (ratio > ALIKE || ratio < 1 / ALIKE)) {
        double factor = inversePowerOfTwo(ratio);
        factors[i] *= factor;
        norms[i] *= factor;
        outliers += ratio > 2 * ALIKE || ratio < 0.5 / ALIKE ? 1 : 0;
      }
    }
    return outliers > 0;
  }

  /**
   * Returns whether the outliers are as few and as mild as the probes make among equal norms.
   * Acting on those would spoil a map's orthogonal rows.
   */
  private static boolean isChance(double[] norms, double least, double typical) {
    int mild = 0;
    for (double norm : norms) {
      if (norm > ALIKE * typical || (norm > least && norm < typical / (8 * ALIKE))) {
        return false;
      }
      mild += norm > least && norm < typical / ALIKE ? 1 : 0;
    }
    return mild <= 1 + norms.length / 500;
  }

  /** Returns the power of two nearest to 1/size, or 1 for a size that is absurd or NaN. */
  public static double inversePowerOfTwo(double size) {
    return size > 1e-140 && size < 1e140
        ? Math.scalb(1.0, -Math.getExponent(size * Math.sqrt(2)))
        : 1;
  }
}
