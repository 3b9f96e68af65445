package org.tfocs.spark.internal.routes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.Composite;

/**
 * Chooses working sets among the blocks of h. A set costs two passes whatever its size, so it holds
 * the support, and up to as many again of the blocks that are nearest to leaving their rest.
 */
final class ColumnSelector {
  /** A set may take this many entries beyond the support, or as many as the support if more. */
  private static final int GROWTH = 512;

  /** Entries that join for each one that would move: solving for one sets off its neighbours. */
  private static final int SPARES = 4;

  /** A block is a candidate if this multiple of its gradient would move it. */
  private static final double REACH = 4;

  /** The set needs this much room beyond the support to be worth another pass. */
  private static final double HEADROOM = 1.05;

  private final BlockPenalty penalty;
  private final int limit;
  private final double[] rest;
  private final double[] scratch;

  ColumnSelector(BlockPenalty penalty, Composite problem, int limit) {
    this.penalty = penalty;
    this.limit = limit;
    this.rest = new double[problem.size()];
    this.scratch = new double[penalty.largestSize()];
    problem.h().prox(rest, Composite.TINY_STEP, rest);
  }

  /** Returns the point of h's domain that is nearest the origin, not a copy. */
  double[] rest() {
    return rest;
  }

  /** Returns whether h holds all but a few entries at rest, as a ridge penalty does not. */
  boolean favoursFew() {
    double[] faint = Vectors.filled(rest.length, 1e-100);
    int free =
        entries(
            blocks().filter(b -> moves(b, rest, faint, 1) > 0 && moves(b, rest, faint, -1) > 0));
    return free <= Math.min(limit, rest.length) / 2;
  }

  /** Returns whether a set can hold the support of x. */
  boolean covers(double[] x) {
    return HEADROOM * entries(blocks().filter(b -> isInSupport(b, x))) <= limit;
  }

  /** Returns whether a block outside these increasing entries is off its rest, or would move. */
  boolean wantsMore(double[] x, double[] gradient, int[] chosen) {
    return blocks()
        .filter(b -> penalty.size(b) > 0 && Arrays.binarySearch(chosen, penalty.entry(b, 0)) < 0)
        .anyMatch(b -> isInSupport(b, x) || moves(b, x, gradient, 1) > 0);
  }

  /** Returns h on the next set, or nothing if the set would be too large. */
  Optional<Restriction> next(double[] x, double[] gradient) {
    double[] scores = new double[penalty.blocks()];
    int support = 0;
    boolean[] violates = new boolean[scores.length];
    for (int b = 0; b < scores.length; b++) {
      if (isInSupport(b, x)) {
        scores[b] = Double.POSITIVE_INFINITY;
        support += penalty.size(b);
      } else {
        // Blocks that would move come first, by how far; the others by how near they are to it.
        double violation = moves(b, x, gradient, 1);
        violates[b] = violation > 0;
        scores[b] = violates[b] ? violation : -1 / moves(b, x, gradient, REACH);
      }
    }
    int[] ranked =
        blocks()
            .filter(b -> scores[b] > Double.NEGATIVE_INFINITY)
            .boxed()
            .sorted(Comparator.comparingDouble(b -> -scores[b]))
            .mapToInt(Integer::intValue)
            .toArray();
    int first = Arrays.stream(ranked).filter(b -> violates[b]).limit(1).map(penalty::size).sum();
    if (HEADROOM * support + first > limit) {
      return Optional.empty();
    }
    long wanted = GROWTH / 4 + (long) SPARES * entries(blocks().filter(b -> violates[b]));
    long size = Math.min(limit, support + first + Math.min(wanted, Math.max(GROWTH, support)));
    int count = 0;
    for (int taken = 0; count < ranked.length && taken + penalty.size(ranked[count]) <= size; ) {
      taken += penalty.size(ranked[count++]);
    }
    return Optional.of(
        new Restriction(penalty, Arrays.stream(ranked, 0, count).sorted().toArray()));
  }

  private boolean isInSupport(int block, double[] x) {
    for (int k = 0; k < penalty.size(block); k++) {
      if (x[penalty.entry(block, k)] != rest[penalty.entry(block, k)]) {
        return true;
      }
    }
    return false;
  }

  /** Returns ‖x_b − prox(x_b − reach·gradient_b)‖. */
  private double moves(int block, double[] x, double[] gradient, double reach) {
    int size = penalty.size(block);
    for (int k = 0; k < size; k++) {
      scratch[k] = x[penalty.entry(block, k)] - reach * gradient[penalty.entry(block, k)];
    }
    penalty.prox(block, scratch, 1);
    for (int k = 0; k < size; k++) {
      scratch[k] -= x[penalty.entry(block, k)];
    }
    return Math.sqrt(Vectors.dot(scratch, scratch, size));
  }

  private IntStream blocks() {
    return IntStream.range(0, penalty.blocks());
  }

  private int entries(IntStream blocks) {
    return blocks.map(penalty::size).sum();
  }
}
