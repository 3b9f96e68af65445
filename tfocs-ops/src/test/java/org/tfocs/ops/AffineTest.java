package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.ops.Draws.entries;
import static org.tfocs.ops.Draws.vector;
import static org.tfocs.ops.OperatorHabits.assertNear;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;

class AffineTest {
  private final Draws draws = new Draws(1);

  /** JTransforms picks its algorithm by the length's factors; 211 and 307 take Bluestein's. */
  @Test
  void transformsMatchTheirSumsAtEveryLength() {
    for (int n :
        IntStream.concat(
                IntStream.rangeClosed(1, 70), IntStream.of(211, 307, 422, 1009, 2 * 307, 1024))
            .toArray()) {
      double[] x = draws.normal(1, n);
      double[] cosine = new double[n];
      double[] fourier = new double[2 * n];
      for (int k = 0; k < n; k++) {
        for (int j = 0; j < n; j++) {
          cosine[k] += MapCase.cosine(n, k, j) * x[j];
          fourier[2 * k] += x[j] * Math.cos(2 * Math.PI * (j * k % n) / n) / Math.sqrt(n);
          fourier[2 * k + 1] -= x[j] * Math.sin(2 * Math.PI * (j * k % n) / n) / Math.sqrt(n);
        }
      }
      assertNear(entries(Affine.dct(n).apply(vector(x))), cosine);
      assertNear(entries(Affine.dct(n).adjoint(vector(cosine))), x);
      assertNear(entries(Affine.fft(n).apply(vector(x))), fourier);
      assertNear(entries(Affine.fft(n).adjoint(Nd.create(fourier, n, 2))), x);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1 << 16, 100_000, 65_537})
  void longTransformsStartNoThreadAndKeepAnInterrupt(int n) {
    INDArray x = draws.array(n);
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    for (AffineMap map : List.of(Affine.dct(n), Affine.fft(n))) {
      Thread.currentThread().interrupt();
      INDArray back = map.adjoint(map.apply(x));
      assertThat(Thread.interrupted()).isTrue();
      assertNear(entries(back), entries(x));
    }
    Set<Thread> started = new HashSet<>(Thread.getAllStackTraces().keySet());
    started.removeAll(before);
    assertThat(started).allMatch(Thread::isDaemon);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void waveletIsOrthonormalWithItsVanishingMoments(int moments) {
    AffineMap deep = Affine.wavelet(new long[] {8, 24}, moments, 3);
    INDArray image = draws.array(8, 24);
    assertNear(entries(deep.adjoint(deep.apply(image))), entries(image));
    assertThat(Checks.adjoint(deep).passed()).isTrue();
    AffineMap once = Affine.wavelet(new long[] {32}, moments, 1);
    for (int degree = 0; degree <= moments; degree++) {
      double power = degree;
      double[] polynomial = IntStream.range(0, 32).mapToDouble(i -> Math.pow(i, power)).toArray();
      double detail = Math.abs(entries(once.apply(vector(polynomial)))[17]);
      assertThat(detail < 1e-12)
          .as("degree %d has the detail %s", degree, detail)
          .isEqualTo(degree < moments);
    }
  }

  @Test
  void normResolvesCloseSingularValuesAndExtremeScales() {
    double[] values = draws.between(0, 0.999, 500);
    values[77] = -1;
    AffineMap hidden = Affine.compose(Affine.dct(500), Affine.diagonal(vector(values)));
    for (double scale : new double[] {0, 1e-200, 1, 1e200}) {
      assertThat(Affine.norm(Affine.scale(scale, hidden))).isCloseTo(scale, within(1e-10 * scale));
    }
  }

  @Test
  void blocksPackAndUnpack() {
    Blocks blocks = Blocks.of(new long[] {2, 2}, new long[] {1}, new long[] {3});
    INDArray transposed = Nd.create(new double[] {1, 3, 2, 4}, 2, 2).transpose();
    INDArray packed = blocks.pack(transposed, vector(5), Nd.create(new double[] {6, 7, 8}, 3, 1));
    assertThat(entries(packed)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    List<INDArray> parts = blocks.unpack(packed);
    assertThat(parts.get(0).shape()).containsExactly(2, 2);
    assertThat(entries(parts.get(2))).containsExactly(6, 7, 8);
    assertThat(blocks.start(2)).isEqualTo(5);
  }

  @Test
  void parametersAreCopied() {
    INDArray w = vector(1, 2);
    int[] indices = {1};
    long[] shape = {2};
    AffineMap map = Affine.compose(Affine.subsample(shape, indices), Affine.diagonal(w));
    w.putScalar(1, 9);
    indices[0] = 0;
    shape[0] = 5;
    assertThat(Vectors.norm(entries(map.apply(vector(1, 1))))).isEqualTo(2);
  }

  @Test
  void badArgumentsAreNamed() {
    AffineMap two = Affine.identity(2);
    AffineMap three = Affine.identity(3);
    Blocks blocks = Blocks.of(new long[] {2}, new long[] {3});
    refuses(() -> Affine.compose(two, three), "inner map's output has shape [3]", "[2]");
    refuses(() -> Affine.sum(two, three), "maps[1] has shape [3]", "[2]");
    refuses(() -> Affine.vstack(two, three), "input of maps[1]");
    refuses(() -> Affine.hstack(two, three), "output of maps[1]");
    refuses(Affine::blockDiagonal, "number of maps");
    refuses(() -> Affine.scale(Double.NaN, two), "s must be finite");
    refuses(() -> Affine.diagonal(vector(1, Double.NaN)), "w must be finite", "[1]");
    refuses(() -> Affine.subsample(new long[] {4}, new int[] {0, 4}), "flatIndices", "4 at [1]");
    refuses(() -> Affine.reshape(new long[] {4}, new long[] {5}), "[4]", "[5]");
    refuses(() -> Affine.difference(1), "n must be at least 2");
    refuses(() -> Affine.dct(0), "empty");
    refuses(Affine::gradient, "number of axes");
    refuses(() -> Affine.wavelet(new long[] {12}, 2, 3), "multiple of 2^3", "[12]");
    refuses(() -> Affine.wavelet(new long[] {8}, 9, 1), "vanishingMoments");
    refuses(() -> Affine.convolution(vector(1, 2), 4, 4), "filter has shape [2]", "[4, 4]");
    refuses(() -> Affine.complexMatrix(draws.array(2, 3), draws.array(3, 2)), "im has shape");
    refuses(() -> Affine.toMatrix(Affine.identity(100_000)), "entries");
    refuses(() -> two.apply(vector(1, 2, 3)), "[3]", "[2]");
    refuses(() -> blocks.pack(vector(1, 2)), "2 blocks, but 1");
    refuses(() -> blocks.pack(vector(1, 2), vector(1, 2)), "parts[1]");
    refuses(() -> blocks.unpack(vector(1, 2)), "[2]", "[5]");
    refuses(() -> blocks.select(2), "block must be from 0 to 1");
  }

  static void refuses(ThrowingCallable call, String... words) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
  }
}
