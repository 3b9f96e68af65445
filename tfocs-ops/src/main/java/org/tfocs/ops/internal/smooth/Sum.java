package org.tfocs.ops.internal.smooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.MatrixPlan;
import org.tfocs.ops.internal.linalg.MatrixSource;

/**
 * Σ fₖ(x). It has a conjugate, a prox and blocks of its Hessian where all terms but one have a
 * Hessian ρI.
 */
public final class Sum implements SmoothKernel, Negatable {
  private final List<SmoothKernel> terms;
  private final double[] part;

  /** Adds kernels whose argument has this many entries. */
  public Sum(List<SmoothKernel> terms, int size) {
    this.terms = terms;
    this.part = new double[size];
  }

  /** Returns a capability of each kernel, if all have it. */
  static <T> Optional<List<T>> ofAll(
      List<SmoothKernel> kernels, Function<SmoothKernel, Optional<T>> capability) {
    List<T> found = kernels.stream().map(capability).flatMap(Optional::stream).toList();
    return found.size() == kernels.size() ? Optional.of(found) : Optional.empty();
  }

  @Override
  public SmoothKernel negated() {
    return new Sum(
        terms.stream().map(term -> Scaled.of(-1, term, part.length)).toList(), part.length);
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int k = 0; k < terms.size(); k++) {
      sum += terms.get(k).value(x);
    }
    return sum;
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    double sum = terms.get(0).valueAndGradient(x, gradient);
    for (int k = 1; k < terms.size(); k++) {
      sum += terms.get(k).valueAndGradient(x, part);
      Vectors.addScaled(gradient, 1, part, gradient);
    }
    return sum;
  }

  @Override
  public Optional<Quadratic> quadratic() {
    return ofAll(terms, SmoothKernel::quadratic).map(SumOfHessians::new);
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return ofAll(terms, SmoothKernel::diagonalHessian)
        .map(
            hessians ->
                (x, out) -> {
                  Arrays.fill(out, 0);
                  for (int k = 0; k < hessians.size(); k++) {
                    hessians.get(k).secondDerivatives(x, part);
                    Vectors.addScaled(out, 1, part, out);
                  }
                });
  }

  @Override
  public Optional<HessianBlocks> hessianBlocks() {
    return terms.stream().anyMatch(term -> term.hessianBlocks().isPresent())
        ? split(
            (isotropic, other) ->
                other
                    .hessianBlocks()
                    .map(
                        hessian ->
                            AdjustedBlock.of(
                                hessian,
                                1,
                                isotropic
                                    .quadratic()
                                    .orElseThrow()
                                    .identityMultiple()
                                    .orElseThrow())))
        : Optional.empty();
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return split(Isotropic::conjugateOfSum);
  }

  @Override
  public Optional<ProxKernel> asProx() {
    return split((isotropic, other) -> isotropic.proxOfSum(this, other));
  }

  /** Applies a rule to the sum of the isotropic terms and the one term that is left. */
  private <T> Optional<T> split(BiFunction<Isotropic, SmoothKernel, Optional<T>> rule) {
    SmoothKernel zero = new Isotropic(0, new double[part.length], 0);
    List<SmoothKernel> isotropic = new ArrayList<>(List.of(zero));
    List<SmoothKernel> others = new ArrayList<>();
    for (SmoothKernel term : terms) {
      boolean scalar = term.quadratic().filter(h -> h.identityMultiple().isPresent()).isPresent();
      (scalar ? isotropic : others).add(term);
    }
    if (others.size() > 1) {
      return Optional.empty();
    }
    return Isotropic.of(new Sum(isotropic, part.length), part.length)
        .flatMap(sum -> rule.apply(sum, others.isEmpty() ? zero : others.get(0)));
  }

  private final class SumOfHessians implements Quadratic, MatrixSource {
    private final List<Quadratic> hessians;

    SumOfHessians(List<Quadratic> hessians) {
      this.hessians = hessians;
    }

    @Override
    public MatrixPlan plan() {
      return MatrixPlan.blocks(
          terms.stream().map(f -> MatrixPlan.ofHessian(f, part.length)).toList(), false, false);
    }

    @Override
    public void hessianTimes(double[] d, double[] out) {
      Arrays.fill(out, 0);
      for (int k = 0; k < hessians.size(); k++) {
        hessians.get(k).hessianTimes(d, part);
        Vectors.addScaled(out, 1, part, out);
      }
    }

    @Override
    public double curvature(double[] d) {
      double sum = 0;
      for (int k = 0; k < hessians.size(); k++) {
        sum += hessians.get(k).curvature(d);
      }
      return sum;
    }

    @Override
    public OptionalDouble identityMultiple() {
      double sum =
          hessians.stream().mapToDouble(h -> h.identityMultiple().orElse(Double.NaN)).sum();
      return Double.isNaN(sum) ? OptionalDouble.empty() : OptionalDouble.of(sum);
    }
  }
}
