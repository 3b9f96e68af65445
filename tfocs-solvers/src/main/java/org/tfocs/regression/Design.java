package org.tfocs.regression;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.ops.Affine;
import org.tfocs.ops.internal.prox.Partition;

/**
 * The columns as the solver sees them: zⱼ = (xⱼ − centreⱼ) / scaleⱼ, of mean square 1 on average in
 * each group. They are scaled even where the penalty is on the raw coefficients, because that
 * conditions the problem; the penalty then makes up for it through {@link #units}.
 */
final class Design {
  /** Centring inside a product loses the digits by which a mean exceeds its column's spread. */
  private static final double FAR_OFF_CENTRE = 1e4;

  final AffineMap columns;
  final double[] centres;

  /** 0 for a column that takes no part. */
  final double[] scales;

  /** For each group, the coefficient that is penalised over the one that is solved for. */
  final double[] units;

  Design(Settings settings, Partition groups) {
    int count = settings.columns();
    ColumnMoments moments = new ColumnMoments(settings.x, settings.weights);
    centres = settings.intercept ? moments.means : new double[count];
    scales = new double[count];
    units = new double[groups.count()];
    boolean farOff = false;
    for (int group = 0; group < groups.count(); group++) {
      double norm = 0;
      for (int k = 0; k < groups.length(group); k++) {
        int j = groups.member(group, k);
        double size = Math.hypot(moments.deviations[j], moments.means[j] - centres[j]);
        if (size > 0 && Double.isFinite(settings.penaltyFactors[j])) {
          scales[j] = settings.standardize ? moments.deviations[j] : 1;
          norm = Math.hypot(norm, scales[j] > 0 ? size / scales[j] : 0);
          farOff |= Math.abs(centres[j]) > FAR_OFF_CENTRE * size;
        }
      }
      units[group] = norm > 0 ? Math.sqrt(groups.length(group)) / norm : 1;
      for (int k = 0; k < groups.length(group); k++) {
        scales[groups.member(group, k)] /= units[group];
      }
    }
    long[] shape = settings.x.inputShape();
    AffineMap standardized =
        Affine.standardized(settings.x, Nd.create(centres, shape), Nd.create(scales, shape));
    columns =
        farOff && moments.isDense() ? stored(standardized, count, settings.y.length) : standardized;
  }

  /** Returns a copy of a dense map, whose columns are centred exactly as they are read. */
  private static AffineMap stored(AffineMap map, int count, int rows) {
    INDArray transpose = Nd.allocate(count, rows);
    ColumnMoments.forEachColumn(
        map.kernel().columns().orElseThrow(),
        count,
        rows,
        (column, j) ->
            Nd.write("a column", column.toDense(rows), new long[] {rows}, transpose.getRow(j)));
    return Affine.matrix(transpose.transpose());
  }
}
