package org.tfocs.ops.internal.smooth;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.HessianBlocks;
import org.tfocs.ops.internal.linalg.ColumnLoops;
import org.tfocs.ops.internal.linalg.HeapProducts;
import org.tfocs.ops.internal.linalg.ParallelLoop;

/**
 * The Hessian of −log det at S on some entries: D ↦ WDW with W = S⁻¹, of D's symmetric part. The
 * whole Hessian's inverse is D ↦ SDS, and its block on the same entries is the preconditioner.
 */
final class LogDetBlock implements HessianBlocks.Block {
  /** A multiply-add in a loop costs about as much as this many in a product of matrices. */
  private static final int LOOP_COST = 3;

  /** One through an index costs about as much as this many in a loop. */
  private static final int INDEXED_COST = 5;

  /** The rows in one part of a parallel loop: a cache line of a column. */
  private static final int PART = 8;

  private final int order;

  /** Where each row of D's pattern starts, where it passes the diagonal, and its columns. */
  private final int[] starts;

  private final int[] belowEnds;
  private final int[] partners;

  /** For each entry of that pattern, the place of whichever of it and its mirror image is lower. */
  private final int[] lower;

  /** The same place for each of the block's entries, and the share of it that the entry gives. */
  private final int[] places;

  private final double[] shares;
  private final double[] values;
  private final double[] results;
  private final double[][] half;

  /** A column for each part. */
  private final double[][] scratch;

  private final Sandwich hessian;
  private final Sandwich inverse;

  /** Takes the rows of S and of W, and scratch of the same size. */
  LogDetBlock(double[][] point, double[][] inverse, double[][] half, int[] entries) {
    this.order = point.length;
    this.half = half;
    scratch = new double[1 + (order - 1) / PART][order];
    BitSet present = new BitSet();
    for (int entry : entries) {
      present.set(entry);
      present.set(mirror(entry));
    }
    int[] pattern = present.stream().toArray();
    starts = new int[order + 1];
    belowEnds = new int[order];
    Arrays.setAll(starts, i -> firstFrom(pattern, i * order));
    Arrays.setAll(belowEnds, i -> firstFrom(pattern, i * order + i + 1));
    partners = Arrays.stream(pattern).map(entry -> entry % order).toArray();
    lower = new int[pattern.length];
    // By symmetry, the entries above the diagonal in a row come up in order as the later rows are
    // read.
    int[] above = belowEnds.clone();
    for (int i = 0; i < order; i++) {
      for (int at = starts[i]; at < belowEnds[i]; at++) {
        lower[at] = at;
        if (partners[at] < i) {
          lower[above[partners[at]]++] = at;
        }
      }
    }
    places = new int[entries.length];
    for (int k = 0, at = 0; k < entries.length; at++) {
      if (pattern[at] == entries[k]) {
        places[k++] = lower[at];
      }
    }
    shares =
        Arrays.stream(entries).mapToDouble(entry -> entry == mirror(entry) ? 1 : 0.5).toArray();
    values = new double[pattern.length];
    results = new double[pattern.length];
    this.hessian = new Sandwich(inverse);
    this.inverse = new Sandwich(point);
  }

  private int mirror(int entry) {
    return entry % order * order + entry / order;
  }

  private static int firstFrom(int[] sorted, int least) {
    int found = Arrays.binarySearch(sorted, least);
    return found >= 0 ? found : -found - 1;
  }

  @Override
  public void times(double[] d, double[] out) {
    hessian.apply(d, out);
  }

  @Override
  public void precondition(double[] r, double[] out) {
    inverse.apply(r, out);
  }

  /** D ↦ MDM on the pattern, for a symmetric M. */
  private final class Sandwich {
    private final double[][] rows;

    /** Whether M is sparse, as S commonly is, though its inverse is not. */
    private final boolean isSparse;

    private final Column[] columns;

    /** The column of M that each entry of the pattern meets. */
    private final Column[] met;

    /** The multiply-adds of a product by loops. */
    private final double work;

    private final ParallelLoop multiplying = new ParallelLoop(this::multiplyRows);
    private final ParallelLoop sampling = new ParallelLoop(this::sampleRows);

    Sandwich(double[][] rows) {
      this.rows = rows;
      Column[] compressed = new Column[order];
      long most = (long) order * order / INDEXED_COST;
      long stored = 0;
      int[] nonzeros = new int[order];
      for (int i = 0; i < order && stored <= most; i++) {
        compressed[i] = compress(rows[i], nonzeros);
        stored += compressed[i].values().length;
      }
      isSparse = stored <= most;
      columns =
          isSparse ? compressed : Arrays.stream(rows).map(Column::dense).toArray(Column[]::new);
      met = Arrays.stream(partners).mapToObj(j -> columns[j]).toArray(Column[]::new);
      work = 1.5 * partners.length * (isSparse ? (double) INDEXED_COST * stored / order : order);
    }

    void apply(double[] d, double[] out) {
      Arrays.fill(results, 0);
      for (int k = 0; k < d.length; k++) {
        results[places[k]] += shares[k] * d[k];
      }
      for (int at = 0; at < values.length; at++) {
        values[at] = results[lower[at]];
      }
      if (LOOP_COST * work > 2 * Math.pow(order, 3)) {
        byMatrices();
      } else {
        int parts = scratch.length;
        int threads = ParallelLoop.threadsFor((long) work);
        if (!isSparse) {
          multiplying.run(parts, threads);
        }
        sampling.run(parts, threads);
      }
      for (int k = 0; k < d.length; k++) {
        out[k] = results[places[k]];
      }
    }

    /** Forms some rows of DM, each from a row of M for each entry of D. */
    private void multiplyRows(int part) {
      for (int i = PART * part; i < Math.min(order, PART * (part + 1)); i++) {
        Arrays.fill(half[i], 0);
        ColumnLoops.addEach(met, values, starts[i], starts[i + 1], half[i]);
      }
    }

    /** Takes each wanted entry of M(DM) in some rows as one inner product. */
    private void sampleRows(int part) {
      double[] column = scratch[part];
      for (int i = PART * part; i < Math.min(order, PART * (part + 1)); i++) {
        if (isSparse) {
          multiplyColumn(columns[i], column);
        } else {
          for (int k = 0; k < order; k++) {
            column[k] = half[k][i];
          }
        }
        ColumnLoops.dotEach(met, starts[i], belowEnds[i], column, results);
      }
    }

    /** Writes D times a sparse column. */
    private void multiplyColumn(Column sparse, double[] out) {
      int[] nonzeros = Objects.requireNonNull(sparse.rows());
      Arrays.fill(out, 0);
      for (int k = 0; k < nonzeros.length; k++) {
        double factor = sparse.values()[k];
        for (int at = starts[nonzeros[k]], end = starts[nonzeros[k] + 1]; at < end; at++) {
          out[partners[at]] += factor * values[at];
        }
      }
    }

    private void byMatrices() {
      double[] flat = new double[order * order];
      double[] inner = new double[order * order];
      for (int i = 0; i < order; i++) {
        System.arraycopy(rows[i], 0, flat, i * order, order);
        for (int at = starts[i]; at < starts[i + 1]; at++) {
          inner[i * order + partners[at]] = values[at];
        }
      }
      HeapProducts.multiply(false, false, order, order, order, inner, flat, inner);
      HeapProducts.multiply(false, false, order, order, order, flat, inner, inner);
      for (int i = 0; i < order; i++) {
        for (int at = starts[i]; at < belowEnds[i]; at++) {
          results[at] = inner[i * order + partners[at]];
        }
      }
    }
  }

  private static Column compress(double[] row, int[] nonzeros) {
    int count = 0;
    for (int j = 0; j < row.length; j++) {
      if (row[j] != 0) {
        nonzeros[count++] = j;
      }
    }
    double[] entries = new double[count];
    Arrays.setAll(entries, k -> row[nonzeros[k]]);
    return Column.sparse(Arrays.copyOf(nonzeros, count), entries, 0);
  }
}
