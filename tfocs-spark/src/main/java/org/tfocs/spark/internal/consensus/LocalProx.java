package org.tfocs.spark.internal.consensus;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.tfocs.ops.Loss;
import org.tfocs.spark.internal.blocks.Block;

/** v ↦ argmin f(x) + ½‖x − v‖²_R, for the loss f on one partition and a fixed diagonal R. */
interface LocalProx extends Serializable {
  /**
   * Returns the minimizer, given the partition's blocks.
   *
   * @param guess where an iterative solve starts, and {@code tolerance} where it ends
   */
  double[] apply(Loss loss, Iterator<Block> blocks, double[] v, double[] guess, double tolerance);

  /**
   * Factors the smaller of the two Gram matrices if f is quadratic and that fits; else iterates.
   */
  static LocalProx of(Loss loss, boolean quadratic, Iterator<Block> source, double[] ridge) {
    Optional<LocalProx> factored = Optional.empty();
    if (quadratic && source.hasNext()) {
      // A triangle, a square and LAPACK's copy of it may take half the heap.
      double largest = Math.min(20_000, Math.sqrt(Runtime.getRuntime().maxMemory() / 48.0));
      List<Block> first = new ArrayList<>();
      int rows = 0;
      while (source.hasNext() && rows < ridge.length && rows <= largest) {
        first.add(source.next());
        rows += first.get(first.size() - 1).rows();
      }
      if (rows < ridge.length && rows <= largest) {
        factored = WideProx.of(loss, first, rows, ridge);
      } else if (ridge.length <= largest) {
        factored = TallProx.of(loss, List.of(first.iterator(), source), ridge);
      }
    }
    return factored.orElseGet(() -> new IterativeProx(ridge));
  }

  /** Returns the blocks, for a prox that reads them more than once. */
  static List<Block> held(Iterator<Block> blocks) {
    List<Block> held = new ArrayList<>();
    blocks.forEachRemaining(held::add);
    return held;
  }
}
