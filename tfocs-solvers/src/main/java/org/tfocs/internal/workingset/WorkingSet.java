package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tfocs.api.Columns;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.Blocking;

/** The blocks that may move, in the order they joined, and their columns. It never changes. */
final class WorkingSet {
  final ColumnSubmatrix submatrix;

  /** The consecutive entries that share a column, as a row of X does in X ↦ AX. */
  final int width;

  /** The block of each member. */
  final int[] blocks;

  /** Member i holds the positions from {@code starts[i]} up to {@code starts[i + 1]}. */
  final int[] starts;

  /** The entry at each position. */
  final int[] entries;

  /** Whether it has every column in order, so that its Gram matrix is that of A. */
  final boolean isWhole;

  /** Creates the empty set for a map with this many outputs. */
  WorkingSet(int outputs, int width) {
    this(new ColumnSubmatrix(outputs / width), width, new int[0], new int[1], new int[0], false);
  }

  private WorkingSet(
      ColumnSubmatrix submatrix,
      int width,
      int[] blocks,
      int[] starts,
      int[] entries,
      boolean isWhole) {
    this.isWhole = isWhole;
    this.width = width;
    this.submatrix = submatrix;
    this.blocks = blocks;
    this.starts = starts;
    this.entries = entries;
  }

  /** Returns the set of every column, each as a block of its own. */
  static WorkingSet whole(Columns columns, int rows, int size) {
    int[] all = IntStream.range(0, size).toArray();
    return new WorkingSet(
        new ColumnSubmatrix(rows).with(new int[0], all, columns),
        1,
        all,
        IntStream.rangeClosed(0, size).toArray(),
        all,
        true);
  }

  int size() {
    return entries.length;
  }

  /** Returns the set of some of these members, in order, followed by new blocks. */
  WorkingSet with(int[] keptMembers, int[] addedBlocks, Blocking units, Columns columns) {
    int[] nextBlocks = new int[keptMembers.length + addedBlocks.length];
    int[] nextStarts = new int[nextBlocks.length + 1];
    for (int i = 0; i < nextBlocks.length; i++) {
      nextBlocks[i] =
          i < keptMembers.length ? blocks[keptMembers[i]] : addedBlocks[i - keptMembers.length];
      nextStarts[i + 1] = nextStarts[i] + units.size(nextBlocks[i]);
    }
    int[] nextEntries = new int[nextStarts[nextBlocks.length]];
    int[] kept = new int[nextStarts[keptMembers.length]];
    for (int i = 0; i < nextBlocks.length; i++) {
      for (int k = 0, at = nextStarts[i]; at < nextStarts[i + 1]; k++, at++) {
        nextEntries[at] = units.entry(nextBlocks[i], k);
        if (i < keptMembers.length) {
          kept[at] = starts[keptMembers[i]] + k;
        }
      }
    }
    return new WorkingSet(
        submatrix.with(toColumns(kept, 0), toColumns(nextEntries, kept.length), columns),
        width,
        nextBlocks,
        nextStarts,
        nextEntries,
        false);
  }

  /** Returns the column of each run of entries, or of positions, from an index on. */
  private int[] toColumns(int[] indices, int from) {
    int[] columns = new int[(indices.length - from) / width];
    Arrays.setAll(columns, k -> indices[from + k * width] / width);
    return columns;
  }

  /** Returns whether these entries fall into the same blocks under another division. */
  boolean fits(Blocking units) {
    for (int i = 0; i < blocks.length; i++) {
      if (blocks[i] >= units.blocks() || units.size(blocks[i]) != starts[i + 1] - starts[i]) {
        return false;
      }
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        if (units.entry(blocks[i], at - starts[i]) != entries[at]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the set's part of a full-length vector. */
  double[] gather(double[] full) {
    double[] part = new double[entries.length];
    for (int k = 0; k < part.length; k++) {
      part[k] = full[entries[k]];
    }
    return part;
  }

  /** Writes the set's part of a full-length vector. */
  void scatter(double[] part, double[] full) {
    for (int k = 0; k < part.length; k++) {
      full[entries[k]] = part[k];
    }
  }

  /** Returns the penalty of one member at x, which is indexed by position. */
  double value(BlockPenalty penalty, int member, double[] x, double[] scratch) {
    for (int at = starts[member]; at < starts[member + 1]; at++) {
      scratch[at - starts[member]] = x[at];
    }
    return penalty.value(blocks[member], scratch);
  }

  /** Returns the penalty of all members at x. */
  double value(BlockPenalty penalty, double[] x, double[] scratch) {
    double sum = 0;
    for (int member = 0; member < blocks.length; member++) {
      sum += value(penalty, member, x, scratch);
    }
    return sum;
  }
}
