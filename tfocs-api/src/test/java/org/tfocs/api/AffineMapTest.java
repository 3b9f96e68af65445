package org.tfocs.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class AffineMapTest {
  private static final long[] TWO = {2};
  private static final AffineMap TRIPLE = AffineMap.linear(TWO, TWO, x -> x.mul(3), y -> y.mul(3));

  /** x ↦ 3x + 1e12, with only the abstract methods. */
  private static final class WithOwnOffset implements AffineMap {
    @Override
    public long[] inputShape() {
      return TWO;
    }

    @Override
    public long[] outputShape() {
      return TWO;
    }

    @Override
    public INDArray apply(INDArray x) {
      return x.mul(3).addi(1e12);
    }

    @Override
    public INDArray adjoint(INDArray y) {
      return y.mul(3);
    }
  }

  @Test
  void theLinearPartIsExactAfterAHugeOffset() {
    AffineMap map = TRIPLE.plus(Nd4j.createFromArray(1e20, 0)).minus(Nd4j.createFromArray(0, 2.0));
    INDArray x = Nd4j.createFromArray(0.25, 1);
    assertThat(map.linearPart().apply(x).toDoubleVector()).containsExactly(0.75, 3);
    assertThat(map.offset().toDoubleVector()).containsExactly(1e20, -2);
    assertThat(map.apply(x).toDoubleVector()).containsExactly(1e20, 1);
  }

  @Test
  void aClassWithItsOwnOffsetKeepsTheDigitsOfItsLinearPart() {
    INDArray image = new WithOwnOffset().linearPart().apply(Nd4j.createFromArray(1e-7, 2e-7));
    assertThat(image.getDouble(0)).isCloseTo(3e-7, withinPercentage(1e-11));
    assertThat(image.getDouble(1)).isCloseTo(6e-7, withinPercentage(1e-11));
  }

  @Test
  void aMisfitOffsetIsRefusedWithBothShapes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TRIPLE.plus(Nd4j.zeros(3)))
        .withMessage("offset has shape [3], but the map's output has shape [2]");
  }
}
