package org.tfocs.internal.problem;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.Separable;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/** The kernels of f(Ax + b) + h(x) + Σ gᵢ(Bᵢx + cᵢ), for one solve on one thread. */
public record Composite(SmoothKernel f, BoundMap a, ProxKernel h, List<Term> terms) {
  /** A step so short that a prox only projects on the closure of the domain. */
  public static final double TINY_STEP = 1e-60;

  /** g(map(x)). */
  public record Term(BoundMap map, ProxKernel g) {
    /** Returns the number of rows. */
    public int size() {
      return map.outputs();
    }
  }

  /** Returns the number of entries of x. */
  public int size() {
    return a.inputs();
  }

  /** Returns s, if the Hessian of f(Ax + b) is known to be sI. */
  public OptionalDouble hessianMultiple() {
    OptionalDouble s =
        f.quadratic().map(Quadratic::identityMultiple).orElse(OptionalDouble.empty());
    if (s.isEmpty() || s.getAsDouble() == 0) {
      return s;
    }
    return a.identityMultiple().stream().map(t -> t * t * s.getAsDouble()).findAny();
  }

  /** Returns whether f is absent, constant or linear. */
  public boolean isLinear() {
    return hessianMultiple().orElse(1) == 0;
  }

  /**
   * Returns x0, or its projection on h's domain if only that is in f's.
   *
   * @throws IllegalArgumentException if neither is
   */
  public double[] startInDomain(double[] x0) {
    if (isInDomain(x0)) {
      return x0;
    }
    double[] projected = new double[x0.length];
    h.prox(x0, TINY_STEP, projected);
    Breakdown.unlessFinite(projected, "a prox");
    if (!isInDomain(projected)) {
      throw new IllegalArgumentException(
          "x0 is outside the domain of the smooth function, which is infinite there;"
              + " start at a point where it is finite");
    }
    return projected;
  }

  private boolean isInDomain(double[] x) {
    double[] image = new double[a.outputs()];
    a.apply(x, image);
    return Breakdown.unlessNaN(f.value(image), "the smooth function") < Double.POSITIVE_INFINITY;
  }

  /** Returns the gradient of f(Ax + b), in a new array; zeros outside f's domain. */
  public double[] gradient(double[] x) {
    double[] image = new double[a.outputs()];
    double[] lossGradient = new double[a.outputs()];
    double[] gradient = new double[size()];
    a.apply(x, image);
    if (Breakdown.unlessNaN(f.valueAndGradient(image, lossGradient), "the smooth function")
        < Double.POSITIVE_INFINITY) {
      a.adjoint(lossGradient, gradient);
    }
    return gradient;
  }

  /** Returns the objective, with each of h and the gᵢ taken as {@link #valueNear} takes it. */
  public double objective(double[] x) {
    double[] image = new double[a.outputs()];
    a.apply(x, image);
    double objective = f.value(image) + valueNear(h, x);
    for (Term term : terms) {
      if (!term.g().isIndicator()) {
        double[] w = new double[term.size()];
        term.map().apply(x, w);
        objective += valueNear(term.g(), w);
      }
    }
    return objective;
  }

  /** Returns the distance of all the Bᵢx + cᵢ together from the domains of the gᵢ. */
  public double violation(double[] x) {
    double violation = 0;
    for (Term term : terms) {
      double[] w = new double[term.size()];
      double[] nearest = new double[w.length];
      term.map().apply(x, w);
      if (term.g().isIndicator()
          || !term.g().hasValue()
          || term.g().value(w) == Double.POSITIVE_INFINITY) {
        term.g().prox(w, TINY_STEP, nearest);
        violation = Math.hypot(violation, Vectors.distance(w, nearest));
      }
    }
    return violation;
  }

  /**
   * Returns a function's value with its constraints counted as 0: outside its domain, the value at
   * the nearest point inside. It is NaN if the value is not known.
   */
  public static double valueNear(ProxKernel function, double[] x) {
    if (function.isIndicator()) {
      return 0;
    }
    if (!function.hasValue()) {
      return Double.NaN;
    }
    double value = function.value(x);
    if (value != Double.POSITIVE_INFINITY) {
      return value;
    }
    double[] nearest = new double[x.length];
    function.prox(x, TINY_STEP, nearest);
    value = function.value(nearest);
    // A set written as a plain prox function may refuse its own projection by a rounding error.
    return value == Double.POSITIVE_INFINITY ? 0 : value;
  }

  /** Returns whether a function is known to be 0 everywhere. */
  public static boolean isZero(ProxKernel h, int size) {
    return h.isIndicator()
        && h.separable()
            .flatMap(Separable::pieces)
            .filter(
                pieces ->
                    IntStream.range(0, size)
                        .allMatch(
                            j ->
                                pieces.lower(j) == Double.NEGATIVE_INFINITY
                                    && pieces.upper(j) == Double.POSITIVE_INFINITY
                                    && Double.isFinite(
                                        pieces.slopeAbove(j) - pieces.slopeBelow(j))))
            .isPresent();
  }
}
