package org.tfocs.ops.internal.prox;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.internal.Vectors;

/**
 * h(x) = constant + Σ (curvatureᵢ / 2)dᵢ² + (dᵢ &lt; 0 ? belowᵢ : aboveᵢ)dᵢ on a box, where d = x −
 * kink. Slopes and curvatures may be infinite. A new one is the zero function, and the methods that
 * set its terms are for the code that binds it.
 */
public final class Piecewise extends Entrywise implements PiecewiseQuadratic {
  private final int size;
  private Entries kink = Entries.ZERO;
  private Entries below = Entries.ZERO;
  private Entries above = Entries.ZERO;
  private Entries curvature = Entries.ZERO;
  private Entries lower = Entries.of(NEGATIVE_INFINITY);
  private Entries upper = Entries.of(POSITIVE_INFINITY);
  private double constant;
  private boolean sloped;
  private boolean curved;
  private boolean bounded;

  /** Whether the slopes are ±above about a kink at 0, which has quicker loops. */
  private boolean absolute = true;

  /** Creates the zero function of this many entries. */
  public Piecewise(int size) {
    this.size = size;
  }

  /** Sets the kink and the slopes on either side of it. */
  public Piecewise kinked(Entries kink, Entries below, Entries above) {
    this.kink = kink;
    this.below = below;
    this.above = above;
    this.sloped = !below.isAll(0) || !above.isAll(0);
    this.absolute = false;
    return this;
  }

  /** Sets the term Σ wᵢ abs(xᵢ). */
  public Piecewise absolute(Entries weights) {
    kinked(Entries.ZERO, weights.map(weight -> 0 - weight), weights);
    this.absolute = true;
    return this;
  }

  /** Sets the curvature. */
  public Piecewise curved(Entries curvature) {
    this.curvature = curvature;
    this.curved = !curvature.isAll(0);
    return this;
  }

  /** Sets the domain. */
  public Piecewise within(Entries lower, Entries upper) {
    this.lower = lower;
    this.upper = upper;
    this.bounded = true;
    return this;
  }

  /** Sets the constant, which counts as part of the first entry's function. */
  public Piecewise plus(double constant) {
    this.constant = constant;
    return this;
  }

  @Override
  public double value(int i, double x) {
    double d = x - kink.get(i);
    double value = Rounding.times(d < 0 ? below.get(i) : above.get(i), d);
    if (curved) {
      value += Rounding.times(curvature.get(i), d * d / 2);
    }
    if (bounded) {
      value += Interval.indicator(x, lower.get(i), upper.get(i));
    }
    return i == 0 ? value + constant : value;
  }

  @Override
  public double value(double[] x) {
    double sum = constant;
    if (absolute && !bounded) {
      for (int i = 0; i < x.length; i++) {
        double magnitude = Math.abs(x[i]);
        sum += (above.get(i) + curvature.get(i) / 2 * magnitude) * magnitude;
      }
      if (!Double.isNaN(sum)) {
        return sum;
      }
    }
    sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += value(i, x[i]);
    }
    return sum;
  }

  @Override
  public double prox(int i, double v, double step) {
    double x = Interval.clamp(kink.get(i), v - step * above.get(i), v - step * below.get(i));
    if (curved) {
      x = kink.get(i) + (x - kink.get(i)) / (1 + step * curvature.get(i));
    }
    return bounded ? Interval.clamp(x, lower.get(i), upper.get(i)) : x;
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    if (absolute && !bounded && curvature.isUniform()) {
      softThreshold(v, step, out);
      if (curved) {
        divide(out, 1 + step * curvature.get(0));
      }
    } else if (!sloped && !curved && lower.isUniform() && upper.isUniform()) {
      clamp(v, lower.get(0), upper.get(0), out);
    } else {
      for (int i = 0; i < v.length; i++) {
        out[i] = prox(i, v[i], step);
      }
    }
  }

  private void softThreshold(double[] v, double step, double[] out) {
    if (!sloped) {
      Vectors.copy(v, out);
    } else if (above.isUniform()) {
      double threshold = step * above.get(0);
      for (int i = 0; i < v.length; i++) {
        out[i] = v[i] - Interval.clamp(v[i], -threshold, threshold);
      }
    } else {
      double[] weights = above.values();
      for (int i = 0; i < v.length; i++) {
        out[i] = v[i] - Interval.clamp(v[i], -step * weights[i], step * weights[i]);
      }
    }
  }

  private static void divide(double[] x, double divisor) {
    for (int i = 0; i < x.length; i++) {
      x[i] /= divisor;
    }
  }

  private static void clamp(double[] v, double lower, double upper, double[] out) {
    for (int i = 0; i < v.length; i++) {
      out[i] = Interval.clamp(v[i], lower, upper);
    }
  }

  @Override
  public double feasibleScale(double[] x) {
    return PiecewiseConjugate.scaleIntoBounds(this, x);
  }

  @Override
  public boolean isIndicator() {
    return !sloped && !curved && constant == 0;
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return absolute
            && !bounded
            && constant == 0
            && curvature.isUniform()
            && curvature.get(0) >= 0
            && curvature.get(0) < POSITIVE_INFINITY
        ? Optional.of(PiecewiseConjugate.ofAbsolute(this, above, curvature.get(0), size))
        : PiecewiseConjugate.of(this, size);
  }

  @Override
  public Optional<PiecewiseQuadratic> pieces() {
    return Optional.of(this);
  }

  @Override
  public double kink(int i) {
    return kink.get(i);
  }

  @Override
  public double slopeBelow(int i) {
    return finiteOr(below.get(i), finiteOr(above.get(i), 0));
  }

  @Override
  public double slopeAbove(int i) {
    return finiteOr(above.get(i), finiteOr(below.get(i), 0));
  }

  @Override
  public double curvature(int i) {
    return finiteOr(curvature.get(i), 0);
  }

  @Override
  public double lower(int i) {
    boolean walled = below.get(i) == NEGATIVE_INFINITY || curvature.get(i) == POSITIVE_INFINITY;
    return walled ? Math.max(kink(i), lower.get(i)) : lower.get(i);
  }

  @Override
  public double upper(int i) {
    boolean walled = above.get(i) == POSITIVE_INFINITY || curvature.get(i) == POSITIVE_INFINITY;
    return walled ? Math.min(kink(i), upper.get(i)) : upper.get(i);
  }

  private static double finiteOr(double value, double otherwise) {
    return Double.isFinite(value) ? value : otherwise;
  }
}
