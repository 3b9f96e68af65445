package org.tfocs.internal.optimality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.tfocs.Status;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.ProblemScale;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.ops.internal.prox.Lengths;

/**
 * Guards against an operator whose two halves disagree. A method would settle on a wrong point, and
 * the certificate, which calls the same halves, would agree. Each test takes a few calls.
 */
public final class OperatorConsistency {
  /** Wide enough for a map that works in single precision. */
  private static final double SLACK = 1e-4;

  /** The relative loss that a prox may have, which is wide enough for single precision too. */
  private static final double PROX_SLACK = 1e-5;

  private OperatorConsistency() {}

  /** Tests ⟨Ax, y⟩ = ⟨x, Aᵀy⟩ once on each map that is not a stored matrix. */
  public static void verify(Composite problem) {
    verify(problem.a());
    problem.terms().forEach(term -> verify(term.map()));
  }

  private static void verify(BoundMap map) {
    Breakdown.unlessFinite(map.offset(), "a map");
    if (map.isExplicit()) {
      return;
    }
    SplittableRandom random = new SplittableRandom(1);
    double[] x = RandomProbes.gaussian(random, new double[map.inputs()]);
    double[] y = RandomProbes.gaussian(random, new double[map.outputs()]);
    double[] image = new double[map.outputs()];
    double[] back = new double[map.inputs()];
    map.forward(x, image);
    Breakdown.unlessFinite(image, "a map");
    map.adjoint(y, back);
    Breakdown.unlessFinite(back, "a map's adjoint");
    double left = Vectors.dot(image, y);
    double right = Vectors.dot(x, back);
    if (Math.abs(left - right) > SLACK * (Vectors.norm(image) + Vectors.norm(back))) {
      throw new Breakdown(
          Status.NUMERICAL_FAILURE,
          "A map's adjoint is wrong: on random x and y, <Ax, y> is %s but <x, A'y> is %s."
                  .formatted(left, right)
              + " Checks.adjoint tells more.");
    }
  }

  /**
   * Tests f's gradient against its values near a point where it has this value and gradient. One
   * that offers its conjugate is tested by the duality gap instead.
   */
  static void verifyGradient(SmoothKernel f, double[] at, double value, double[] gradient) {
    if (f.conjugate().isPresent() || f.quadratic().isPresent()) {
      return;
    }
    double[] direction = around(at, new SplittableRandom(1));
    double[] moved = new double[at.length];
    double[] there = new double[at.length];
    double claimed = Vectors.dot(gradient, direction);
    double terms = Lengths.l1(Vectors.multiply(gradient, direction, moved));
    double before = Double.NaN;
    for (double step = 1e-5; step < 0.1 && Double.isFinite(value); step *= 10) {
      double secant = 0;
      double spread = 0;
      for (int side = -1; side <= 1; side += 2) {
        Vectors.addScaled(at, side * step, direction, moved);
        secant += side * f.valueAndGradient(moved, there) / (2 * step);
        spread = Math.max(spread, Math.abs(Vectors.dot(there, direction) - claimed));
      }
      // By the mean value theorem the secant's slope is one that the gradient has between its ends.
      double miss = secant - claimed;
      if (Double.isNaN(miss + spread)) {
        // The probe may only have left the domain. NaN at the point itself is the function's fault.
        Breakdown.unlessNaN(f.valueAndGradient(at, moved), "the smooth function");
        Breakdown.unlessFinite(moved, "the smooth function's gradient");
        return;
      }
      if (!(Double.isFinite(miss)
          && Math.abs(miss) > 2 * spread + SLACK * terms + 1e-12 * Math.abs(value) / step)) {
        return;
      }
      // Noise in the values, as of single precision, changes with the step. A wrong gradient does
      // not.
      if (Math.abs(miss - before) < 0.1 * Math.abs(miss) && (secant != 0 || step > 5e-3)) {
        if (secant == 0 && isNearZero(at)) {
          double[] away = awayFromZero(at);
          verifyGradient(f, away, f.valueAndGradient(away, there), there);
          return;
        }
        throw new Breakdown(
            Status.NUMERICAL_FAILURE,
            String.format(
                Locale.ROOT,
                "The smooth function's gradient does not match its value: along a random direction it gives the slope %.6g, but the values give %.6g.%s Checks.gradient tells more.",
                claimed,
                secant,
                claimed * secant < 0 ? " It may have the wrong sign." : ""));
      }
      before = miss;
    }
  }

  /**
   * Tests a prox against its function's values at v = w + tz: no other output of the prox may be
   * lower than p = prox(v, t) in g + ‖· − v‖²/2t. That holds for any g, convex or not, and for a
   * value that leaves out a constraint.
   */
  static void verifyProx(ProxKernel g, double[] w, double[] z, String name) {
    if (g.isIndicator() || !g.hasValue() || g.conjugate().isPresent()) {
      return;
    }
    double length = Vectors.norm(w) > 0 ? Vectors.norm(w) : 1;
    double slope = Math.max(Vectors.norm(z), ProblemScale.slope(g, w, length));
    double step = slope > 0 ? length / slope : 1;
    double[] v = around(w, new SplittableRandom(1));
    Vectors.addScaled(v, 1, w, v);
    Vectors.addScaled(v, step, z, v);
    double[] p = new double[w.length];
    double[] q = new double[w.length];
    if (!Vectors.isFinite(v)) {
      return;
    }
    g.prox(v, step, p);
    Breakdown.unlessFinite(p, "a prox");
    double value = g.value(p);
    double distance = Math.pow(Vectors.distance(p, v), 2) / (2 * step);
    for (double share : new double[] {-0.5, -0.02, 0.02, 0.5, 4}) {
      Vectors.combine(1 + share, v, -share, p, q);
      g.prox(q, step, q);
      Breakdown.unlessFinite(q, "a prox");
      double lower =
          value + distance - g.value(q) - Math.pow(Vectors.distance(q, v), 2) / (2 * step);
      if (Double.isFinite(lower)
          && lower > PROX_SLACK * (Math.abs(value) + distance + slope * length)) {
        throw new Breakdown(
            Status.NUMERICAL_FAILURE,
            "The prox of %s does not match its value: it returns a point that does not minimize value(x) + |x - v|^2 / (2 step). Checks.prox tells more."
                .formatted(name));
      }
    }
  }

  /**
   * Returns a random move in which each entry is of the size of the point's own, or of a typical
   * one if that is 0.
   */
  private static double[] around(double[] point, SplittableRandom random) {
    double norm = Vectors.norm(point);
    double typical = norm > 0 ? norm / Math.sqrt(point.length) : 1;
    double[] sizes = Arrays.stream(point).map(entry -> entry == 0 ? typical : entry).toArray();
    return RandomProbes.scramble(random, sizes, sizes);
  }

  /**
   * Near 0 a right formula can lose its digits to a 1 inside it, as log(cosh(x)) does. A fault
   * counts only if it also shows {@link #awayFromZero}.
   */
  private static boolean isNearZero(double[] point) {
    double largest = Vectors.maxAbs(point);
    return largest > 0 && largest < 1e-2;
  }

  private static double[] awayFromZero(double[] point) {
    double largest = Vectors.maxAbs(point);
    return Arrays.stream(point).map(entry -> 0.1 * (entry / largest)).toArray();
  }

  /**
   * Returns the name of an operator that works in single precision near a candidate, if there is
   * one.
   */
  static Optional<String> singlePrecision(Evaluation at) {
    Composite problem = at.problem;
    double[] x = at.point.x();
    double slope = Vectors.norm(at.summands);
    double step = slope > 0 && Vectors.norm(x) > 0 ? 1e-2 * Vectors.norm(x) / slope : 1e-2;
    if (isCoarse(at.image, at.image.length, problem.f()::valueAndGradient)
        && (!isNearZero(at.image)
            || isCoarse(awayFromZero(at.image), at.image.length, problem.f()::valueAndGradient))) {
      return Optional.of("The smooth function's gradient");
    }
    if (isCoarse(x, x.length, (v, out) -> problem.h().prox(v, step, out))) {
      return Optional.of("The prox");
    }
    List<BoundMap> maps = new ArrayList<>(List.of(problem.a()));
    for (TermResidual term : at.terms) {
      maps.add(term.term.map());
      if (isCoarse(term.image, term.image.length, (v, out) -> term.term.g().prox(v, step, out))) {
        return Optional.of("The prox of a term");
      }
    }
    return maps.stream()
            .anyMatch(
                map ->
                    isCoarse(x, map.outputs(), map::forward)
                        || isCoarse(new double[map.outputs()], x.length, map::adjoint))
        ? Optional.of("A map")
        : Optional.empty();
  }

  /**
   * Returns whether the entries of a result that follow a change of 1e-4 in the argument are blind
   * to one of 1e-12.
   */
  private static boolean isCoarse(
      double[] near, int size, BiConsumer<double[], double[]> operator) {
    SplittableRandom random = new SplittableRandom(1);
    double[] base = new double[near.length];
    Vectors.addScaled(near, 1e-2, around(near, random), base);
    double[] direction = around(base, random);
    double[][] results = new double[3][size];
    double[] steps = {0, 1e-4, 1e-12};
    for (int k = 0; k < steps.length; k++) {
      double[] moved = new double[near.length];
      Vectors.addScaled(base, steps[k], direction, moved);
      operator.accept(moved, results[k]);
    }
    int[] following =
        IntStream.range(0, size)
            .filter(i -> Math.abs(results[1][i] - results[0][i]) > 1e-6 * Math.abs(results[0][i]))
            .toArray();
    return following.length > 0
        && Arrays.stream(following).filter(i -> results[2][i] == results[0][i]).count()
            >= 0.9 * following.length;
  }
}
