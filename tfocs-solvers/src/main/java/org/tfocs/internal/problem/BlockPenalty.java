package org.tfocs.internal.problem;

import java.util.Arrays;
import java.util.Optional;
import org.tfocs.api.GroupSeparable;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.api.internal.Vectors;

/** h(x) = Σ h_b(x_b), whose blocks are single entries, groups, or all of x. */
public sealed interface BlockPenalty extends Blocking {
  /** Returns the blocks of a prox kernel on this many entries, if it is convex and has several. */
  static Optional<BlockPenalty> of(ProxKernel kernel, int size) {
    return Optional.of(finest(kernel, size))
        .filter(
            blocks ->
                kernel.isConvex()
                    && kernel.hasValue()
                    && (blocks.isEntrywise() || blocks.blocks() > 1));
  }

  /** Returns the smallest blocks into which any prox kernel on this many entries splits. */
  static BlockPenalty finest(ProxKernel kernel, int size) {
    return kernel
        .separable()
        .<BlockPenalty>map(entries -> new OfEntries(entries, size, kernel.isConvex()))
        .or(() -> kernel.groupSeparable().map(groups -> new OfGroups(groups, groups.groups())))
        .orElseGet(() -> new Whole(kernel, size));
  }

  int largestSize();

  /** Returns false if the blocks are entries whose functions are not convex. */
  default boolean isConvex() {
    return true;
  }

  /** Returns h_b of the start of {@code x}. */
  double value(int block, double[] x);

  /** Replaces the start of {@code v} with its prox under h_b. */
  void prox(int block, double[] v, double step);

  Optional<PiecewiseQuadratic> pieces();

  /** Returns the norm of a block's entries of a full-length vector. */
  default double norm(int block, double[] x) {
    return isEntrywise() ? Math.abs(x[block]) : Vectors.norm(gather(block, x));
  }

  /** Returns a block's entries of a full-length vector, in a new array. */
  default double[] gather(int block, double[] x) {
    double[] part = new double[size(block)];
    for (int k = 0; k < part.length; k++) {
      part[k] = x[entry(block, k)];
    }
    return part;
  }

  /** One block for each entry. */
  record OfEntries(Separable terms, int blocks, boolean isConvex) implements BlockPenalty {
    @Override
    public int size(int block) {
      return 1;
    }

    @Override
    public int largestSize() {
      return 1;
    }

    @Override
    public boolean isEntrywise() {
      return true;
    }

    @Override
    public int entry(int block, int k) {
      return block;
    }

    @Override
    public double value(int block, double[] x) {
      return terms.value(block, x[0]);
    }

    @Override
    public void prox(int block, double[] v, double step) {
      v[0] = terms.prox(block, v[0], step);
    }

    @Override
    public Optional<PiecewiseQuadratic> pieces() {
      return terms.pieces();
    }
  }

  /** One block for each group. */
  final class OfGroups implements BlockPenalty {
    private final GroupSeparable terms;
    private final int[][] groups;
    private final int largestSize;

    OfGroups(GroupSeparable terms, int[][] groups) {
      this.terms = terms;
      this.groups = groups;
      largestSize = Arrays.stream(groups).mapToInt(group -> group.length).max().orElse(0);
    }

    @Override
    public int blocks() {
      return groups.length;
    }

    @Override
    public int size(int block) {
      return groups[block].length;
    }

    @Override
    public int largestSize() {
      return largestSize;
    }

    @Override
    public int entry(int block, int k) {
      return groups[block][k];
    }

    @Override
    public double value(int block, double[] x) {
      return terms.value(block, x);
    }

    @Override
    public void prox(int block, double[] v, double step) {
      terms.prox(block, v, step);
    }

    @Override
    public Optional<PiecewiseQuadratic> pieces() {
      return Optional.empty();
    }
  }

  /** One block, which takes arrays of exactly its size. */
  record Whole(ProxKernel kernel, int largestSize) implements BlockPenalty {
    @Override
    public int blocks() {
      return 1;
    }

    @Override
    public int size(int block) {
      return largestSize;
    }

    @Override
    public int entry(int block, int k) {
      return k;
    }

    @Override
    public double value(int block, double[] x) {
      return kernel.value(x);
    }

    @Override
    public void prox(int block, double[] v, double step) {
      kernel.prox(v, step, v);
    }

    @Override
    public Optional<PiecewiseQuadratic> pieces() {
      return Optional.empty();
    }
  }
}
