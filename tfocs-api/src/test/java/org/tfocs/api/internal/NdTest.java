package org.tfocs.api.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.memory.conf.WorkspaceConfiguration;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class NdTest {
  private static INDArray table() {
    return Nd4j.createFromArray(new double[][] {{0, 1, 2, 3}, {4, 5, 6, 7}, {8, 9, 10, 11}});
  }

  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "HALF", "INT", "LONG", "UBYTE"})
  void readsEveryOrderAndViewInRowMajorOrder(DataType type) {
    for (char order : new char[] {'c', 'f'}) {
      INDArray a = table().castTo(type).dup(order);
      assertThat(Nd.read("a", a)).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11);
      assertThat(Nd.read("a", a.transpose())).containsExactly(0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11);
      assertThat(Nd.read("a", a.getRow(1))).containsExactly(4, 5, 6, 7);
      assertThat(Nd.read("a", a.getColumn(2))).containsExactly(2, 6, 10);
      assertThat(Nd.read("a", a.get(interval(1, 3), interval(1, 2, 4))))
          .containsExactly(5, 7, 9, 11);
      assertThat(Nd.read("a", a.get(interval(1, 3), all()).getRow(1).get(interval(1, 3))))
          .containsExactly(9, 10);
    }
  }

  @Test
  void writesIntoAViewAndLeavesTheRest() {
    INDArray a = table();
    Nd.write("out", new double[] {-1, -2, -3}, new long[] {3}, a.getColumn(1));
    Nd.write("out", new double[] {20, 21, 22, 23}, new long[] {4, 1}, a.getRow(2));
    assertThat(a.toDoubleMatrix())
        .isDeepEqualTo(new double[][] {{0, -1, 2, 3}, {4, -2, 6, 7}, {20, 21, 22, 23}});
  }

  @Test
  void scalarsGoInAndOut() {
    assertThat(Nd.read("a", Nd4j.scalar(2.5))).containsExactly(2.5);
    assertThat(Nd.create(new double[] {3}).getDouble(0)).isEqualTo(3);
  }

  @Test
  void saysWhereAnEntryIsNotFinite() {
    INDArray a = table().putScalar(2, 1, Double.NaN);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nd.readFinite("A", a))
        .withMessage("A must be finite, but has NaN at [2, 1]");
  }

  @Test
  void refusesAClosedArrayAndItsViews() {
    INDArray a = table();
    INDArray view = a.getRow(1);
    a.close();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nd.read("a", a))
        .withMessageContaining("closed");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nd.read("view", view))
        .withMessageContaining("closed");
  }

  @Test
  void allocatesOutsideTheCallersWorkspaceAndRefusesWhatOutlivedIt() {
    WorkspaceConfiguration configuration =
        WorkspaceConfiguration.builder().initialSize(1 << 16).build();
    INDArray inside;
    INDArray ours;
    try (MemoryWorkspace ignored =
        Nd4j.getWorkspaceManager().getAndActivateWorkspace(configuration, "NdTest")) {
      inside = table().dup();
      ours = Nd.create(Nd.read("inside", inside), 12);
    }
    assertThat(ours.isAttached()).isFalse();
    assertThat(ours.getDouble(11)).isEqualTo(11);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nd.read("inside", inside))
        .withMessageContaining("workspace");
  }
}
