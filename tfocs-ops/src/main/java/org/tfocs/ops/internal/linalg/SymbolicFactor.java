package org.tfocs.ops.internal.linalg;

import java.util.Optional;
import java.util.function.IntPredicate;
import org.tfocs.api.internal.Checkpoint;

/**
 * Where the entries of a sparse LDLᵀ will be: the order of elimination, the elimination tree, and
 * the length of each column of L. All but {@link #order} count in that order.
 */
final class SymbolicFactor {
  private static final int NONE = -1;

  /** The widest panel. Within one the work is in plain loops, and between them in BLAS. */
  static final int WIDEST = 96;

  /** The node that each pivot is. */
  final int[] order;

  /** The inverse of the order. */
  final int[] position;

  /** Where each column of L starts, without its diagonal. */
  final int[] starts;

  /** Each column's parent in the tree, which comes after it, or a negative number at a root. */
  final int[] parent;

  private int[] edgeStarts;
  private int[] edges;

  private SymbolicFactor(int[] edgeStarts, int[] edges, int[] order) {
    this.edgeStarts = edgeStarts;
    this.edges = edges;
    this.order = order;
    this.position = new int[order.length];
    this.parent = new int[order.length];
    this.starts = new int[order.length + 1];
    growTree();
    postorder();
    growTree();
  }

  /** Analyses one triangle of a symmetric matrix, unless L has more than so many entries. */
  static Optional<SymbolicFactor> of(
      CompressedColumns triangle, IntPredicate goesFirst, double mostEntries) {
    int size = triangle.columns();
    int[] rows = triangle.indices();
    int[] edgeStarts = new int[size + 1];
    for (int j = 0; j < size; j++) {
      for (int k = triangle.starts()[j]; k < triangle.starts()[j + 1]; k++) {
        if (rows[k] != j) {
          edgeStarts[j + 1]++;
          edgeStarts[rows[k] + 1]++;
        }
      }
    }
    for (int j = 0; j < size; j++) {
      edgeStarts[j + 1] += edgeStarts[j];
    }
    int[] next = edgeStarts.clone();
    int[] edges = new int[edgeStarts[size]];
    for (int j = 0; j < size; j++) {
      for (int k = triangle.starts()[j]; k < triangle.starts()[j + 1]; k++) {
        if (rows[k] != j) {
          edges[next[j]++] = rows[k];
          edges[next[rows[k]]++] = j;
        }
      }
    }
    return MinimumDegree.order(edgeStarts, edges, goesFirst, mostEntries)
        .map(order -> new SymbolicFactor(edgeStarts, edges, order))
        .filter(factor -> factor.count(mostEntries));
  }

  /** Finds each column's first row under the diagonal, by Liu's method with path compression. */
  private void growTree() {
    int[] ancestor = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      position[order[k]] = k;
    }
    for (int k = 0; k < order.length; k++) {
      parent[k] = NONE;
      ancestor[k] = NONE;
      for (int e = edgeStarts[order[k]]; e < edgeStarts[order[k] + 1]; e++) {
        for (int j = position[edges[e]]; j != NONE && j < k; ) {
          int above = ancestor[j];
          ancestor[j] = k;
          if (above == NONE) {
            parent[j] = k;
          }
          j = above;
        }
      }
    }
  }

  /** Makes each subtree consecutive, which changes no fill and brings like columns together. */
  private void postorder() {
    int size = order.length;
    int[] descendants = new int[size];
    for (int k = 0; k < size; k++) {
      if (parent[k] != NONE) {
        descendants[parent[k]] += descendants[k] + 1;
      }
    }
    int[] nodes = order.clone();
    int[] free = new int[size];
    int freeForRoots = size - 1;
    for (int k = size - 1; k >= 0; k--) {
      int place = parent[k] == NONE ? freeForRoots : free[parent[k]];
      if (parent[k] == NONE) {
        freeForRoots -= descendants[k] + 1;
      } else {
        free[parent[k]] -= descendants[k] + 1;
      }
      order[place] = nodes[k];
      free[k] = place - 1;
    }
  }

  private boolean count(double mostEntries) {
    int[] visited = new int[order.length];
    int[] found = new int[order.length];
    double entries = 0;
    for (int k = 0; k < order.length && entries <= mostEntries; k++) {
      int length = row(k, visited, found);
      entries += length;
      for (int c = 0; c < length; c++) {
        starts[found[c] + 1]++;
      }
    }
    for (int k = 0; k < order.length; k++) {
      starts[k + 1] += starts[k];
    }
    return entries <= mostEntries;
  }

  /** Lists the columns of row k of L: those on the paths up the tree from the matrix's own. */
  private int row(int k, int[] visited, int[] found) {
    if (k % 256 == 0) {
      Checkpoint.pass();
    }
    int length = 0;
    for (int e = edgeStarts[order[k]]; e < edgeStarts[order[k] + 1]; e++) {
      for (int j = position[edges[e]]; j < k && visited[j] != k; j = parent[j]) {
        visited[j] = k;
        found[length++] = j;
      }
    }
    return length;
  }

  int length(int column) {
    return starts[column + 1] - starts[column];
  }

  /** Returns the row of each entry of L, in order within a column. It can finish only once. */
  int[] takeRows() {
    int[] rows = new int[starts[order.length]];
    int[] next = starts.clone();
    int[] visited = new int[order.length];
    int[] found = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      for (int c = row(k, visited, found) - 1; c >= 0; c--) {
        rows[next[found[c]]++] = k;
      }
    }
    edgeStarts = new int[0];
    edges = new int[0];
    return rows;
  }

  /**
   * Returns the end of the panel that starts at a column: a path up the tree, or relaxed supernode,
   * whose columns are at least two thirds full in the rows that any of them has.
   */
  int panelEnd(int first) {
    int end = first + 1;
    long filled = length(first);
    while (end - first < WIDEST && parent[end - 1] == end) {
      long width = end + 1L - first;
      filled += length(end);
      if (3 * filled < 2 * (width * length(end) + width * (width - 1) / 2)) {
        break;
      }
      end++;
    }
    return end;
  }
}
