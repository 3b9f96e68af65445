package org.tfocs.ops.internal.matrices;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Compressed lines: line i has {@code values[k]} at position {@code indices[k]}, for k from {@code
 * starts[i]} up to {@code starts[i + 1]}. Within a line no position is repeated.
 */
final class SparseStorage implements Serializable {
  private static final long serialVersionUID = 1L;

  final int count;
  final int length;
  final int[] starts;
  final int[] indices;
  final double[] values;

  /** Takes over arrays in which no line repeats a position. */
  SparseStorage(int length, int[] starts, int[] indices, double[] values) {
    this.count = starts.length - 1;
    this.length = length;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /** Takes over arrays with valid positions, and adds up the repeats within each line. */
  static SparseStorage merging(int length, int[] starts, int[] indices, double[] values) {
    int[] slot = new int[length];
    Arrays.fill(slot, -1);
    int kept = 0;
    for (int line = 0, k = 0; line + 1 < starts.length; line++) {
      starts[line] = kept;
      for (; k < starts[line + 1]; k++) {
        int index = indices[k];
        if (slot[index] >= starts[line]) {
          values[slot[index]] += values[k];
        } else {
          slot[index] = kept;
          indices[kept] = index;
          values[kept++] = values[k];
        }
      }
    }
    starts[starts.length - 1] = kept;
    return new SparseStorage(length, starts, indices, values);
  }

  int entries() {
    return starts[count];
  }

  /** Returns the first line of one of several runs of lines with about equally many entries. */
  int firstLine(int part, int parts) {
    if (part == 0 || part == parts) {
      return part == 0 ? 0 : count;
    }
    int found = Arrays.binarySearch(starts, (int) ((long) entries() * part / parts));
    return found >= 0 ? found : -found - 1;
  }
}
