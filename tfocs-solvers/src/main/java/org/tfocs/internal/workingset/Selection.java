package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tfocs.api.Columns;

/**
 * Chooses the next working set from the full gradient: the worst violators join, at most doubling
 * the blocks in use, and idle blocks leave. A block leaves at most once, so the set settles.
 */
final class Selection {
  /** Blocks that would move under a gradient this many times larger join if there is room. */
  private static final double NEAR = 1.15;

  /** Blocks that would not move under a gradient this many times larger are idle. */
  private static final double FAR = 1.3;

  private final Penalty penalty;
  private final Columns columns;
  private final Iterate point;
  private final boolean[] hasLeft;
  private final double[] scores;
  private final double[] block;

  private double step;
  private double outside;

  /** A new set, with the largest violation that it leaves out and how many violators joined. */
  record Choice(WorkingSet set, double leftOut, int joined) {}

  Selection(Penalty penalty, Columns columns, Iterate point) {
    this.penalty = penalty;
    this.columns = columns;
    this.point = point;
    hasLeft = new boolean[penalty.blocks()];
    scores = new double[penalty.blocks()];
    block = new double[penalty.largestSize()];
  }

  /** Returns the set with every block at which x differs from the point of rest. */
  WorkingSet covering(WorkingSet set, double[] rest) {
    for (int b = 0; b < scores.length; b++) {
      scores[b] = 0;
      for (int k = 0; k < penalty.size(b); k++) {
        scores[b] += Math.abs(point.x[penalty.entry(b, k)] - rest[penalty.entry(b, k)]);
      }
    }
    for (int member : set.blocks) {
      scores[member] = -1;
    }
    int[] missing = above(0);
    return missing.length == 0
        ? set
        : set.with(IntStream.range(0, set.blocks.length).toArray(), missing, penalty, columns);
  }

  /** Scores every block by a prox step of this length, and returns the largest violation. */
  double survey(WorkingSet set, double stepLength) {
    step = stepLength;
    for (int b = 0; b < scores.length; b++) {
      scores[b] = violation(b, 1);
    }
    double inside = 0;
    for (int member : set.blocks) {
      inside = Math.max(inside, scores[member]);
      scores[member] = 0;
    }
    outside = Loops.largest(scores);
    for (int member : set.blocks) {
      scores[member] = -1;
    }
    return Math.max(inside, outside);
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
    int[] violators = above(negligible);
    int[] busy =
        IntStream.range(0, set.blocks.length)
            .filter(i -> violation(set.blocks[i], FAR) > 0)
            .toArray();
    int room = room(set, busy.length);
    double leftOut = violators.length > room ? bringLargestForward(violators, room) : 0;
    int[] joining =
        violators.length >= room
            ? Arrays.copyOf(violators, room)
            : withNearViolators(violators, room);
    Arrays.sort(joining);
    WorkingSet next = set.with(staying(set, busy), joining, penalty, columns);
    outside = 0;
    return new Choice(next, leftOut, Math.min(room, violators.length));
  }

  private double violation(int b, double reach) {
    return penalty.violation(b, point.x, point.gradient, reach, step, block);
  }

  /**
   * Returns how many blocks may join. At least as many do as make the work on them match the two
   * passes over A that a round costs: about 4√n dense columns, whose Gram matrix is quadratic, or a
   * fixed share of sparse ones.
   */
  private int room(WorkingSet set, int busy) {
    int size = point.x.length;
    double entries = Math.max(4 * Math.sqrt(size), set.panel.isDense() ? 0 : size / 32.0);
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

  private int[] withNearViolators(int[] violators, int room) {
    for (int b : violators) {
      scores[b] = -1;
    }
    for (int b = 0; b < scores.length; b++) {
      scores[b] = scores[b] < 0 ? -1 : violation(b, NEAR);
    }
    int[] near = above(0);
    int taken = Math.min(near.length, room - violators.length);
    if (taken < near.length) {
      bringLargestForward(near, taken);
    }
    int[] joining = Arrays.copyOf(violators, violators.length + taken);
    System.arraycopy(near, 0, joining, violators.length, taken);
    return joining;
  }

  private int[] above(double threshold) {
    int count = 0;
    for (double score : scores) {
      count += score > threshold ? 1 : 0;
    }
    int[] found = new int[count];
    for (int b = 0, at = 0; at < count; b++) {
      found[at] = b;
      at += scores[b] > threshold ? 1 : 0;
    }
    return found;
  }

  /** Puts the {@code count} highest scores first, by Hoare's selection, and returns the next. */
  private double bringLargestForward(int[] blocks, int count) {
    int low = 0;
    int high = blocks.length - 1;
    while (low < high) {
      double pivot = scores[blocks[(low + high) >>> 1]];
      int i = low;
      int j = high;
      while (i <= j) {
        while (scores[blocks[i]] > pivot) {
          i++;
        }
        while (scores[blocks[j]] < pivot) {
          j--;
        }
        if (i <= j) {
          int swapped = blocks[i];
          blocks[i++] = blocks[j];
          blocks[j--] = swapped;
        }
      }
      if (j < count) {
        low = i;
      }
      if (count < i) {
        high = j;
      }
    }
    return scores[blocks[count]];
  }
}
