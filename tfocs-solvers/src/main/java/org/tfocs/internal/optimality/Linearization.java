package org.tfocs.internal.optimality;

import java.util.Arrays;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockHessian;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Composite;

/**
 * A convex function g near a point w with a dual z. For each of its blocks it holds a pair (ŵ, ẑ)
 * with ẑ ∈ ∂g(ŵ) exactly, from the prox, and a curvature W such that changing ẑ by δ widens the
 * duality gap by about ½⟨δ, W⁻¹δ⟩.
 *
 * <p>W is large at a kink or bound, where ẑ has room, and 0 where g is flat. On top of that ẑ may
 * change by the tolerance times itself, and by its own rounding error.
 */
final class Linearization {
  private static final double EPSILON = Math.ulp(1.0);

  /** A displacement under this share of a point is too near its rounding to show a slope. */
  private static final double VISIBLE = 1e-9;

  /**
   * A step so many times longer reaches any length that matters. One as far from 1 may overflow a
   * prox.
   */
  private static final double FAR = 1e40;

  /** The ratio of one trial change of ẑ to the next. */
  private static final double LADDER = 10;

  /**
   * The largest curvature of a block that is differentiated, times the step. More would magnify the
   * error of the differences.
   */
  private static final double STIFFEST = 1e4;

  /** ẑ − z. */
  final double[] change;

  /** The part of the last {@link #curvature}'s diagonal that stands only for the rounding of ẑ. */
  final double[] ofRounding;

  /** Σ |g(w) − g(ŵ) − ⟨ẑ, w − ŵ⟩| over the blocks: the gap that the pairs themselves leave. */
  double complementarity;

  private final ProxKernel function;
  private final BlockPenalty blocks;
  private final double[] point;
  private final double[] dual;
  private final double[] noise;
  private final double allowed;
  private final double reach;
  private final double[] scratch = new double[1];

  /**
   * Pairs w with z, for an objective that may be off by {@code allowed}.
   *
   * @param reach the size of the largest terms in w, which bounds the step where z is near 0
   */
  Linearization(ProxKernel function, double[] w, double[] z, double allowed, double reach) {
    this.function = function;
    this.blocks = BlockPenalty.finest(function, w.length);
    this.allowed = allowed;
    this.reach = reach;
    this.change = new double[w.length];
    this.point = new double[w.length];
    this.dual = new double[w.length];
    this.noise = new double[w.length];
    this.ofRounding = new double[w.length];
    double share = allowed / Math.sqrt(blocks.blocks());
    double longest =
        reach > 0 ? reach / share * reach / Accuracy.CANCELLED : Double.POSITIVE_INFINITY;
    for (int b = 0; b < blocks.blocks(); b++) {
      pair(b, blocks.gather(b, w), blocks.gather(b, z), share, longest);
    }
  }

  /**
   * The first prox, with t‖z‖² = share, moves w onto any kink that costs no more than that share of
   * the error. Its step may be too short to give ẑ many digits, so a second, longer one follows.
   */
  private void pair(int block, double[] w, double[] z, double share, double longest) {
    double size = Vectors.norm(w);
    double slope = Vectors.norm(z);
    double step = Math.min(share / slope / slope, longest);
    if (size > 0 && size <= Accuracy.ROUNDING * reach && slope > 0) {
      // A w that is only the rounding of its terms must reach a kink at 0, even if z has little
      // room.
      step = Math.max(step, Math.min(VISIBLE * reach / slope, step / VISIBLE));
    }
    step = bounded(slope > 0 ? Math.max(step, VISIBLE * size / slope) : step);
    double[] near = new double[w.length];
    double[] subgradient = new double[w.length];
    step = step(block, w, z, step, near, subgradient);
    double longer = longerStep(near, subgradient, z, slope);
    double[] from = w;
    if (slope == 0 && size > 0) {
      // A w near 0 gives no length, and under so short a step its rounding would pass for room in
      // ẑ.
      double first = step;
      step = step(block, w, z, bounded(FAR * step), near, subgradient);
      if (!(gap(block, w, near, valueOf(block, near), subgradient) <= share / LADDER)) {
        step = step(block, w, z, first, near, subgradient);
      }
    } else if (slope > 0 && (longer > step || !Arrays.equals(w, near))) {
      double first = step;
      step = Math.max(step, longer);
      from = near.clone();
      step = step(block, from, z, step, near, subgradient);
      // A w just outside the domain swells the first ẑ, and so kept that step short too.
      longer = longerStep(near, subgradient, z, slope);
      if (longer > LADDER * step) {
        step = step(block, from, z, longer, near, subgradient);
      }
      if (step > first && gap(block, w, near, valueOf(block, near), subgradient) > share / LADDER) {
        // Where z is mostly the gradient's rounding, the long step has gone round a curve of g.
        step = Math.max(first, Accuracy.CANCELLED * step);
        step = step(block, from, z, step, near, subgradient);
      }
    }
    double there = valueOf(block, near);
    complementarity += gap(block, w, near, there, subgradient);
    double rounding =
        EPSILON
            * (Math.max(Vectors.norm(from), Vectors.norm(near)) / step
                + slope
                + innerSlope(block, near, there));
    for (int k = 0; k < w.length; k++) {
      int i = blocks.entry(block, k);
      point[i] = near[k];
      dual[i] = subgradient[k];
      change[i] = subgradient[k] - z[k];
      noise[i] = rounding;
    }
  }

  /**
   * Returns the step at which z is as long as ŵ, or a shorter one if ẑ − z would move ŵ by a
   * visible share.
   */
  private static double longerStep(double[] near, double[] subgradient, double[] z, double slope) {
    return bounded(
        Vectors.norm(near)
            / Math.max(slope, Vectors.distance(subgradient, z) / Accuracy.CANCELLED));
  }

  /** Returns |g(w) − g(ŵ) − ⟨ẑ, w − ŵ⟩|, given g(ŵ). */
  private double gap(int block, double[] w, double[] near, double there, double[] subgradient) {
    double paid = 0;
    for (int k = 0; k < w.length; k++) {
      paid += subgradient[k] * (w[k] - near[k]);
    }
    return Math.abs((Arrays.equals(w, near) ? 0 : valueOf(block, w) - there) - paid);
  }

  private static double bounded(double step) {
    return step > 1e-300 ? Math.min(step, 1e300) : 1e-300;
  }

  /** Takes the prox, and returns its step, which is nearer to 1 if the one given overflowed. */
  private double step(
      int block, double[] w, double[] z, double step, double[] near, double[] subgradient) {
    Vectors.addScaled(w, step, z, subgradient);
    if (!Vectors.isFinite(subgradient)) {
      Vectors.copy(w, subgradient);
    }
    Vectors.copy(subgradient, near);
    blocks.prox(block, near, step);
    if (!Vectors.isFinite(near) && (step > FAR || step < 1 / FAR)) {
      return step(block, w, z, Math.sqrt(step), near, subgradient);
    }
    Breakdown.unlessFinite(near, "a prox");
    for (int k = 0; k < w.length; k++) {
      subgradient[k] = (subgradient[k] - near[k]) / step;
    }
    return step;
  }

  /** Returns a block's value with its constraints counted as 0, or 0 if it is not known. */
  private double valueOf(int block, double[] w) {
    if (function.isIndicator() || !function.hasValue()) {
      return 0;
    }
    double value = blocks.value(block, w);
    if (value == Double.POSITIVE_INFINITY) {
      double[] nearest = w.clone();
      blocks.prox(block, nearest, Composite.TINY_STEP);
      value = blocks.value(block, nearest);
    }
    return value == Double.POSITIVE_INFINITY ? 0 : value;
  }

  /**
   * Returns the slope of a chord from ŵ to the far side of 0. It shows terms that cancel inside g,
   * as in |x| − x, whose rounding is in ẑ.
   */
  private double innerSlope(int block, double[] near, double value) {
    double size = Vectors.norm(near);
    if (size == 0 || function.isIndicator() || !function.hasValue()) {
      return 0;
    }
    double[] opposite = new double[near.length];
    Arrays.setAll(opposite, k -> k % 2 == 0 ? -near[k] : 0);
    double slope = Math.abs(blocks.value(block, opposite) - value) / size;
    return Double.isFinite(slope) ? slope : 0;
  }

  /**
   * Moves each entry's ẑ that is within {@code margin} of just one end of its subdifferential onto
   * that end, and returns whether any was. Such a kink or bound may be active only by the error in
   * z.
   */
  boolean release(double margin) {
    boolean any = false;
    for (int b = 0; b < blocks.blocks(); b++) {
      if (blocks.size(b) == 1) {
        int i = blocks.entry(b, 0);
        double length = Math.max(Math.abs(point[i]), VISIBLE * reach);
        double step = bounded(length / Math.max(Math.abs(dual[i]), margin / Accuracy.CANCELLED));
        double below = taken(b, point[i], dual[i], -margin, step);
        double above = taken(b, point[i], dual[i], margin, step);
        double room = Math.min(below, above);
        if (room > 0 && room < margin / 2 && Math.max(below, above) > margin / 2) {
          double move = below < above ? -room : room;
          dual[i] += move;
          change[i] += move;
          noise[i] = Math.max(noise[i], EPSILON * (length / step + margin));
          any = true;
        }
      }
    }
    return any;
  }

  /** Returns how much of a change in an entry's ẑ the prox takes up without moving ŵ. */
  private double taken(int block, double w, double z, double change, double step) {
    scratch[0] = w + step * (z + change);
    blocks.prox(block, scratch, step);
    return Math.abs(change) - Math.abs(scratch[0] - w) / step;
  }

  /** Returns ẑ itself. */
  double[] dual() {
    return dual;
  }

  /** Returns the weight at which a change δ uses up the whole error that is allowed. */
  static double weightOf(double change, double allowed) {
    return Math.min(change / allowed * change / 2, 1e300);
  }

  /**
   * Returns W.
   *
   * @param dualScale the size of the largest duals, from which the room of a ẑ near 0 is sought
   * @param roundings how many rounding errors a dual may change by
   */
  BlockHessian curvature(double tolerance, double dualScale, double roundings) {
    BlockHessian hessian = new BlockHessian(new double[point.length]);
    double[] diagonal = hessian.diagonal();
    // The changes add up in squares, so each may be √n times larger than if it were alone.
    double relative = tolerance * Math.sqrt(point.length);
    for (int b = 0; b < blocks.blocks(); b++) {
      int size = blocks.size(b);
      double norm = blocks.norm(b, dual);
      boolean opaque = size > 1 && !BlockHessian.canDifferentiate(size);
      for (int k = 0; k < size; k++) {
        int i = blocks.entry(b, k);
        // Of a block too large to look into, only the norm is known.
        double firm =
            weightOf(relative * (opaque ? norm / Math.sqrt(size) : Math.abs(dual[i])), allowed);
        diagonal[i] = Math.max(firm, weightOf(roundings * noise[i], allowed));
        ofRounding[i] = diagonal[i] - firm;
      }
      if (size == 1) {
        int i = blocks.entry(b, 0);
        double floor = diagonal[i];
        diagonal[i] = ofEntry(b, point[i], dual[i], Math.max(norm, dualScale), floor);
        ofRounding[i] = diagonal[i] > floor ? 0 : ofRounding[i];
      } else if (size > 1 && !opaque) {
        double slope = norm > 0 ? norm : dualScale;
        double length = blocks.norm(b, point);
        double step = bounded((length > 0 ? length : allowed / tolerance / slope) / slope);
        double[] v = blocks.gather(b, point);
        Vectors.addScaled(v, step, blocks.gather(b, dual), v);
        // Differences give the curvature at one point. It may end, as a norm's does away from 0, so
        // it vouches only for a change in ẑ whose square is under the tolerance.
        double most = weightOf(Math.sqrt(tolerance) * slope, allowed);
        hessian.addFromProx(
            blocks, b, v, step, held -> Math.min(most, held / (1 - held + 1 / STIFFEST) / step));
      }
    }
    return hessian;
  }

  /**
   * Returns the largest weight that holds on both sides of an entry, among secants of the graph of
   * ∂g over ever smaller changes of ẑ.
   */
  private double ofEntry(int block, double w, double z, double largest, double floor) {
    double best = floor;
    double change = largest;
    for (int rung = 0;
        rung < 32 && weightOf(LADDER * change, allowed) > best;
        rung++, change /= LADDER) {
      double step = bounded(Math.max(allowed / change / change, VISIBLE * Math.abs(w) / change));
      double weight = Double.POSITIVE_INFINITY;
      for (int side = -1; side <= 1 && weight > best; side += 2) {
        double taken = taken(block, w, z, side * change, step);
        double moved = Math.abs(scratch[0] - w);
        boolean resists = taken > Accuracy.CANCELLED * change + 16 * EPSILON * Math.abs(z);
        weight =
            resists
                ? Math.min(weight, Math.min(taken / moved, weightOf(LADDER * taken, allowed)))
                : 0;
      }
      best = Math.max(best, weight);
    }
    return best;
  }
}
