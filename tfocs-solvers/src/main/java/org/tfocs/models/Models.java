package org.tfocs.models;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Problem;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Require;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/** Standard problems, scaled as in TFOCS: sums rather than means, and no intercept. */
public final class Models {
  private Models() {}

  /** The lasso: minimize ½‖Ax − b‖² + λ‖x‖₁. */
  public static Problem lasso(AffineMap a, INDArray b, double lambda) {
    return Tfocs.problem()
        .smooth(Smooth.halfSquaredNorm())
        .affine(a.minus(b))
        .prox(Prox.l1(lambda))
        .build();
  }

  /** The lasso on a dense matrix. */
  public static Problem lasso(INDArray a, INDArray b, double lambda) {
    return lasso(Affine.matrix(a), b, lambda);
  }

  /** The Dantzig selector: minimize ‖x‖₁ subject to ‖Aᵀ(Ax − b)‖∞ ≤ δ. */
  public static Problem dantzig(AffineMap a, INDArray b, double delta) {
    AffineMap correlations = Affine.compose(Affine.transpose(a), a.minus(b));
    return Tfocs.problem()
        .prox(Prox.l1(1))
        .subjectTo(correlations, Sets.lInfBall(Require.nonNegative("delta", delta)))
        .build();
  }

  /** The Dantzig selector on a dense matrix. */
  public static Problem dantzig(INDArray a, INDArray b, double delta) {
    return dantzig(Affine.matrix(a), b, delta);
  }
}
