package org.tfocs.internal.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.ops.Prox;
import org.tfocs.ops.internal.linalg.FloatVectors;

/** Descent in single precision must find a planted minimum to double precision. */
class MixedPrecisionModelTest {
  private static final int COLUMNS = 24;

  private final Random random = new Random(1);
  private final FlopBudget flops = new FlopBudget();
  private final ProxKernel zero = Prox.zero().kernel(new long[] {COLUMNS});
  private final BlockPenalty free = BlockPenalty.of(zero, COLUMNS).orElseThrow();
  private double[][] a;
  private double[] weights;
  private double[] planted;

  private final Columns columns =
      which -> Arrays.stream(which).mapToObj(j -> Column.dense(a[j])).toArray(Column[]::new);

  private void plant(int rows, double matrixScale, double spread, double imageScale) {
    a = new double[COLUMNS][];
    planted = new double[COLUMNS];
    weights = random.doubles(rows, 0.1, 3).toArray();
    for (int j = 0; j < COLUMNS; j++) {
      double scale = matrixScale * Math.pow(spread, j % 3 - 1);
      a[j] = random.doubles(rows, -1, 1.3).map(entry -> entry * scale).toArray();
      planted[j] = random.nextDouble(1, 2) * imageScale / scale;
    }
  }

  /** Minimises ½‖A(x − planted)‖² in the weights' norm, from 0. */
  private void assertFindsPlanted(
      WorkingSet set, BlockPenalty penalty, SinglePrecisionColumns rounded) {
    double[] gradient = new double[set.size()];
    for (int i = 0; i < weights.length; i++) {
      double image = 0;
      for (int j : set.entries) {
        image += a[j][i] * planted[j];
      }
      for (int at = 0; at < gradient.length; at++) {
        gradient[at] -= a[set.entries[at]][i] * weights[i] * image;
      }
    }
    CoordinateDescent descent =
        new CoordinateDescent(
            set, penalty, new MixedPrecisionModel(set.submatrix, rounded, flops), flops);
    double[] x = new double[set.size()];
    descent.restart(x, gradient);
    flops.allow(400 * descent.sweepCost());
    descent.descend(x, new InnerTolerance(0, 0, 0), () -> Double.POSITIVE_INFINITY);
    for (int at = 0; at < x.length; at++) {
      assertThat(x[at] / planted[set.entries[at]]).isCloseTo(1, within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "100, 1, 1, 1",
    "25000, 1, 1, 1",
    "101, 1e-60, 1, 1e-70",
    "101, 1e60, 1, 1e70",
    "101, 1e-20, 1, 1e50",
    "101, 1, 1e30, 1"
  })
  void atAnyScale(int rows, double matrixScale, double spread, double imageScale) {
    plant(rows, matrixScale, spread, imageScale);
    assertFindsPlanted(
        WorkingSet.whole(columns, rows, COLUMNS), free, new SinglePrecisionColumns(weights, flops));
  }

  @Test
  void whileColumnsJoinAndLeave() {
    plant(90, 1, 10, 1);
    SinglePrecisionColumns rounded = new SinglePrecisionColumns(weights, flops);
    WorkingSet set = new WorkingSet(90, 1);
    for (int round = 0; round < 4; round++) {
      int[] kept = IntStream.range(0, set.size()).filter(k -> k % 3 != 1).toArray();
      set = set.with(kept, IntStream.range(6 * round, 6 * round + 6).toArray(), free, columns);
      assertFindsPlanted(set, free, rounded);
    }
  }

  /** Solves on 16 MB of rounded columns, and fails unless it comes near the planted ones. */
  static final class Cramped {
    private Cramped() {}

    public static void main(String[] args) {
      int rows = 4000;
      int size = 1000;
      Random random = new Random(1);
      double[][] a = new double[size][];
      Arrays.setAll(a, j -> random.doubles(rows, -1, 1).toArray());
      double[] image = new double[rows];
      Arrays.setAll(image, i -> Arrays.stream(a).mapToDouble(column -> column[i]).sum());
      double[] gradient = Arrays.stream(a).mapToDouble(c -> -Vectors.dot(c, image)).toArray();
      double[] ones = new double[rows];
      Arrays.fill(ones, 1);
      FlopBudget flops = new FlopBudget();
      flops.allow(1e10);
      double[] x = new double[size];
      new ModelSolver(LossHessian.diagonal(ones), flops)
          .minimize(
              WorkingSet.whole(
                  which ->
                      Arrays.stream(which).mapToObj(j -> Column.dense(a[j])).toArray(Column[]::new),
                  rows,
                  size),
              BlockPenalty.of(Prox.zero().kernel(new long[] {size}), size).orElseThrow(),
              x,
              gradient,
              Vectors.maxAbs(gradient),
              new InnerTolerance(1, 1, 0));
      assertThat(Arrays.stream(x).map(entry -> Math.abs(entry - 1)).max().orElseThrow())
          .isLessThan(0.01);
    }
  }

  @Test
  void withoutRoomOffTheHeap() throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:MaxDirectMemorySize=4m",
                "-cp",
                System.getProperty("java.class.path"),
                Cramped.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  @Test
  void whenAProxTakesTheThreadsMemory() {
    plant(90, 1, 1, 1);
    Separable nested =
        new Separable() {
          @Override
          public double value(int i, double x) {
            return 0;
          }

          @Override
          public double prox(int i, double v, double step) {
            if (random.nextInt(50) == 0) {
              FloatVectors other = new FloatVectors(3000);
              other.claim(1);
              other.put(0, new float[3000]);
            }
            return v;
          }
        };
    assertFindsPlanted(
        WorkingSet.whole(columns, 90, COLUMNS),
        new BlockPenalty.OfEntries(nested, COLUMNS, true),
        new SinglePrecisionColumns(weights, flops));
  }
}
