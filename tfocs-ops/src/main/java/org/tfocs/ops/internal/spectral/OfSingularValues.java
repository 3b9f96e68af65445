package org.tfocs.ops.internal.spectral;

import java.util.Arrays;
import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.HeapProducts;
import org.tfocs.ops.internal.linalg.Lapack;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.MatrixShape;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * h(σ(X)), for an h that is blind to order and sign.
 *
 * <p>The prox first tries {@link LeadingTriplets}. That is enough if h's prox, given upper bounds
 * for the other singular values, sends them all to 0 or, for a convex h, leaves them all alone,
 * since it then does the same to the true ones. Otherwise it takes the whole decomposition.
 */
public final class OfSingularValues extends Spectral {
  /** Below this many singular values the whole decomposition is as quick. */
  private static final int LEAST_PARTIAL = 32;

  /** How near h must be at the worst-case bounds. Its true error is hundreds of times less. */
  private static final double AGREEMENT = 4e-12;

  private final MatrixShape shape;
  private final boolean tall;
  private final int fewer;
  private final int more;
  private final Lapack lapack = new Lapack();
  private final double[] left;
  private final double[] right;
  private final double[] transposed;
  private final double[] product;
  private final LeadingTriplets leading;

  private OfSingularValues(ProxKernel inner, MatrixShape shape) {
    super(inner, Math.min(shape.rows(), shape.columns()), shape.rows() * shape.columns());
    this.shape = shape;
    this.tall = shape.rows() > shape.columns();
    this.fewer = spectrum.length;
    this.more = Math.max(shape.rows(), shape.columns());
    this.left = new double[fewer * fewer];
    this.right = new double[fewer * more];
    this.transposed = new double[tall ? fewer * more : 0];
    this.product = new double[fewer * more];
    this.leading = new LeadingTriplets(fewer, more);
  }

  /** Returns h of the singular values. */
  public static ProxFunction of(ProxFunction h) {
    Require.present("h", h);
    return ProxFunction.ofKernel(
        shape -> {
          MatrixShape matrix = MatrixShape.of("the argument", shape);
          return new OfSingularValues(
              h.kernel(new long[] {Math.min(matrix.rows(), matrix.columns())}), matrix);
        });
  }

  @Override
  boolean findSpectrum(double[] x) {
    if (isZero(x)) {
      return true;
    }
    double[] a = wide(x);
    return (fewer >= LEAST_PARTIAL && spectrumFromSquares(a))
        || lapack.singularValues(fewer, more, a, spectrum);
  }

  /**
   * The eigenvalues of AAᵀ take a quarter of the time, but lose the small singular values. They do
   * if h cannot tell the bounds on those apart, or if A is shown to have no small ones but zeros.
   */
  private boolean spectrumFromSquares(double[] a) {
    if (!leading.upperBounds(a, spectrum)) {
      return false;
    }
    double[] lower = new double[fewer];
    leading.estimates(-1, lower);
    if (inner.isConvex()
        && agree(inner.value(lower), inner.value(spectrum))
        && agree(
            ConjugateKernel.domainScale(inner, lower),
            ConjugateKernel.domainScale(inner, spectrum))) {
      leading.estimates(0, spectrum);
      return true;
    }
    int rank = (int) Arrays.stream(lower).filter(sigma -> sigma > 0).count();
    if (rank == 0 || rank > fewer / 4 || !leading.find(a, rank, left, spectrum, right)) {
      return false;
    }
    for (int at = 0; at < rank * fewer; at++) {
      left[at] *= spectrum[at / fewer];
    }
    HeapProducts.multiply(true, false, fewer, more, rank, left, right, product);
    Arrays.fill(spectrum, rank, fewer, 0);
    return Vectors.distance(a, product) <= 64 * Rounding.EPSILON * Vectors.norm(spectrum);
  }

  private static boolean agree(double a, double b) {
    return a == b || (Double.isFinite(a) && Math.abs(a - b) <= AGREEMENT * Math.abs(a));
  }

  /** Solves start at zero, whose spectrum this then sets without a factorisation. */
  private boolean isZero(double[] x) {
    for (double entry : x) {
      if (entry != 0) {
        return false;
      }
    }
    Arrays.fill(spectrum, 0);
    return true;
  }

  private double[] wide(double[] x) {
    return tall ? transpose(more, fewer, x, transposed) : x;
  }

  private static double[] transpose(int rows, int columns, double[] a, double[] out) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        out[j * rows + i] = a[i * columns + j];
      }
    }
    return out;
  }

  @Override
  boolean findProx(double[] v, double step, double[] out) {
    double[] a = wide(v);
    // The last call's count tells whether a part is worth trying.
    boolean hopeful = fewer >= LEAST_PARTIAL && count <= fewer / 4;
    if (!(hopeful && decomposePart(a, step)) && !decomposeWhole(a, step)) {
      return false;
    }
    if (count == 0) {
      Arrays.fill(product, 0);
    } else {
      weigh(fewer, left, left);
      HeapProducts.multiply(
          true,
          false,
          shape.rows(),
          shape.columns(),
          count,
          tall ? right : left,
          tall ? left : right,
          product);
    }
    Vectors.addScaled(product, corrects ? 1 : 0, v, out);
    if (corrects) {
      // What was left alone may be only bounds, which must not be remembered as the spectrum.
      Arrays.fill(target, Double.NaN);
    }
    return true;
  }

  private boolean decomposePart(double[] a, double step) {
    if (isZero(a)) {
      shrink(step);
      return count == 0;
    }
    return (leading.boundsFromLast(a, spectrum) && completeFromBounds(a, step, true))
        || (leading.upperBounds(a, spectrum) && completeFromBounds(a, step, false));
  }

  /** Replaces the bounds that matter with exact values, and returns whether no others then do. */
  private boolean completeFromBounds(double[] a, double step, boolean fromLast) {
    shrink(step);
    int exact = count;
    if (!holdsBelowBounds()) {
      return false;
    }
    if (exact == 0) {
      return true;
    }
    if (exact > fewer / 4
        || !(fromLast
            ? leading.findFromLast(a, exact, left, spectrum, right)
            : leading.find(a, exact, left, spectrum, right))) {
      return false;
    }
    shrink(step);
    return count <= exact && holdsBelowBounds();
  }

  /**
   * A prox that is not convex, such as a hard threshold, may keep a bound but not what is below.
   */
  private boolean holdsBelowBounds() {
    return !corrects || inner.isConvex();
  }

  private boolean decomposeWhole(double[] a, double step) {
    if (!lapack.svd(fewer, more, a, product, spectrum, right)) {
      return false;
    }
    transpose(fewer, fewer, product, left);
    shrink(step);
    return true;
  }

  private void shrink(double step) {
    inner.prox(spectrum, step, target);
    chooseVectors();
    count += first;
    first = 0;
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return ConjugateKernel.valuedDualOf(inner, fewer)
        .map(dual -> new OfSingularValues(dual, shape));
  }
}
