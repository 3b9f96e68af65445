package org.tfocs.internal.certificate;

import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Breakdown;
import org.tfocs.internal.Composite;

/** One term g(Bx + c) at a candidate, and its optimality condition z ∈ ∂g(Bx + c). */
final class TermState {
  /**
   * A constraint with a level of its own, as ‖w‖∞ ≤ δ has, is met relative to that level, unless it
   * is under this share of the terms that make up w.
   */
  private static final double LEVEL_FLOOR = 1e-2;

  final Composite.Term term;
  final double[] image;
  private final double rowNorm;
  private final double[] rowFactors;
  private final Inclusion inclusion;
  private final double[] product;

  /** The size of w = Bx + c that its errors are relative to. */
  double length;

  TermState(Composite.Term term, double rowNorm, double[] rowFactors) {
    this.term = term;
    this.rowNorm = rowNorm;
    this.rowFactors = rowFactors;
    this.image = new double[term.size()];
    this.product = new double[term.size()];
    this.inclusion = new Inclusion(term.g(), term.size(), "the prox of a term");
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
  double residual(double[] x, double[] z, double slope) {
    double typical = rowNorm * Vectors.norm(x) / Math.sqrt(x.length);
    double terms = 0;
    for (double entry : product) {
      terms += square(Math.max(Math.abs(entry), typical));
    }
    terms = Math.sqrt(terms);
    length = terms;
    double relative = inclusion.measure(image, z, terms, slope);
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
    length = level > 0 ? Math.max(Math.sqrt(level), LEVEL_FLOOR * terms) : terms;
    length = Math.max(length, 1e-4 * Math.sqrt(offset));
    double distance = Vectors.distance(image, moved);
    return distance > 0 ? distance / length : relative;
  }

  /** Returns ⟨z, w − ŵ⟩, by which the last residual changes the objective to first order. */
  double slack(double[] z) {
    double sum = 0;
    for (int i = 0; i < z.length; i++) {
      sum += z[i] * (image[i] - inclusion.moved()[i]);
    }
    return sum;
  }

  /** Returns the distance of w from g's domain, in the user's units. */
  double violation() {
    if (!term.g().isIndicator()
        && term.g().hasValue()
        && term.g().value(image) < Double.POSITIVE_INFINITY) {
      return 0;
    }
    term.g().prox(image, Composite.TINY_STEP, product);
    for (int i = 0; i < image.length; i++) {
      product[i] = (product[i] - image[i]) / rowFactors[i];
    }
    return Vectors.norm(product);
  }

  private static double square(double a) {
    return a * a;
  }
}
