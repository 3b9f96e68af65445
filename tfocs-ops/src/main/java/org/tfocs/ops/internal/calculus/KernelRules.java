package org.tfocs.ops.internal.calculus;

import java.util.List;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.Affine;
import org.tfocs.ops.internal.linalg.Circulant;
import org.tfocs.ops.internal.maps.Diagonal;
import org.tfocs.ops.internal.maps.Dot;
import org.tfocs.ops.internal.matrices.DerivedColumns;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Partition;
import org.tfocs.ops.internal.rules.Blockwise;
import org.tfocs.ops.internal.rules.Transform;
import org.tfocs.ops.internal.rules.Transformed;
import org.tfocs.ops.internal.smooth.Isotropic;
import org.tfocs.ops.internal.smooth.Scaled;
import org.tfocs.ops.internal.transforms.FourierCirculant;

/**
 * The catalogue's rules applied to bound kernels, so that a solver's wrappers keep capabilities as
 * they do. Arrays are kept, not copied.
 */
public final class KernelRules {
  private KernelRules() {}

  /** Returns a map that hands out this one kernel, and so serves one thread. */
  public static AffineMap asMap(MapKernel kernel, int inputs, int outputs) {
    return AffineMap.ofKernel(new long[] {inputs}, new long[] {outputs}, shape -> kernel);
  }

  /** Returns x ↦ diag(rows)(A diag(columns)x + b). */
  public static MapKernel scaled(double[] rows, MapKernel kernel, double[] columns) {
    AffineMap map = asMap(kernel, columns.length, rows.length);
    map = Vectors.isAll(columns, 1) ? map : Affine.compose(map, new Diagonal(columns));
    if (!Vectors.isAll(rows, rows[0])) {
      return Affine.compose(new Diagonal(rows), map).kernel();
    }
    return (rows[0] == 1 ? map : Affine.scale(rows[0], map)).kernel();
  }

  /** Returns h(sx), on so many entries. */
  public static ProxKernel stretched(ProxKernel h, double s, int size) {
    return new Transformed(h, Transform.scaling(1, s), size);
  }

  /** Returns h(x − shift). */
  public static ProxKernel translated(ProxKernel h, double[] shift) {
    return new Transformed(h, Transform.translation(Entries.of("the shift", shift)), shift.length);
  }

  /** Returns h(x) + (μ/2)‖x − centre‖², for the centre as it is now. */
  public static ProxKernel plusQuadratic(ProxKernel h, double mu, double[] centre) {
    return new Transformed(
        h, Transform.plusQuadratic(mu, Entries.of("the centre", centre)), centre.length);
  }

  /** Returns Σ hₖ(xₖ) over consecutive blocks of these sizes. Slow proxes are taken in parallel. */
  public static ProxKernel blockwise(List<ProxKernel> kernels, int[] sizes) {
    return kernels.size() == 1
        ? kernels.get(0)
        : new Blockwise(Partition.consecutive(sizes), kernels);
  }

  /** Returns −f, on so many entries. */
  public static SmoothKernel negated(SmoothKernel f, int size) {
    return Scaled.of(-1, f, size);
  }

  /**
   * Returns the periodic convolutions of arrays of this shape, as matrices that a solver can
   * invert.
   */
  public static Circulant circulant(long[] shape) {
    return new FourierCirculant(shape);
  }

  /** Returns x ↦ (⟨c, x⟩). */
  public static MapKernel row(double[] c) {
    return new Dot(c);
  }

  /** Returns the function ⟨c, x⟩. */
  public static SmoothKernel linear(double[] c) {
    return new Isotropic(0, c, 0);
  }

  /** Returns the columns of [A₁; A₂; …], whose blocks have these heights. */
  public static Columns stacked(List<Columns> blocks, int[] heights) {
    return DerivedColumns.stacked(blocks, heights);
  }

  /** Returns the columns of [A₁ A₂ …], whose blocks have these widths. */
  public static Columns sideBySide(List<Columns> blocks, int[] widths) {
    return DerivedColumns.sideBySide(blocks, widths);
  }
}
