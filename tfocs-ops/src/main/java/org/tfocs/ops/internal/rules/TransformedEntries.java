package org.tfocs.ops.internal.rules;

import java.util.Optional;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.ops.internal.prox.Rounding;

/** A separable function under a {@link Transform}, entry by entry. */
record TransformedEntries(Separable inner, Transform transform, double relativeReach)
    implements Separable {
  @Override
  public double value(int i, double x) {
    double u = transform.inward(i, x);
    double value = inner.value(i, u);
    if (value == Double.POSITIVE_INFINITY) {
      value = Rounding.valueNear(entry(i), new double[] {u}, relativeReach * Math.abs(x));
    }
    return transform.weighted(value) + transform.added(i, x);
  }

  private ProxKernel entry(int i) {
    return new ProxKernel() {
      @Override
      public double value(double[] x) {
        return inner.value(i, x[0]);
      }

      @Override
      public void prox(double[] v, double step, double[] out) {
        out[0] = inner.prox(i, v[0], step);
      }
    };
  }

  @Override
  public double prox(int i, double v, double step) {
    double point = transform.proxOfAdded(i, v, step);
    double u = transform.inward(i, point);
    double result = inner.prox(i, u, transform.innerStep(step));
    return result == u ? point : transform.outward(i, result);
  }

  @Override
  public Optional<PiecewiseQuadratic> pieces() {
    return inner.pieces().map(pieces -> new Pieces(pieces, transform, transform.stretch() < 0));
  }

  /** A negative stretch mirrors the pieces. */
  private record Pieces(PiecewiseQuadratic inner, Transform transform, boolean mirrored)
      implements PiecewiseQuadratic {
    @Override
    public double kink(int i) {
      return transform.outward(i, inner.kink(i));
    }

    @Override
    public double slopeBelow(int i) {
      return slope(i, mirrored ? inner.slopeAbove(i) : inner.slopeBelow(i));
    }

    @Override
    public double slopeAbove(int i) {
      return slope(i, mirrored ? inner.slopeBelow(i) : inner.slopeAbove(i));
    }

    private double slope(int i, double innerSlope) {
      return transform.weight() * transform.stretch() * innerSlope
          + transform.slope().get(i)
          + transform.rho() * (kink(i) - transform.centre().get(i));
    }

    @Override
    public double curvature(int i) {
      return transform.weight() * transform.stretch() * transform.stretch() * inner.curvature(i)
          + transform.rho();
    }

    @Override
    public double lower(int i) {
      return transform.outward(i, mirrored ? inner.upper(i) : inner.lower(i));
    }

    @Override
    public double upper(int i) {
      return transform.outward(i, mirrored ? inner.lower(i) : inner.upper(i));
    }
  }
}
