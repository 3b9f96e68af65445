package org.tfocs.internal.splitting;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.SmoothAsTerm;

/**
 * A problem as ⟨q, x⟩ + (s/2)‖x‖² + h(x) + Σ gᵢ(Bᵢx + cᵢ), in which nothing is left of f but what a
 * prox can take in. The problem's own terms come first.
 */
final class Split {
  final double[] linear;
  final double curvature;
  final List<Composite.Term> terms;

  private Split(double[] linear, double curvature, List<Composite.Term> terms) {
    this.linear = linear;
    this.curvature = curvature;
    this.terms = terms;
  }

  /** Returns the split, if f is of that form already or is known by its prox. */
  static Optional<Split> of(Composite problem) {
    double[] zeros = new double[problem.size()];
    double curvature = problem.hessianMultiple().orElse(-1);
    return curvature >= 0
        ? Optional.of(new Split(problem.gradient(zeros), curvature, problem.terms()))
        : SmoothAsTerm.terms(problem).map(terms -> new Split(zeros, 0, terms));
  }

  /** Returns the split in which f is left out, and these terms are added. */
  static Split withoutSmooth(Composite problem, Composite.Term... more) {
    List<Composite.Term> terms = new ArrayList<>(problem.terms());
    terms.addAll(List.of(more));
    return new Split(new double[problem.size()], 0, terms);
  }
}
