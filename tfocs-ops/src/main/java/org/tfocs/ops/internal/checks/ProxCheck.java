package org.tfocs.ops.internal.checks;

import static org.tfocs.ops.internal.checks.Mistake.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;

/**
 * Tests a prox p against its definition: no z has a lower h(z) + ‖z − v‖² / (2 step). That holds
 * whether or not h is convex. Without a value it tests what every convex prox satisfies.
 */
public final class ProxCheck {
  private static final int DIRECTIONS = 12;
  private static final double[] FRACTIONS = {1, 0.1, 0.01, 1e-3, 1e-4};

  /** Above the share by which a set lets a point stray, so that straying gains nothing. */
  private static final double TOLERANCE = 1e-8;

  private final ProxFunction function;
  private final ProxKernel kernel;
  private final double[] v;
  private final long[] shape;

  /** The size of v's entries, or 1 if they are 0. */
  private final double size;

  private final double[] steps;
  private final SplittableRandom random = new SplittableRandom(1);

  /** Prepares the check at v. */
  public ProxCheck(ProxFunction function, double[] v, long[] shape) {
    this.function = function;
    this.kernel = function.kernel(shape);
    this.v = v;
    this.shape = shape;
    this.size = Vectors.maxAbs(v) > 0 ? Vectors.maxAbs(v) : 1;
    this.steps = new double[] {0.37, 2.9, 0.013, 0.21 * size};
  }

  /** Returns what held, or throws a {@link Mistake}. */
  public String run() {
    Conduct.keepsArgument("the prox", point -> function.prox(point, steps[0]), v, shape);
    if (kernel.hasValue()) {
      Conduct.keepsArgument("the value", function::value, v, shape);
    }
    for (double step : steps) {
      double[] p = Conduct.result("the prox", (in, out) -> kernel.prox(in, step, out), v, v.length);
      double[] inPlace = v.clone();
      kernel.prox(inPlace, step, inPlace);
      if (!near(p, inPlace)) {
        throw new Mistake(
            "the prox fails in place: when out is v it is off by "
                + figure(Vectors.distance(p, inPlace)));
      }
      if (kernel.hasValue()) {
        requireOptimal(p, step);
      } else if (kernel.isConvex()) {
        requireResolvent(p, step);
      }
    }
    return kernel.hasValue()
        ? "no point tried does better than the prox, at any of " + steps.length + " steps"
        : "the function has no value, so the prox was tested only against itself";
  }

  private void requireOptimal(double[] p, double step) {
    double value = kernel.value(p);
    if (!Double.isFinite(value)) {
      throw new Mistake(
          "the prox leaves the domain: at step %s the value of its result is %s"
              .formatted(figure(step), value));
    }
    double gain = gain(p, step);
    if (gain > 0) {
      throw new Mistake(
          "%s: at step %s another point lowers h(z) + ‖z − v‖² / (2 step) by %s"
              .formatted(diagnosis(p, step), figure(step), figure(gain)));
    }
  }

  /** Returns the most by which a rival beats p beyond rounding, or 0. */
  private double gain(double[] p, double step) {
    double value = kernel.value(p);
    double moved = Vectors.distance(p, v);
    double norm = Vectors.norm(p) + moved;
    // At a kink, rounding p costs h's whole slope, which may be far above ‖v − p‖ / step.
    double slope = Math.max(norm / step, steepness(p, step, norm));
    double slack = TOLERANCE * (moved * norm / step + Math.abs(value)) + 1e-14 * norm * slope;
    double best = 0;
    double[] z = new double[v.length];
    for (Supplier<double[]> source : rivals(p, step)) {
      double[] rival = source.get();
      for (double fraction : FRACTIONS) {
        for (int i = 0; i < z.length; i++) {
          z[i] = fraction == 1 ? rival[i] : p[i] + fraction * (rival[i] - p[i]);
        }
        if (gainAt(z, p, value, step) > slack && Vectors.distance(z, p) > TOLERANCE * norm) {
          // A set lets a point stray a little, and under a steep slope that alone would win.
          double[] inside = intoDomain(z, step);
          double gain = gainAt(near(z, inside) ? inside : z, p, value, step);
          best = gain > slack ? Math.max(best, gain) : best;
        }
      }
    }
    return best;
  }

  /** Returns by how much h(z) + ‖z − v‖² / (2 step) is lower than at p, where h has this value. */
  private double gainAt(double[] z, double[] p, double value, double step) {
    double farther = 0;
    for (int i = 0; i < z.length; i++) {
      farther += (z[i] - p[i]) * ((z[i] - v[i]) + (p[i] - v[i]));
    }
    return value - kernel.value(z) - farther / (2 * step);
  }

  /** A prox with a very short step only projects on the domain. */
  private double[] intoDomain(double[] point, double step) {
    return prox(point, 1e-16 * step);
  }

  /** Returns h's steepest secant from p: to v, and to points of the domain close by. */
  private double steepness(double[] p, double step, double norm) {
    double value = kernel.value(p);
    double steepest = secant(p, value, v);
    SplittableRandom directions = new SplittableRandom(2);
    for (int k = 0; k < DIRECTIONS / 2; k++) {
      double[] direction = Conduct.direction(directions, v.length);
      for (double reach : new double[] {1e-6 * norm, -1e-6 * norm}) {
        steepest =
            Math.max(steepest, secant(p, value, intoDomain(along(p, reach, direction), step)));
      }
    }
    return steepest;
  }

  private double secant(double[] p, double value, double[] z) {
    double slope = Math.abs(kernel.value(z) - value) / Vectors.distance(p, z);
    return Double.isFinite(slope) ? slope : 0;
  }

  /**
   * Other results of the prox keep to the domain and its kinks; the rest owe nothing to it. They
   * are made one at a time, as v may be large.
   */
  private List<Supplier<double[]>> rivals(double[] p, double step) {
    List<Supplier<double[]>> rivals = new ArrayList<>();
    rivals.add(() -> v);
    rivals.add(() -> new double[v.length]);
    rivals.add(() -> along(p, 1, p));
    rivals.add(() -> along(along(p, 1, p), -1, v));
    rivals.add(() -> prox(v, step / 2));
    rivals.add(() -> prox(v, step * 2));
    double moved = Vectors.distance(p, v);
    for (int k = 0; k < DIRECTIONS; k++) {
      double reach = moved > 0 && k % 2 == 0 ? moved : size;
      int entry = v.length <= DIRECTIONS ? k % v.length : random.nextInt(v.length);
      long seed = random.nextLong();
      Supplier<double[]> direction = () -> Conduct.direction(new SplittableRandom(seed), v.length);
      double share = Math.pow(0.1, k % 3);
      for (double signed : new double[] {reach, -reach}) {
        rivals.add(() -> nudged(p, entry, signed));
        rivals.add(() -> along(p, signed, direction.get()));
        rivals.add(() -> prox(along(v, signed * share, direction.get()), step));
      }
    }
    return rivals;
  }

  private String diagnosis(double[] p, double step) {
    if (solves(along(p, -2, p), step)) {
      return "the prox has the wrong sign";
    }
    if (kernel.isIndicator()) {
      return "the projection is not the nearest point of the set";
    }
    if (kernel.value(p) > kernel.value(v)) {
      return "the prox raises the value, so one of them has a wrong sign";
    }
    if (Vectors.distance(p, v) > 0 && Arrays.stream(steps).allMatch(s -> near(p, prox(v, s)))) {
      return "the prox ignores its step";
    }
    if (solves(prox(v, 1 / step), step)) {
      return "the prox takes 1/step for the step";
    }
    double weight =
        Arrays.stream(steps).map(this::weight).filter(Double::isFinite).findFirst().orElse(0);
    if (weight > 0 && Arrays.stream(steps).allMatch(s -> solves(prox(v, s / weight), s))) {
      return "the value does not match the prox, which is that of %s times the value; one of them lacks a weight"
          .formatted(figure(weight));
    }
    return "the value does not match the prox";
  }

  /** Returns the c for which the prox acts as that of c·h, as (v − p)/step is then ∇(c·h)(p). */
  private double weight(double step) {
    double[] before = prox(v, step * (1 - 1e-4));
    double[] after = prox(v, step * (1 + 1e-4));
    double work = Vectors.dot(along(v, -1, prox(v, step)), along(after, -1, before));
    return work / step / (kernel.value(after) - kernel.value(before));
  }

  private boolean solves(double[] p, double step) {
    return Double.isFinite(kernel.value(p)) && gain(p, step) == 0;
  }

  /** A convex prox is firmly nonexpansive, and prox(p + (v − p)/2, step/2) = p. */
  private void requireResolvent(double[] p, double step) {
    double[] again = prox(along(p, 0.5, along(v, -1, p)), step / 2);
    if (!near(p, again)) {
      throw new Mistake(
          "the prox misuses its step: from halfway to v, half the step misses the result by "
              + figure(Vectors.distance(p, again)));
    }
    for (int k = 0; k < DIRECTIONS; k++) {
      double[] change = Conduct.direction(random, v.length);
      double[] response = along(prox(along(v, size, change), step), -1, p);
      double excess = Vectors.dot(response, response) - size * Vectors.dot(response, change);
      if (!(excess <= TOLERANCE * size * (size + Vectors.norm(p)))) {
        throw new Mistake(
            "the prox is not that of a convex function: it pulls points apart, by "
                + figure(excess));
      }
    }
  }

  private boolean near(double[] a, double[] b) {
    return Vectors.distance(a, b) <= TOLERANCE * (Vectors.norm(a) + Vectors.norm(v));
  }

  private double[] prox(double[] point, double step) {
    double[] out = new double[point.length];
    kernel.prox(point, step, out);
    return out;
  }

  private static double[] nudged(double[] point, int entry, double by) {
    double[] moved = point.clone();
    moved[entry] += by;
    return moved;
  }

  private static double[] along(double[] start, double distance, double[] direction) {
    double[] end = new double[start.length];
    Vectors.addScaled(start, distance, direction, end);
    return end;
  }
}
