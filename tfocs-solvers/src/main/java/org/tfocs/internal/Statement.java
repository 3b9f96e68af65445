package org.tfocs.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tfocs.Options;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;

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

  /** Returns the first route that a {@link SelfRouting} operator offers for a minimization. */
  public Optional<Function<Task, Method>> ownRoute(Composite written, Options options) {
    return Stream.<Object>concat(Stream.of(smooth), terms.stream().map(Term::map))
        .filter(operator -> !maximize && operator instanceof SelfRouting)
        .flatMap(operator -> ((SelfRouting) operator).route(written, options).stream())
        .findFirst();
  }

  /** Returns fresh kernels for one solve, whose calls the tally counts. */
  public Composite bind(Tally tally) {
    SmoothKernel f = smooth.kernel(affine.outputShape().clone());
    return new Composite(
        tally.counting(maximize ? new Negated(f) : f),
        BoundMap.of(affine, tally),
        tally.counting(prox.kernel(affine.inputShape().clone())),
        terms.stream()
            .map(
                term ->
                    new Composite.Term(
                        BoundMap.of(term.map(), tally),
                        tally.counting(term.g().kernel(term.map().outputShape().clone()))))
            .toList());
  }
}
