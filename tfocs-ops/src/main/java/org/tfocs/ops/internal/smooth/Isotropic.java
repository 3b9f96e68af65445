package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import java.util.OptionalDouble;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.Separable;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.rules.Transform;
import org.tfocs.ops.internal.rules.Transformed;

/** f(x) = (ρ/2)‖x‖² + ⟨c, x⟩ + d for ρ ≥ 0, which covers constant and linear functions. */
public final class Isotropic implements SmoothKernel {
  private final double rho;
  private final double[] slope;
  private final double constant;

  /** Creates the function; it keeps c and does not change it. */
  public Isotropic(double rho, double[] c, double d) {
    this.rho = rho;
    this.slope = c;
    this.constant = d;
  }

  /** Returns a function in this form, if its Hessian is ρI. */
  static Optional<Isotropic> of(SmoothKernel f, int size) {
    double rho =
        f.quadratic().map(Quadratic::identityMultiple).orElse(OptionalDouble.empty()).orElse(-1);
    if (rho < 0) {
      return Optional.empty();
    }
    double[] c = new double[size];
    double d = f.valueAndGradient(new double[size], c);
    return Optional.of(new Isotropic(rho, c, d));
  }

  @Override
  public double value(double[] x) {
    return (rho == 0 ? 0 : 0.5 * rho * Vectors.dot(x, x)) + Vectors.dot(slope, x) + constant;
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    Vectors.addScaled(slope, rho, x, gradient);
    return value(x);
  }

  @Override
  public Optional<Quadratic> quadratic() {
    return Optional.of(new ScalarHessian(rho));
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return Optional.of(new ScalarHessian(rho));
  }

  @Override
  public Optional<Conjugate> conjugate() {
    double slack = 1e-12 * Vectors.norm(slope);
    return Optional.of(
        y -> {
          double distance = Vectors.distance(y, slope);
          if (rho > 0) {
            return distance * distance / (2 * rho) - constant;
          }
          return distance <= slack ? -constant : Double.POSITIVE_INFINITY;
        });
  }

  @Override
  public Optional<ProxKernel> asProx() {
    return Optional.of(SmoothProx.ofTerms(this, new Terms()));
  }

  /** Returns the prox of a sum that is this function plus another. */
  Optional<ProxKernel> proxOfSum(SmoothKernel sum, SmoothKernel other) {
    Transform added = new Transform(1, 1, Entries.ZERO, Entries.of("c", slope), rho, Entries.ZERO);
    return other
        .asProx()
        .map(h -> SmoothProx.above(sum, new Transformed(h, added, slope.length), constant));
  }

  /**
   * Returns the conjugate of this function plus another. For ρ > 0, ⟨x, y⟩ less the sum is greatest
   * at the other's prox of (y − c)/ρ with step 1/ρ.
   */
  Optional<Conjugate> conjugateOfSum(SmoothKernel other) {
    if (rho == 0) {
      return AdjustedConjugate.ofTilted(other, slope, constant);
    }
    double[] x = new double[slope.length];
    // A function offers its conjugate only if its prox is cheap enough for a duality gap.
    return other
        .conjugate()
        .flatMap(known -> other.asProx())
        .map(
            h ->
                y -> {
                  Vectors.combine(1 / rho, y, -1 / rho, slope, x);
                  h.prox(x, 1 / rho, x);
                  return Vectors.dot(x, y) - value(x) - other.value(x);
                });
  }

  private final class Terms implements Separable, PiecewiseQuadratic {
    @Override
    public double value(int i, double x) {
      return (0.5 * rho * x + slope[i]) * x + (i == 0 ? constant : 0);
    }

    @Override
    public double prox(int i, double v, double step) {
      return (v - step * slope[i]) / (1 + step * rho);
    }

    @Override
    public Optional<PiecewiseQuadratic> pieces() {
      return Optional.of(this);
    }

    @Override
    public double slopeBelow(int i) {
      return slope[i];
    }

    @Override
    public double slopeAbove(int i) {
      return slope[i];
    }

    @Override
    public double curvature(int i) {
      return rho;
    }
  }
}
