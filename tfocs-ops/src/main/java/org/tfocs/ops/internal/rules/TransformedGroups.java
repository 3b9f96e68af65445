package org.tfocs.ops.internal.rules;

import java.util.Arrays;
import org.tfocs.api.GroupSeparable;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.Lengths;
import org.tfocs.ops.internal.prox.Rounding;

/** A sum over groups under a {@link Transform}, group by group. */
final class TransformedGroups implements GroupSeparable {
  private final GroupSeparable inner;
  private final Transform transform;
  private final double relativeReach;
  private final int[][] groups;
  private final double[] argument;

  TransformedGroups(GroupSeparable inner, Transform transform, double relativeReach) {
    this.inner = inner;
    this.transform = transform;
    this.relativeReach = relativeReach;
    this.groups = inner.groups();
    this.argument = new double[Arrays.stream(groups).mapToInt(g -> g.length).max().orElse(0)];
  }

  @Override
  public int[][] groups() {
    return groups;
  }

  @Override
  public double value(int group, double[] x) {
    int[] members = groups[group];
    double added = 0;
    for (int k = 0; k < members.length; k++) {
      argument[k] = transform.inward(members[k], x[k]);
      added += transform.added(members[k], x[k]);
    }
    double value = inner.value(group, argument);
    if (value == Double.POSITIVE_INFINITY) {
      double reach = relativeReach * Lengths.ofFirst(members.length, x);
      value = Rounding.valueNear(part(group), Arrays.copyOf(argument, members.length), reach);
    }
    return transform.weighted(value) + added;
  }

  private ProxKernel part(int group) {
    return new ProxKernel() {
      @Override
      public double value(double[] x) {
        return inner.value(group, x);
      }

      @Override
      public void prox(double[] v, double step, double[] out) {
        Vectors.copy(v, out);
        inner.prox(group, out, step);
      }
    };
  }

  @Override
  public void prox(int group, double[] v, double step) {
    int[] members = groups[group];
    for (int k = 0; k < members.length; k++) {
      v[k] = transform.proxOfAdded(members[k], v[k], step);
      argument[k] = transform.inward(members[k], v[k]);
    }
    inner.prox(group, argument, transform.innerStep(step));
    for (int k = 0; k < members.length; k++) {
      if (argument[k] != transform.inward(members[k], v[k])) {
        v[k] = transform.outward(members[k], argument[k]);
      }
    }
  }
}
