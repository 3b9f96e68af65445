package org.tfocs.ops.internal.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.tfocs.api.Columns;

/**
 * The columns of X ↦ AX for a row-major X with {@code width} columns, which is A ⊗ I on the flat
 * entries. A solver that knows this can work on A itself, with matrix products.
 *
 * @param base the columns of A
 * @param rows the rows of A
 */
public record RepeatedColumns(Columns base, int rows, int columns, int width) implements Columns {
  /** Returns some columns in this form, if they have it. */
  public static Optional<RepeatedColumns> of(Columns columns) {
    return columns instanceof RepeatedColumns repeated ? Optional.of(repeated) : Optional.empty();
  }

  /** Column (j, k) is A's column j in the rows of output k, and 0 elsewhere. */
  @Override
  public Column[] read(int[] which) {
    int[] needed = Arrays.stream(which).map(j -> j / width).distinct().sorted().toArray();
    Column[] own = base.read(needed);
    Column[] spread = new Column[which.length];
    for (int at = 0; at < which.length; at++) {
      Column column = own[Arrays.binarySearch(needed, which[at] / width)];
      int[] stored = column.background() == 0 ? column.rows() : null;
      double[] values = (stored == null ? column.toDense(rows) : column.values()).clone();
      int[] places = new int[values.length];
      for (int i = 0; i < places.length; i++) {
        places[i] = (stored == null ? i : stored[i]) * width + which[at] % width;
      }
      spread[at] = Column.sparse(places, values, 0);
    }
    return spread;
  }

  @Override
  public Optional<Columns> ofTranspose() {
    return base.ofTranspose()
        .map(transpose -> new RepeatedColumns(transpose, columns, rows, width));
  }
}
