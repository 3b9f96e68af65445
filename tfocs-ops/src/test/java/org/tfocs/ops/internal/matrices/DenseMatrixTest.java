package org.tfocs.ops.internal.matrices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;
import static org.tfocs.ops.internal.matrices.MatrixContract.check;
import static org.tfocs.ops.internal.matrices.MatrixContract.entries;
import static org.tfocs.ops.internal.matrices.MatrixContract.random;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.ops.internal.linalg.Scratch;

class DenseMatrixTest {
  @ParameterizedTest
  @CsvSource({"1,1", "3,2", "1,200", "200,1", "150,131"})
  void everyLayoutGivesTheSameMap(int m, int n) throws Exception {
    double[][] big = random(2 * m + 1, 2 * n + 1, 1);
    for (char order : new char[] {'c', 'f'}) {
      INDArray whole = Nd4j.createFromArray(big).dup(order);
      INDArray block = whole.get(interval(1, m + 1), interval(1, n + 1));
      double[][] a = entries(m, n, (i, j) -> big[i + 1][j + 1]);
      check(new DenseMatrix(block), a);
      check(new DenseMatrix(block.dup(order)), a);
      check(new DenseMatrix(block.castTo(DataType.FLOAT)), a);
      check(new DenseMatrix(block.castTo(DataType.INT32)), a);
      check(new DenseMatrix(block.transpose()), MatrixContract.transpose(a));
      check(MatrixContract.serialized(new DenseMatrix(block)), a);
      check(
          new DenseMatrix(whole.get(interval(0, 2, 2L * m), interval(0, 2, 2L * n))),
          entries(m, n, (i, j) -> big[2 * i][2 * j]));
      check(
          DenseMatrix.onColumns(block, 2),
          entries(2 * m, 2 * n, (i, j) -> i % 2 == j % 2 ? a[i / 2][j / 2] : 0));
    }
  }

  @Test
  void borrowsAndChecksAtEachBinding() {
    for (char order : new char[] {'c', 'f'}) {
      INDArray a = Nd4j.createFromArray(random(40, 30, 1)).dup(order);
      DenseMatrix map = new DenseMatrix(a.get(all(), interval(2, 20)));
      a.putScalar(7, 5, Double.NEGATIVE_INFINITY);
      assertThatIllegalArgumentException()
          .isThrownBy(map::kernel)
          .withMessageContaining("-Infinity at [7, 3]");
    }
  }

  @Test
  void entriesWhoseSumOverflowsAreStillFinite() {
    double[] out = new double[1];
    new DenseMatrix(Nd4j.createFromArray(new double[][] {{1e308, 1e308}}))
        .kernel()
        .forward(new double[] {1, 0}, out);
    assertThat(out).containsExactly(1e308);
  }

  @Test
  void closedMemoryIsNeverRead() {
    INDArray a = Nd4j.createFromArray(random(40, 30, 1)).dup();
    DenseMatrix map = new DenseMatrix(a.get(interval(1, 39), all()));
    MapKernel kernel = map.kernel();
    a.close();
    assertThatIllegalArgumentException().isThrownBy(map::kernel).withMessageContaining("closed");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> kernel.adjoint(new double[38], new double[30]))
        .withMessageContaining("closed");
  }

  @Test
  void outlivesTheWorkspaceOfItsMatrix() {
    double[][] a = random(20, 10, 1);
    DenseMatrix map;
    try (MemoryWorkspace ignored = Nd4j.getWorkspaceManager().getAndActivateWorkspace("dense")) {
      INDArray attached = Nd4j.createFromArray(a).dup();
      map = new DenseMatrix(attached);
      attached.assign(0);
    }
    check(map, a);
  }

  @Test
  void readsBeyondTwoGigabytes() {
    // Only the pages of the two columns in view are ever touched.
    try (INDArray whole =
        Nd4j.createUninitialized(DataType.DOUBLE, new long[] {300, 1_000_000}, 'c')) {
      double[][] a = random(300, 2, 1);
      INDArray view = whole.get(all(), interval(5, 7));
      view.assign(Nd4j.createFromArray(a));
      check(new DenseMatrix(view), a);
    }
  }

  @Test
  void bindingsLeaveNothingOffTheHeap() {
    DenseMatrix map = new DenseMatrix(Nd4j.createFromArray(random(20, 20, 1)));
    double[] out = new double[20];
    map.kernel();
    Scratch before = Scratch.input(1);
    for (int solve = 0; solve < 1000; solve++) {
      map.kernel().adjoint(random(1, 20, 1)[0], out);
    }
    assertThat(Scratch.input(1)).isSameAs(before);
  }

  @Test
  void arraysOfTheWrongLengthNeverReachNativeCode() {
    INDArray a = Nd4j.createFromArray(random(40, 30, 1));
    for (AffineMap map : List.of(new DenseMatrix(a), DenseMatrix.onColumns(a, 1))) {
      MapKernel kernel = map.kernel();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> kernel.forward(new double[3], new double[40]))
          .withMessageContaining("input must have 30");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> kernel.adjoint(new double[40], new double[99]))
          .withMessageContaining("output must have 30");
    }
  }

  @Test
  void refusesWhatIsNoMatrix() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new DenseMatrix(Nd4j.ones(2, 3, 4)))
        .withMessageContaining("[2, 3, 4]");
  }
}
