package org.tfocs.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Route;
import org.tfocs.Status;

/**
 * No false answers: {@link Planted} problems and {@link RawRegression}s, under every algorithm in
 * turn. The system properties campaign.problems and campaign.seed choose a larger or another run.
 */
class CampaignTest {
  private static final int PROBLEMS = Integer.getInteger("campaign.problems", 100);
  private static final long SEED = Long.getLong("campaign.seed", 0);

  private static final List<Algorithm> NAMED =
      List.copyOf(EnumSet.complementOf(EnumSet.of(Algorithm.AUTO)));

  @Test
  void wellShapedData() {
    assertNoStatusIsFalse(Planted::new);
  }

  @Test
  void dataAsPeopleHaveIt() {
    assertNoStatusIsFalse(RawRegression::new);
  }

  @Test
  void wideAndTallFitsTakeTheirOwnRoutes() {
    int count = PROBLEMS / 4;
    int direct = 0;
    for (long seed = SEED + 2; seed < SEED + 2 + count; seed++) {
      PlantedFit planted = new PlantedFit(seed);
      Result result = planted.problem().solve(Options.defaults().withMaxIterations(10_000));
      assertThat(result.status())
          .as("seed %d: %s", seed, planted)
          .isIn(Status.CONVERGED, Status.ITERATION_LIMIT, Status.STALLED);
      assertThat(result.converged() ? planted.error(result) : 0)
          .as("seed %d: %s", seed, planted)
          .isLessThan(1e-6);
      direct +=
          result.converged()
                  && result.attempts().isEmpty()
                  && result.route() == (seed % 2 == 0 ? Route.WORKING_SET : Route.NEWTON)
              ? 1
              : 0;
    }
    assertThat(direct).isGreaterThan(count * 3 / 4);
  }

  /** An optimum at 0 gives the certificate no length, and its steps must not overflow a prox. */
  @ParameterizedTest
  @CsvSource({"109690, AUTO", "312481, FISTA", "318442, N83"})
  void anOptimumAtTheOriginIsCertified(long seed, Algorithm algorithm) {
    Planted planted = new Planted(seed);
    Result result = planted.problem().solve(Options.defaults().withAlgorithm(algorithm));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(planted.error(result)).isLessThan(1e-7);
  }

  @Test
  void aFlatRayIsNotCalledUnbounded() {
    Options options = Options.defaults().withAlgorithm(Algorithm.N07).withMaxIterations(2000);
    assertThat(new Planted(830557).problem().solve(options).status())
        .isIn(Status.CONVERGED, Status.ITERATION_LIMIT, Status.STALLED);
  }

  /** Rounding curves a flat direction down, and the objective far along it is worthless. */
  @ParameterizedTest
  @CsvSource({"333439, 1e-4", "511841, 1e-8", "513695, 1e-8", "828534, 1e-8"})
  void aRunAlongAFlatDirectionIsNotReturned(long seed, double tolerance) {
    Planted planted = new Planted(seed);
    Result result =
        planted
            .problem()
            .solve(Options.defaults().withTolerance(tolerance).withMaxIterations(10_000));
    assertThat(planted.error(result)).isLessThan(result.converged() ? 10 * tolerance : 1);
  }

  /**
   * A norm's curvature near its kink, exponentials that overflow, a method that runs off, a term
   * whose argument is next to 0, a gain under the rounding of the gradient, and a hyperplane whose
   * coefficients are far apart.
   */
  @ParameterizedTest
  @CsvSource({
    "30502, PANOC, 1e-5",
    "30210, FISTA, 1e-5",
    "31112, FISTA, 1e-5",
    "202135, PANOC, 1e-8",
    "202199, ADMM, 1e-8",
    "300140, TS, 1e-8",
    "509502, AUTO, 1e-8",
    "712469, PANOC, 1e-8"
  })
  void aHardCaseGivesNoFalseStatus(long seed, Algorithm algorithm, double tolerance) {
    RawRegression planted = new RawRegression(seed);
    Result result =
        planted
            .problem()
            .solve(
                Options.defaults()
                    .withAlgorithm(algorithm)
                    .withTolerance(tolerance)
                    .withMaxIterations(7000));
    assertThat(result.status()).isIn(Status.CONVERGED, Status.ITERATION_LIMIT, Status.STALLED);
    assertThat(result.converged() ? planted.error(result) : 0).isLessThan(10 * tolerance);
  }

  private static void assertNoStatusIsFalse(LongFunction<KnownOptimum> campaign) {
    List<String> falsehoods = new ArrayList<>();
    Map<Algorithm, int[]> convergedAndTried = new EnumMap<>(Algorithm.class);
    for (long seed = SEED; seed < SEED + PROBLEMS; seed++) {
      KnownOptimum planted = campaign.apply(seed);
      Algorithm named = NAMED.get((int) (seed % NAMED.size()));
      for (Algorithm algorithm : List.of(Algorithm.AUTO, named)) {
        Result result;
        try {
          result =
              planted
                  .problem()
                  .solve(Options.defaults().withAlgorithm(algorithm).withMaxIterations(10_000));
        } catch (IllegalArgumentException refusal) {
          assertThat(refusal).as("seed %d: %s", seed, planted).hasMessageStartingWith("ADMM needs");
          continue;
        }
        int[] counts = convergedAndTried.computeIfAbsent(algorithm, unused -> new int[2]);
        counts[0] += result.converged() ? 1 : 0;
        counts[1]++;
        boolean honest =
            result.converged()
                ? planted.error(result) <= 1e-6
                : result.status() == Status.ITERATION_LIMIT || result.status() == Status.STALLED;
        if (!honest) {
          falsehoods.add(
              "seed %d: %s: error %.1e: %s"
                  .formatted(seed, planted, planted.error(result), result));
        }
      }
    }
    convergedAndTried.forEach(
        (algorithm, counts) ->
            System.out.printf("%s converged on %d of %d%n", algorithm, counts[0], counts[1]));
    assertThat(falsehoods).isEmpty();
    assertThat(convergedAndTried.get(Algorithm.AUTO)[0]).isGreaterThan(PROBLEMS * 96 / 100);
  }
}
