package org.tfocs.internal.optimality;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.ops.internal.prox.Lengths;

/** One term g(Bx + c) at a candidate, and its optimality condition z ∈ ∂g(Bx + c). */
final class TermResidual {
  /**
   * A constraint with a level of its own, as ‖w‖∞ ≤ δ has, is met relative to that level, unless it
   * is under this share of the terms that make up w.
   */
  private static final double LEVEL_FLOOR = 1e-2;

  /**
   * However large the other rows are, a bound or right-hand side holds to this many tolerances of
   * itself.
   */
  private static final double LEVEL_SLACK = 1e3;

  final Composite.Term term;
  final double[] image;
  private final double rowNorm;
  private final double[] rowFactors;
  private final KktResidual inclusion;
  private final double[] product;

  TermResidual(Composite.Term term, double rowNorm, double[] rowFactors) {
    this.term = term;
    this.rowNorm = rowNorm;
    this.rowFactors = rowFactors;
    this.image = new double[term.size()];
    this.product = new double[term.size()];
    this.inclusion = new KktResidual(term.g(), term.size(), "the prox of a term");
  }

  void moveTo(double[] x) {
    term.map().forward(x, product);
    Breakdown.unlessFinite(product, "a map");
    Vectors.addScaled(product, 1, term.map().offset(), image);
  }

  /** Returns the size of an entry of Bᵀz before its terms cancel. */
  double columnSize(double[] z) {
    return rowNorm * Vectors.norm(z) / Math.sqrt(term.map().inputs());
  }

  /** Returns the relative distance of (w, z) from the graph of ∂g. */
  double residual(double[] x, double[] z, double dualScale) {
    double typical = typical(x);
    double terms = 0;
    for (double entry : product) {
      terms += square(Math.max(Math.abs(entry), typical));
    }
    terms = Math.sqrt(terms);
    double relative = inclusion.measure(image, z, terms, dualScale);
    if (terms == 0 || relative == 0) {
      return relative;
    }
    // Only rows that moved set the scale: a slack row with a vast bound must not hide the others.
    double[] moved = inclusion.moved();
    double level = 0;
    double offset = 0;
    for (int i = 0; i < image.length; i++) {
      if (moved[i] != image[i]) {
        level += square(Math.min(Math.abs(moved[i]), Math.max(Math.abs(product[i]), typical)));
        offset += square(image[i]);
      }
    }
    double length = level > 0 ? Math.max(Math.sqrt(level), LEVEL_FLOOR * terms) : terms;
    length = Math.max(length, 1e-4 * Math.sqrt(offset));
    double distance = Vectors.distance(image, moved);
    return distance > 0 ? distance / length : relative;
  }

  /** Returns the size of an entry of Bx before its terms cancel. */
  private double typical(double[] x) {
    return rowNorm * Vectors.norm(x) / Math.sqrt(x.length);
  }

  /** Returns the size of the terms in each entry of Bx + c. */
  double[] termSizes(SplittableRandom random, double[] x) {
    double[] sizes = RandomProbes.termSizes(random, x, image.length, term.map()::forward);
    Arrays.setAll(
        sizes,
        i -> Math.max(sizes[i], Math.max(Math.abs(product[i]), Math.abs(term.map().offset()[i]))));
    return sizes;
  }

  /**
   * Returns the largest violation of g's domain by a row, or a block of rows, relative to these
   * {@link #termSizes}.
   */
  double rowResidual(double[] sizes) {
    double[] miss = outside(image);
    BlockPenalty blocks = BlockPenalty.finest(term.g(), image.length);
    double worst = 0;
    for (int b = 0; b < blocks.blocks(); b++) {
      double error = blocks.norm(b, miss);
      worst = error > 0 ? Math.max(worst, error / Math.max(error, blocks.norm(b, sizes))) : worst;
    }
    return worst;
  }

  /**
   * The same, where those terms may all vanish, so they count as no less than what the row makes of
   * some lengths of x.
   *
   * @param sizes the {@link #termSizes}
   */
  double rowResidual(SplittableRandom random, double[] sizes, double[] lengths, double tolerance) {
    double[] miss = outside(image);
    if (Vectors.maxAbs(miss) == 0) {
      return 0;
    }
    double[] reach = RandomProbes.termSizes(random, lengths, image.length, term.map()::forward);
    double[] offset = term.map().offset();
    BlockPenalty blocks = BlockPenalty.finest(term.g(), image.length);
    // The level is what the row asks of Bx. A cone has none: its nearest point doubles with Bx, and
    // that part is taken off.
    double[] levels = new double[image.length];
    Vectors.combine(2, image, -1, offset, levels);
    term.g().prox(levels, Composite.TINY_STEP, levels);
    Arrays.setAll(
        levels,
        i ->
            2 * (product[i] - miss[i])
                - (blocks.isEntrywise() ? product[i] - miss[i] : levels[i] - offset[i]));
    double worst = 0;
    for (int b = 0; b < blocks.blocks(); b++) {
      double error = blocks.norm(b, miss);
      if (error > 0) {
        double typical = blocks.norm(b, reach);
        double own = blocks.norm(b, sizes);
        double level = blocks.norm(b, levels);
        double floor =
            level > Accuracy.ROUNDING * Math.max(own, typical)
                ? Math.min(
                    typical, Math.max(LEVEL_SLACK * level, Accuracy.ROUNDING / tolerance * typical))
                : typical;
        worst = Math.max(worst, error / Math.max(error, Math.max(own, floor)));
      }
    }
    return worst;
  }

  /**
   * Returns the largest violation by a row inside a block, relative to what the row makes of these
   * lengths of x. It sees a miss that is small in norm, but in an entry to which f is very
   * sensitive.
   */
  double sensitiveResidual(
      SplittableRandom random, double[] sizes, double[] lengths, double tolerance) {
    double[] miss = outside(image);
    double[] reach = RandomProbes.termSizes(random, lengths, image.length, term.map()::forward);
    double rounding = Math.ulp(Vectors.norm(sizes)) / tolerance;
    double worst = 0;
    for (int i = 0; i < miss.length; i++) {
      worst =
          miss[i] == 0 || reach[i] == 0
              ? worst
              : Math.max(
                  worst, Math.abs(miss[i]) / Math.max(rounding, Math.max(sizes[i], reach[i])));
    }
    return Math.min(1, worst);
  }

  /**
   * Returns Σ|⟨z, miss⟩| over g's blocks: to first order, what the violation takes off the
   * objective.
   */
  double valueOfViolation(double[] z) {
    double[] work = Vectors.multiply(z, outside(image), new double[z.length]);
    return term.g().separable().isPresent()
        ? Lengths.l1(work)
        : Math.abs(Arrays.stream(work).sum());
  }

  /** Returns w less its nearest point in g's domain. */
  private double[] outside(double[] w) {
    double[] miss = new double[w.length];
    ProxKernel g = term.g();
    if (g.isIndicator() || !g.hasValue() || g.value(w) == Double.POSITIVE_INFINITY) {
      g.prox(w, Composite.TINY_STEP, miss);
      Vectors.addScaled(w, -1, miss, miss);
    }
    return miss;
  }

  /** Returns the distance of w from g's domain, in the user's units. */
  double violation() {
    double[] miss = outside(image);
    Arrays.setAll(miss, i -> miss[i] / rowFactors[i]);
    return Vectors.norm(miss);
  }

  private static double square(double a) {
    return a * a;
  }
}
