package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.using;
import static org.tfocs.Fixtures.vector;

import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;

/** Limits reach into set-ups and inner solves: only a few products follow them. */
class PromptStopTest {
  private static final int SIZE = 320;

  /** One round of equilibration, an iteration and a last certificate; far fewer than SIZE. */
  private static final int FEW = 60;

  private static final INDArray A = matrix(gaussian(new Random(1), SIZE, SIZE));
  private static final INDArray B = vector(gaussian(new Random(2), SIZE));

  private final AtomicInteger products = new AtomicInteger();
  private int interruptAt;

  @AfterEach
  void clearTheInterrupt() {
    Thread.interrupted();
  }

  /**
   * A map without columns, which is factored by products if explicit, and otherwise iterated on.
   */
  private AffineMap counted(boolean explicit) {
    MapKernel stored = Affine.matrix(A).kernel();
    MapKernel kernel =
        new MapKernel() {
          @Override
          public void forward(double[] x, double[] out) {
            count();
            stored.forward(x, out);
          }

          @Override
          public void adjoint(double[] y, double[] out) {
            count();
            stored.adjoint(y, out);
          }

          @Override
          public boolean isExplicit() {
            return explicit;
          }
        };
    return AffineMap.ofKernel(new long[] {SIZE}, new long[] {SIZE}, shape -> kernel);
  }

  private void count() {
    if (products.incrementAndGet() == interruptAt) {
      Thread.currentThread().interrupt();
    }
  }

  private Problem[] problems(boolean explicit) {
    AffineMap a = counted(explicit);
    return new Problem[] {
      Models.lasso(a, B, 0.01),
      Models.basisPursuit(a, B),
      Tfocs.problem()
          .prox(Prox.leastSquares(a.minus(B)))
          .term(Affine.identity(SIZE), Prox.l1(0.01))
          .build()
    };
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "AT", "ADMM", "PRIMAL_DUAL", "PROXIMAL_POINT"})
  void fewProductsFollowAnInterruptOrTheTimeLimit(Algorithm algorithm) {
    for (boolean explicit : new boolean[] {true, false}) {
      for (Problem problem : problems(explicit)) {
        for (int at : new int[] {1, 50, 200}) {
          products.set(0);
          interruptAt = at;
          Result result = problem.solve(using(algorithm).withThreads(1));
          assertThat(Thread.interrupted()).isTrue();
          assertThat(result.status()).as("%s", result).isEqualTo(Status.STOPPED);
          assertThat(result.objective()).isFinite();
          assertThat(products.get() - at).as("%s", result).isLessThan(FEW);
        }
        products.set(0);
        interruptAt = 0;
        Result late = problem.solve(using(algorithm).withTimeLimit(Duration.ZERO));
        assertThat(late.status()).as("%s", late).isEqualTo(Status.TIME_LIMIT);
        assertThat(products.get()).as("%s", late).isLessThan(FEW);
      }
    }
  }
}
