package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Indicator;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.api.SmoothFunction;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Blocks;
import org.tfocs.ops.Checks;
import org.tfocs.ops.Loss;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/** The examples of docs/extending.md. */
class ExtendingTest {
  private final INDArray v = Nd4j.createFromArray(1.5, -0.2, 3, -2);

  @Test
  void lambdas() {
    // f(x) = Σ log cosh xᵢ
    SmoothFunction logCosh =
        SmoothFunction.of(
            x -> Transforms.log(Transforms.cosh(x)).sumNumber().doubleValue(), Transforms::tanh);

    // h(x) = ‖x‖₁, with prox(v, step) = argmin h(x) + ‖x − v‖² / (2 step)
    ProxFunction l1 =
        ProxFunction.of(
            x -> x.norm1Number().doubleValue(),
            (v, step) -> Transforms.sign(v).mul(Transforms.relu(Transforms.abs(v).sub(step))));

    // A set needs only its projection.
    Indicator positive = Indicator.of(Transforms::relu);

    // Running sums. The adjoint sums from the other end.
    long[] shape = {4};
    AffineMap sums =
        AffineMap.linear(
            shape, shape, x -> x.cumsum(0), y -> y.sub(y.cumsum(0)).add(y.sumNumber()));
    assertThat(
            List.of(
                Checks.gradient(logCosh, v),
                Checks.prox(l1, v),
                Checks.prox(positive, v),
                Checks.adjoint(sums)))
        .allMatch(Checks.Report::passed);
    Result result = Tfocs.minimize(logCosh, sums.minus(sums.apply(v.mul(v))), positive, v);
    assertThat(result.converged()).isTrue();
    assertThat(result.x().toDoubleVector())
        .containsExactly(new double[] {2.25, 0.04, 9, 4}, within(1e-6));
  }

  /** h(x) = λ Σ max(0, xᵢ). */
  record PositivePart(double lambda) implements ProxKernel, Separable {
    @Override
    public double value(double[] x) {
      double sum = 0;
      for (int i = 0; i < x.length; i++) {
        sum += value(i, x[i]);
      }
      return sum;
    }

    @Override
    public void prox(double[] v, double step, double[] out) {
      for (int i = 0; i < v.length; i++) {
        out[i] = prox(i, v[i], step);
      }
    }

    @Override
    public Optional<Separable> separable() {
      return Optional.of(this);
    }

    @Override
    public double value(int i, double x) {
      return lambda * Math.max(0, x);
    }

    @Override
    public double prox(int i, double v, double step) {
      return v < 0 ? v : Math.max(0, v - step * lambda);
    }
  }

  @Test
  void kernel() {
    ProxFunction positivePart = ProxFunction.ofKernel(dimensions -> new PositivePart(0.5));
    assertThat(Checks.prox(positivePart, v).passed()).isTrue();
    Result result = Tfocs.minimize(Loss.squared().bind(v), positivePart, v);
    assertThat(result.x().toDoubleVector())
        .containsExactly(new double[] {1, -0.2, 2.5, -2}, within(1e-7));
  }

  @Test
  void loss() {
    // A squared error relative to the label.
    Loss relative =
        (labels, weights) -> Loss.squared().bind(labels, weights.div(labels.mul(labels)));
    assertThat(relative.bind(v).value(v.mul(2))).isCloseTo(2, within(1e-12));
  }

  /** The mean of (0, 0, 0, 0, 100) under Huber's loss has 4w = 1. */
  @Test
  void severalVariables() {
    AffineMap a = Affine.transpose(Affine.dot(Nd4j.createFromArray(1.0, 1, 1, 1, 1)));
    INDArray b = Nd4j.createFromArray(0.0, 0, 0, 0, 100);
    // Robust regression: minimize ½‖Aw + e − b‖² + ‖e‖₁ over the coefficients w and the outliers e.
    Blocks blocks = Blocks.of(a.inputShape(), b.shape());
    Result result =
        Tfocs.problem()
            .smooth(Smooth.halfSquaredNorm())
            .affine(Affine.hstack(a, Affine.identity(b.shape())).minus(b))
            .prox(Prox.separable(blocks, Prox.zero(), Prox.l1(1)))
            .build()
            .solve();
    INDArray w = blocks.unpack(result.x()).get(0);
    assertThat(w.getDouble(0)).isCloseTo(0.25, within(1e-6));
  }
}
