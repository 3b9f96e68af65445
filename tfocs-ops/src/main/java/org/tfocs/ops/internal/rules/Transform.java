package org.tfocs.ops.internal.rules;

import java.io.Serializable;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * The parameters of g(x) = weight · h(stretch · (x − shift)) + ⟨slope, x⟩ + (ρ/2)‖x − centre‖², and
 * what they do to one entry. A transform has a shift or a slope, never both.
 */
public record Transform(
    double weight, double stretch, Entries shift, Entries slope, double rho, Entries centre)
    implements Serializable {
  /** Returns the transform to weight · h(stretch · x). */
  public static Transform scaling(double weight, double stretch) {
    return new Transform(weight, stretch, Entries.ZERO, Entries.ZERO, 0, Entries.ZERO);
  }

  /** Returns the transform to h(x − c). */
  public static Transform translation(Entries c) {
    return new Transform(1, 1, c, Entries.ZERO, 0, Entries.ZERO);
  }

  /** Returns the transform to h(x) + ⟨c, x⟩. */
  public static Transform plusLinear(Entries c) {
    return new Transform(1, 1, Entries.ZERO, c, 0, Entries.ZERO);
  }

  /** Returns the transform to h(x) + (ρ/2)‖x − c‖². */
  public static Transform plusQuadratic(double rho, Entries c) {
    return new Transform(1, 1, Entries.ZERO, Entries.ZERO, rho, c);
  }

  /** Returns the transform from h* to g*, where ρ = 0 and the weight is not. */
  Transform dual() {
    return new Transform(
        weight, 1 / (weight * stretch), /* shift= */ slope, /* slope= */ shift, 0, Entries.ZERO);
  }

  /** Returns the argument of h. */
  double inward(int i, double x) {
    return stretch * (x - shift.get(i));
  }

  /** Undoes {@link #inward}. Only 0 lands on the shift, where a barrier would be infinite. */
  double outward(int i, double u) {
    double x = u / stretch + shift.get(i);
    return x == shift.get(i) && u != 0
        ? Math.nextAfter(x, u * stretch * Double.POSITIVE_INFINITY)
        : x;
  }

  /** Returns the terms outside h. */
  double added(int i, double x) {
    double d = x - centre.get(i);
    return slope.get(i) * x + rho / 2 * d * d;
  }

  /** Returns the prox of the terms outside h. */
  double proxOfAdded(int i, double v, double step) {
    return (v + step * (rho * centre.get(i) - slope.get(i))) / (1 + step * rho);
  }

  /** Returns the step of h's prox. At weight 0 all that is left of h is its domain. */
  double innerStep(double step) {
    return weight == 0
        ? Rounding.VANISHING_STEP
        : weight * stretch * stretch * (step / (1 + step * rho));
  }

  /** Returns weight · value, where +∞ stays. */
  double weighted(double value) {
    return value == Double.POSITIVE_INFINITY ? value : weight * value;
  }
}
