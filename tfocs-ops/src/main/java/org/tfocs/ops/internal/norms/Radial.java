package org.tfocs.ops.internal.norms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import org.tfocs.api.GroupSeparable;
import org.tfocs.api.KernelFactory;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Lengths;
import org.tfocs.ops.internal.prox.Partition;

/** h(x) = Σ φ_g(‖x_g‖₂), whose prox scales each group. Each φ_g has one parameter. */
abstract class Radial implements ConjugateKernel, GroupSeparable {
  final Partition partition;
  final Entries parameters;

  Radial(Partition partition, Entries parameters) {
    this.partition = partition;
    this.parameters = parameters;
  }

  /** Checks a user's groups and their parameters; entries in no group get {@code unlisted}. */
  static <K> KernelFactory<K> over(
      String name,
      Entries parameters,
      int[][] groups,
      double unlisted,
      Constructor<K> constructor) {
    int[][] checked = Partition.checked(groups);
    if (!parameters.nonNegative().isUniform() && parameters.count() != checked.length) {
      throw new IllegalArgumentException(
          "%s has %s entries, but there are %s groups"
              .formatted(name, parameters.count(), checked.length));
    }
    return shape -> {
      Partition partition = Partition.of(checked, Shapes.size(shape));
      double[] all = new double[partition.count()];
      Arrays.setAll(all, g -> g < checked.length ? parameters.get(g) : unlisted);
      return constructor.apply(partition, Entries.of(name, all));
    };
  }

  /** Makes a kernel from groups and a parameter for each. */
  interface Constructor<K> extends BiFunction<Partition, Entries, K>, Serializable {}

  /** Returns φ(norm). */
  abstract double valueAt(double parameter, double norm);

  /** Returns the factor by which the prox scales a group of this norm. */
  abstract double factor(double parameter, double norm, double step);

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int g = 0; g < partition.count(); g++) {
      sum += valueAt(parameters.get(g), partition.norm(g, x));
    }
    return sum;
  }

  @Override
  public double value(int group, double[] x) {
    return valueAt(parameters.get(group), Lengths.ofFirst(partition.length(group), x));
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    for (int g = 0; g < partition.count(); g++) {
      partition.scale(g, factor(parameters.get(g), partition.norm(g, v), step), v, out);
    }
  }

  @Override
  public void prox(int group, double[] v, double step) {
    int length = partition.length(group);
    double factor = factor(parameters.get(group), Lengths.ofFirst(length, v), step);
    for (int k = 0; k < length; k++) {
      v[k] = factor * v[k] + 0.0;
    }
  }

  @Override
  public int[][] groups() {
    return partition.groups();
  }

  @Override
  public Optional<GroupSeparable> groupSeparable() {
    return Optional.of(this);
  }
}
