package org.tfocs.models;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;

class ModelArgumentsTest {
  private static final double NAN = Double.NaN;

  private final INDArray wide = Nd.zeros(2, 3);
  private final AffineMap a = Affine.matrix(wide);
  private final INDArray two = Nd.zeros(2);
  private final INDArray three = Nd.zeros(3);

  private static INDArray square(double... entries) {
    return Planting.square(entries);
  }

  private static void refuses(ThrowingCallable call, String... words) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
  }

  @Test
  void shapesThatDoNotFitAreBothNamed() {
    refuses(() -> Models.lasso(a, three, 1), "b has shape [3]", "output of A has shape [2]");
    refuses(() -> Models.logistic(a, three, 1), "y has shape [3]", "[2]");
    refuses(() -> Models.dantzig(a, two, 1, two), "d has shape [2]", "[3]");
    refuses(() -> Models.slope(a, two, two).solve(), "weights", "2", "3");
    refuses(() -> Models.analysisPursuit(a, two, 1, Affine.identity(2)), "W has shape [2]", "[3]");
    refuses(() -> Models.linearProgram(two, a, two), "c has shape [2]", "[3]");
    refuses(() -> Models.linearProgram(three, a, two, two, two), "lower has shape [2]", "[3]");
    refuses(() -> Models.traceLeastSquares(a, two, 1), "n×n", "[3]");
    refuses(
        () -> Models.semidefiniteProgram(Nd.zeros(3, 3), Affine.matrix(Nd.zeros(2, 4)), two),
        "C has shape [3, 3]",
        "[2, 2]");
    refuses(
        () -> Models.linearMatrixInequality(three, Nd.zeros(2, 2), Nd.zeros(2, 2, 2)),
        "F has shape [2, 2, 2]",
        "[3, 2, 2]");
    refuses(() -> Models.psdCompletion(wide), "M must be square", "[2, 3]");
    refuses(() -> Models.matrixCompletion(two, 0), "M must be a matrix");
  }

  @Test
  void badValuesAreNamedWithTheirPlace() {
    INDArray holed = square(1, 2, NAN, 4);
    refuses(() -> Models.basisPursuit(a, Nd.create(new double[] {0, NAN}, 2)), "b must", "[1]");
    refuses(() -> Models.lasso(holed, two, 1).solve(), "NaN", "[1, 0]");
    refuses(() -> Models.lasso(a, two, -1), "lambda");
    refuses(() -> Models.dantzig(a, two, -1), "delta");
    refuses(() -> Models.basisPursuitDenoise(a, two, NAN), "epsilon");
    refuses(() -> Models.analysisPursuit(a, two, 1), "number of maps W");
    refuses(() -> Models.matrixCompletion(square(NAN), 0), "no known entry");
    refuses(() -> Models.matrixCompletion(square(NAN, 1, 1, 1 / 0.0), 0), "M must", "[1, 1]");
    refuses(() -> Models.matrixDecomposition(holed, Prox.l1(1)), "M must be finite", "[1, 0]");
    refuses(() -> Models.matrixDecomposition(wide), "number of functions");
    refuses(() -> Models.totalVariation(holed, 1), "image must be finite");
    refuses(() -> Models.graphicalLasso(square(1, 0, 0, 0), 1), "S[1, 1] must be positive");
    refuses(() -> Models.graphicalLasso(square(1, 0.5, 0, 1), 1), "S must be symmetric", "[0, 1]");
    refuses(
        () ->
            Models.linearMatrixInequality(
                two, Nd.zeros(2, 2), Nd.create(new double[] {0, 0, 0, 0, 0, 1, 0, 0}, 2, 2, 2)),
        "F must be symmetric",
        "[1, 0, 1]");
  }
}
