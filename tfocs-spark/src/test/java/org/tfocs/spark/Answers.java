package org.tfocs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Supplier;
import org.tfocs.Result;

/** Compares answers, and counts the jobs that they took. */
public final class Answers {
  /** A result and its number of Spark jobs. */
  public record Counted(Result result, int jobs) {}

  private Answers() {}

  public static Counted counted(Supplier<Result> solve) {
    Result[] result = new Result[1];
    int jobs = Cluster.jobs(Cluster.shared(), () -> result[0] = solve.get());
    return new Counted(result[0], jobs);
  }

  /** Asserts that both converged, to points and objectives that agree to 1e-6. */
  public static void assertSame(Result distributed, Result local) {
    assertThat(local.converged()).as("%s", local).isTrue();
    assertThat(distributed.converged()).as("%s", distributed).isTrue();
    assertThat(distributed.objective())
        .isCloseTo(local.objective(), within(1e-6 * Math.abs(local.objective())));
    assertClose(distributed.x().ravel().toDoubleVector(), local.x().ravel().toDoubleVector());
  }

  /** Asserts agreement to 1e-6 of the largest expected entry. */
  public static void assertClose(double[] actual, double[] expected) {
    double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(actual).containsExactly(expected, within(1e-6 * largest));
  }
}
