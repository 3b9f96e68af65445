package org.tfocs.internal.problem;

import java.util.List;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Shapes;

/** A problem's operators as the user gave them, with the absent ones filled in. */
public record Statement(
    SmoothFunction smooth,
    AffineMap affine,
    ProxFunction prox,
    List<Term> terms,
    boolean maximize) {

  /** g(map(x)). */
  public record Term(AffineMap map, ProxFunction g) {}

  /** Returns the same problem with another f(Ax + b). */
  public Statement with(SmoothFunction otherSmooth, AffineMap otherAffine) {
    return new Statement(otherSmooth, otherAffine, prox, terms, maximize);
  }

  /** Returns what turns the minimized objective into the written one. */
  public double sign() {
    return maximize ? -1 : 1;
  }

  /** Returns fresh kernels for one solve, whose calls the counter counts. */
  public Composite bind(CallCounter counter) {
    SmoothKernel f = smooth.kernel(affine.outputShape().clone());
    int size = Shapes.size(affine.outputShape());
    return new Composite(
        EvaluationCache.around(counter.counting(maximize ? new Negated(f, size) : f), size),
        BoundMap.of(affine, counter),
        counter.counting(prox.kernel(affine.inputShape().clone())),
        terms.stream()
            .map(
                term ->
                    new Composite.Term(
                        BoundMap.of(term.map(), counter),
                        counter.counting(term.g().kernel(term.map().outputShape().clone()))))
            .toList());
  }
}
