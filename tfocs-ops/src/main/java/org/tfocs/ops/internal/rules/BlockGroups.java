package org.tfocs.ops.internal.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tfocs.api.GroupSeparable;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.ops.internal.prox.Partition;

/** Blocks as groups, each split as finely as its own function allows. */
final class BlockGroups implements GroupSeparable {
  private final List<Group> all = new ArrayList<>();
  private final int[][] groups;

  BlockGroups(Partition blocks, List<ProxKernel> kernels, double[][] parts) {
    List<int[]> members = new ArrayList<>();
    for (int b = 0; b < blocks.count(); b++) {
      int block = b;
      GroupSeparable split = split(kernels.get(b), parts[b]);
      int[][] own = split.groups();
      for (int g = 0; g < own.length; g++) {
        all.add(new Group(split, g));
        members.add(Arrays.stream(own[g]).map(k -> blocks.member(block, k)).toArray());
      }
    }
    groups = members.toArray(int[][]::new);
  }

  private static GroupSeparable split(ProxKernel kernel, double[] part) {
    return kernel
        .separable()
        .<GroupSeparable>map(entries -> new Singles(entries, part.length))
        .or(kernel::groupSeparable)
        .orElseGet(() -> new Whole(kernel, part));
  }

  @Override
  public int[][] groups() {
    return groups;
  }

  @Override
  public double value(int group, double[] x) {
    return all.get(group).block().value(all.get(group).index(), x);
  }

  @Override
  public void prox(int group, double[] v, double step) {
    all.get(group).block().prox(all.get(group).index(), v, step);
  }

  private record Group(GroupSeparable block, int index) {}

  private record Singles(Separable entries, int size) implements GroupSeparable {
    @Override
    public int[][] groups() {
      return IntStream.range(0, size).mapToObj(i -> new int[] {i}).toArray(int[][]::new);
    }

    @Override
    public double value(int group, double[] x) {
      return entries.value(group, x[0]);
    }

    @Override
    public void prox(int group, double[] v, double step) {
      v[0] = entries.prox(group, v[0], step);
    }
  }

  private static final class Whole implements GroupSeparable {
    private final ProxKernel kernel;
    private final double[] part;

    Whole(ProxKernel kernel, double[] part) {
      this.kernel = kernel;
      this.part = part;
    }

    @Override
    public int[][] groups() {
      return new int[][] {IntStream.range(0, part.length).toArray()};
    }

    @Override
    public double value(int group, double[] x) {
      System.arraycopy(x, 0, part, 0, part.length);
      return kernel.value(part);
    }

    @Override
    public void prox(int group, double[] v, double step) {
      System.arraycopy(v, 0, part, 0, part.length);
      kernel.prox(part, step, part);
      System.arraycopy(part, 0, v, 0, part.length);
    }
  }
}
