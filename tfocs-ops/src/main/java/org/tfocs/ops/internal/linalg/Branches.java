package org.tfocs.ops.internal.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An elimination tree cut into branches that can be factored side by side, and the trunk that needs
 * them all. A branch has the whole subtrees within one stretch of the postorder.
 */
final class Branches {
  /** Each branch takes its own vectors, and the trunk soon outweighs more of them. */
  private static final int MOST = 4;

  /** Longer columns go through BLAS, which has its own threads, so they belong to the trunk. */
  private static final int LONGEST = 512;

  /** What a column costs beside its entries, in entries. */
  private static final int OVERHEAD = 8;

  private static final int TRUNK = -1;

  /** The columns in no branch, in order. */
  final int[] trunk;

  private final int[] owners;
  private final int count;

  /** Cuts a tree for so many threads. With one, or if the cut would not gain, it is one branch. */
  Branches(SymbolicFactor pattern, int threads) {
    owners = new int[pattern.order.length];
    int wanted = Math.min(threads, MOST);
    if (wanted > 1) {
      // The first cut finds most of the trunk, which the second leaves out of its shares.
      cut(pattern, wanted);
      cut(pattern, wanted);
    }
    boolean gains =
        wanted > 1
            && IntStream.range(1, wanted).mapToDouble(branch -> cost(pattern, branch)).sum()
                > (cost(pattern, 0) + cost(pattern, TRUNK)) / 4;
    if (!gains) {
      Arrays.fill(owners, 0);
    }
    count = gains ? wanted : 1;
    trunk = columns(TRUNK);
  }

  int count() {
    return count;
  }

  /** Returns the columns of a branch, in order. */
  int[] columns(int branch) {
    return IntStream.range(0, owners.length).filter(j -> owners[j] == branch).toArray();
  }

  private double cost(SymbolicFactor pattern, int branch) {
    return IntStream.range(0, owners.length)
        .filter(j -> owners[j] == branch)
        .mapToDouble(j -> OVERHEAD + pattern.length(j))
        .sum();
  }

  /** Shares out the cost that is not the trunk's evenly, and finds the trunk for those shares. */
  private void cut(SymbolicFactor pattern, int parts) {
    double total = IntStream.range(0, parts).mapToDouble(branch -> cost(pattern, branch)).sum();
    double before = 0;
    for (int j = 0; j < owners.length; j++) {
      double own = owners[j] == TRUNK ? 0 : OVERHEAD + pattern.length(j);
      owners[j] =
          pattern.length(j) > LONGEST ? TRUNK : Math.min(parts - 1, (int) (parts * before / total));
      before += own;
    }
    for (int j = 0; j < owners.length; j++) {
      int parent = pattern.parent[j];
      if (parent >= 0 && owners[parent] != owners[j]) {
        owners[parent] = TRUNK;
      }
    }
  }
}
