package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Columns;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.Blocking;

/**
 * Chooses the next working set from the full gradient: the worst violators join, at most doubling
 * the blocks in use, and idle blocks leave. A block leaves at most once, so the set settles.
 */
final class WorkingSetSelector {
  /** Blocks that would move under a gradient this many times larger join if there is room. */
  private static final double NEAR = 1.15;

  /** Blocks that would not move under a gradient this many times larger are idle. */
  private static final double FAR = 1.3;

  /** Scores are told apart in 128 steps to a factor of two, down to a 256th of the highest. */
  private static final int RANKS = 1024;

  private static final int[] NONE = {};

  private final ProxKernel prox;
  private final Blocking units;
  private final Columns columns;
  private final Iterate point;

  /** Whether the work on a dense set goes into products with one vector, which are quick. */
  private final boolean byProducts;

  private final boolean[] hasLeft;
  private final double[] moved;

  /** The same array as {@link #moved} where blocks are entries. */
  private final double[] scores;

  /** The blocks outside the set that scored last time, at its start. */
  private final int[] scoring;

  private int scored;

  /** Where a step under the {@link #FAR} gradient leads, if h does not split into entries. */
  private final double[] far;

  private final @Nullable Separable byEntry;

  private double step;
  private double outside;

  /** A new set, with the largest violation that it leaves out and how many violators joined. */
  record Choice(WorkingSet set, double leftOut, int joined) {}

  WorkingSetSelector(
      ProxKernel prox, Blocking units, Columns columns, Iterate point, boolean byProducts) {
    this.byProducts = byProducts;
    this.prox = prox;
    this.units = units;
    this.columns = columns;
    this.point = point;
    hasLeft = new boolean[units.blocks()];
    moved = new double[point.x.length];
    scores = units.isEntrywise() ? moved : new double[units.blocks()];
    scoring = new int[units.blocks()];
    byEntry = prox.separable().orElse(null);
    far = new double[byEntry == null ? point.x.length : 0];
  }

  /** Returns the set with every block at which x differs from the point of rest. */
  WorkingSet covering(WorkingSet set, double[] rest) {
    score(rest, 1, set.blocks, NONE);
    int[] missing = Arrays.copyOf(scoring, scored);
    return missing.length == 0
        ? set
        : set.with(IntStream.range(0, set.blocks.length).toArray(), missing, units, columns);
  }

  /** Scores every block by a prox step of this length, and returns the largest violation. */
  double survey(WorkingSet set, double stepLength) {
    step = stepLength;
    double inside = score(stepFrom(1, moved), 1 / step, set.blocks, NONE);
    outside = 0;
    for (int k = 0; k < scored; k++) {
      outside = scores[scoring[k]] <= outside ? outside : scores[scoring[k]];
    }
    return Math.max(inside, outside);
  }

  private double[] stepFrom(double reach, double[] out) {
    Vectors.addScaled(point.x, -step * reach, point.gradient, out);
    prox.prox(out, step, out);
    return out;
  }

  /** Returns whether a member moves under the {@link #FAR} gradient. */
  private boolean isBusy(WorkingSet set, int member) {
    for (int at = set.starts[member]; at < set.starts[member + 1]; at++) {
      int j = set.entries[at];
      double reached =
          byEntry == null
              ? far[j]
              : byEntry.prox(j, point.x[j] - step * FAR * point.gradient[j], step);
      if (reached != point.x[j]) {
        return true;
      }
    }
    return false;
  }

  /**
   * Scores each block by a multiple of its distance from another point, and lists those that score
   * and are in neither list. Returns the highest score among the members.
   */
  private double score(double[] other, double factor, int[] members, int[] excluded) {
    double[] x = point.x;
    if (units.isEntrywise()) {
      for (int b = 0; b < scores.length; b++) {
        scores[b] = factor * Math.abs(other[b] - x[b]);
      }
    } else {
      for (int b = 0; b < scores.length; b++) {
        double sum = 0;
        for (int k = 0; k < units.size(b); k++) {
          double change = factor * (other[units.entry(b, k)] - x[units.entry(b, k)]);
          sum += change * change;
        }
        scores[b] = Math.sqrt(sum);
      }
    }
    double inside = 0;
    for (int b : members) {
      inside = Math.max(inside, scores[b]);
      scores[b] = 0;
    }
    for (int b : excluded) {
      scores[b] = 0;
    }
    int count = 0;
    for (int b = 0; b < scores.length; b++) {
      scoring[count] = b;
      // Without a branch, which would be mispredicted often: any nonzero score has some bit set.
      count += Long.signum(Double.doubleToRawLongBits(scores[b])) & 1;
    }
    scored = count;
    return inside;
  }

  /** Returns the largest violation outside the set that was last surveyed. */
  double outside() {
    return outside;
  }

  /** Returns the next set after a survey, ignoring negligible violations. */
  Choice next(WorkingSet set, double negligible) {
    if (outside <= negligible) {
      return new Choice(set, 0, 0);
    }
    int count = 0;
    int[] violators = new int[scored];
    for (int k = 0; k < scored; k++) {
      violators[count] = scoring[k];
      count += scores[scoring[k]] > negligible ? 1 : 0;
    }
    violators = Arrays.copyOf(violators, count);
    if (byEntry == null) {
      stepFrom(FAR, far);
    }
    int[] busy = IntStream.range(0, set.blocks.length).filter(i -> isBusy(set, i)).toArray();
    int room = room(busy.length);
    double leftOut = violators.length > room ? bringLargestForward(violators, room) : 0;
    int[] joining =
        violators.length >= room
            ? Arrays.copyOf(violators, room)
            : withNearViolators(set, violators, room);
    Arrays.sort(joining);
    WorkingSet next = set.with(staying(set, busy), joining, units, columns);
    outside = 0;
    return new Choice(next, leftOut, Math.min(room, violators.length));
  }

  /**
   * Returns how many blocks may join. At least as many do as make the work on them match the passes
   * over A that a round costs: about 4√n columns if it goes into their Gram matrix, which is
   * quadratic, and a fixed share if it goes into sweeps.
   */
  private int room(int busy) {
    int size = point.x.length;
    double entries = Math.max(4 * Math.sqrt(size), size / (byProducts ? 8.0 : 128.0));
    double least = Math.min(entries, Math.max(16, point.image.length)) * scores.length / size;
    return Math.max(busy, (int) Math.ceil(least));
  }

  private int[] staying(WorkingSet set, int[] busy) {
    int members = set.blocks.length;
    if (4 * (members - busy.length) < members) {
      return IntStream.range(0, members).toArray();
    }
    int[] staying = new int[members];
    int count = 0;
    for (int i = 0, next = 0; i < members; i++) {
      boolean isBusy = next < busy.length && busy[next] == i;
      next += isBusy ? 1 : 0;
      if (isBusy || hasLeft[set.blocks[i]]) {
        staying[count++] = i;
      } else {
        hasLeft[set.blocks[i]] = true;
      }
    }
    return Arrays.copyOf(staying, count);
  }

  private int[] withNearViolators(WorkingSet set, int[] violators, int room) {
    score(stepFrom(NEAR, moved), 1 / step, set.blocks, violators);
    int[] near = Arrays.copyOf(scoring, scored);
    int taken = Math.min(near.length, room - violators.length);
    if (taken < near.length) {
      bringLargestForward(near, taken);
    }
    int[] joining = Arrays.copyOf(violators, violators.length + taken);
    System.arraycopy(near, 0, joining, violators.length, taken);
    return joining;
  }

  /**
   * Puts the {@code count} highest scores first, to within a hundredth, and returns the highest of
   * the others. It is a counting sort on the leading bits, which a positive double orders like a
   * long.
   */
  private double bringLargestForward(int[] blocks, int count) {
    long top = 0;
    for (int b : blocks) {
      top = Math.max(top, Double.doubleToRawLongBits(scores[b]));
    }
    int[] next = new int[RANKS + 1];
    for (int b : blocks) {
      next[rank(top, b) + 1]++;
    }
    for (int rank = 0; rank < RANKS; rank++) {
      next[rank + 1] += next[rank];
    }
    for (int b : blocks.clone()) {
      blocks[next[rank(top, b)]++] = b;
    }
    return scores[blocks[count]];
  }

  private int rank(long top, int b) {
    return (int) Math.min(RANKS - 1, (top - Double.doubleToRawLongBits(scores[b])) >>> 45);
  }
}
