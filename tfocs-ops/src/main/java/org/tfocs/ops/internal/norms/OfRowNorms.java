package org.tfocs.ops.internal.norms;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.ProxKernel;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.DerivedKernel;
import org.tfocs.ops.internal.prox.Partition;

/** h(‖x₁‖₂, ‖x₂‖₂, …) of the rows xᵢ, for a convex h that is blind to sign. */
public final class OfRowNorms extends DerivedKernel implements ConjugateKernel {

  private final Partition rows;
  private final double[] norms;
  private final double[] wanted;

  /** Binds h, which takes one entry for each row. */
  public OfRowNorms(ProxKernel inner, Partition rows) {
    super(inner);
    this.rows = rows;
    this.norms = new double[rows.count()];
    this.wanted = new double[rows.count()];
  }

  private double[] normsOf(double[] x) {
    for (int row = 0; row < norms.length; row++) {
      norms[row] = rows.norm(row, x);
    }
    return norms;
  }

  @Override
  public double value(double[] x) {
    return inner.value(normsOf(x));
  }

  @Override
  public double feasibleScale(double[] x) {
    return ConjugateKernel.domainScale(inner, normsOf(x));
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    inner.prox(normsOf(v), step, wanted);
    for (int row = 0; row < norms.length; row++) {
      rows.scale(row, norms[row] == 0 ? 0 : wanted[row] / norms[row], v, out);
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return ConjugateKernel.valuedDualOf(inner, norms.length)
        .map(dual -> new OfRowNorms(dual, rows));
  }
}
