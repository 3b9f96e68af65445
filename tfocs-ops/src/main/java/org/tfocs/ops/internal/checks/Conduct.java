package org.tfocs.ops.internal.checks;

import static org.tfocs.ops.internal.checks.Mistake.figure;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;

/** The rules that every operator keeps, whatever it computes, and what all the checks share. */
final class Conduct {
  private static final double REPEATABLE = 1e-9;

  private Conduct() {}

  /** Returns a kernel's result, if it is finite, repeatable and made without touching the input. */
  static double[] result(String name, BiConsumer<double[], double[]> call, double[] in, int size) {
    double[] copy = in.clone();
    double[] first = new double[size];
    double[] second = new double[size];
    double[] third = new double[size];
    Arrays.fill(third, Double.NaN);
    guarded(name, () -> call.accept(copy, first));
    requireUnchanged(name, in, copy);
    if (!Vectors.isFinite(first)) {
      throw new Mistake(name + " returns NaN or an infinite entry for a finite argument");
    }
    call.accept(copy, second);
    if (!alike(first, second, REPEATABLE)) {
      throw new Mistake(name + " keeps state: a second call with the same argument differs");
    }
    call.accept(copy, third);
    if (!alike(first, third, REPEATABLE)) {
      throw new Mistake(name + " depends on the old contents of its output, and must overwrite it");
    }
    return first;
  }

  /** Checks that an {@code INDArray} method leaves its argument as it was. */
  static void keepsArgument(String name, Consumer<INDArray> call, double[] in, long[] shape) {
    INDArray argument = Nd.create(in, shape);
    guarded(name, () -> call.accept(argument));
    requireUnchanged(name, in, Nd.read("the argument", argument));
  }

  /** Makes a call, where the adapters' refusal of a result is the operator's mistake. */
  static void guarded(String name, Runnable call) {
    try {
      call.run();
    } catch (IllegalArgumentException refusal) {
      throw new Mistake(name + " fails: " + refusal.getMessage());
    }
  }

  private static void requireUnchanged(String name, double[] before, double[] after) {
    if (!Arrays.equals(before, after)) {
      throw new Mistake(
          name + " changes its argument, by " + figure(Vectors.distance(before, after)));
    }
  }

  /** Returns whether two arrays agree to this share of their size. */
  static boolean alike(double[] a, double[] b, double tolerance) {
    return Vectors.distance(a, b) <= tolerance * Math.max(Vectors.norm(a), Vectors.norm(b));
  }

  /** Returns "has the wrong sign" or "is s times…" if one array is a multiple of the other. */
  static Optional<String> asMultiple(double[] claimed, double[] right) {
    double factor = Vectors.dot(claimed, right) / Vectors.dot(right, right);
    double[] scaled = new double[right.length];
    Vectors.scale(factor, right, scaled);
    if (!alike(claimed, scaled, 1e-3 * Math.min(1, Math.abs(factor - 1)))) {
      return Optional.empty();
    }
    return Optional.of(
        Math.abs(factor + 1) < 1e-3
            ? "has the wrong sign"
            : "is off by a constant factor: it is " + figure(factor) + " times what it should be");
  }

  /** Returns a vector of norm 1 in a random direction. */
  static double[] direction(RandomGenerator random, int size) {
    double[] direction = new double[size];
    Arrays.setAll(direction, i -> random.nextGaussian());
    Vectors.scale(1 / Vectors.norm(direction), direction, direction);
    return direction;
  }
}
