package org.tfocs.examples;

import java.util.Collections;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.examples.internal.plot.Curves;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Blocks;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/**
 * Plans the holdings xₜ over many periods, from equal ones at the start:
 *
 * <pre>minimize Σ ½‖Rxₜ‖² − μₜᵀxₜ + κ‖xₜ − xₜ₋₁‖₁  subject to  xₜ ≥ 0, Σᵢ xₜᵢ = 1</pre>
 *
 * <p>Risk, return and the budget split by period, the rows of the plan. The cost of trading splits
 * by asset, its columns. ADMM takes each in turn.
 */
final class Portfolio {
  private static final int PERIODS = 40;
  private static final int ASSETS = 6;
  private static final double COST = 0.004;
  private static final long[] FLAT = {PERIODS * ASSETS};
  private static final long[] PLAN = {PERIODS, ASSETS};

  private Portfolio() {}

  static void run(Report report) {
    Draws draws = new Draws();
    // Two factors that all assets share, and a risk of each one's own.
    INDArray risk =
        Nd4j.vstack(
            draws.normal(2, ASSETS).mul(0.08), Nd4j.diag(draws.uniform(ASSETS).add(1).mul(0.1)));
    INDArray returns = draws.normal(PLAN).cumsum(0).mul(0.002).add(0.01);

    AffineMap toPlan = Affine.reshape(FLAT, PLAN);
    Result result =
        byPeriod(risk, returns)
            .term(toPlan, Prox.eachColumn(Prox.totalVariation1d(COST)))
            .build()
            .solve(Options.defaults().withAlgorithm(Algorithm.ADMM));
    INDArray plan = toPlan.apply(result.x());
    INDArray costless = toPlan.apply(byPeriod(risk, returns).build().solve().x());

    // The same cost as the l1 norm of the trades, by a method that shares no step with ADMM's.
    AffineMap trades = Affine.matrix(Affine.toMatrix(Affine.difference(PERIODS)), ASSETS);
    Result second =
        byPeriod(risk, returns)
            .term(Affine.compose(trades, toPlan), Prox.l1(COST))
            .build()
            .solve(Options.defaults().withAlgorithm(Algorithm.AT));

    double turnover = trades.apply(plan).norm1Number().doubleValue();
    double costlessTurnover = trades.apply(costless).norm1Number().doubleValue();
    report.print("expected return %.4f, turnover %.2f", plan.mul(returns).sumNumber(), turnover);
    report.print(
        "if trading were free: %.4f, turnover %.2f",
        costless.mul(returns).sumNumber(), costlessTurnover);
    report.plot(
        holdings("With the cost of trading", plan), holdings("If trading were free", costless));
    report.checkConverged(result);
    report.checkAtMost(
        "worst miss of a budget", plan.sum(1).sub(1).amaxNumber().doubleValue(), 1e-12);
    report.checkAtMost(
        "largest difference from the second method's plan",
        result.x().sub(second.x()).amaxNumber().doubleValue(),
        1e-5);
    report.checkAtMost("turnover, against that of free trading", turnover, costlessTurnover);
  }

  private static Problem.Builder byPeriod(INDArray risk, INDArray returns) {
    AffineMap risks =
        Affine.blockDiagonal(
            Collections.nCopies(PERIODS, Affine.matrix(risk)).toArray(AffineMap[]::new));
    Blocks firstAndLater = Blocks.of(new long[] {ASSETS}, new long[] {PERIODS - 1, ASSETS});
    return Tfocs.problem()
        .smooth(
            Smooth.sum(
                Smooth.compose(Smooth.halfSquaredNorm(), risks),
                Smooth.linear(returns.neg().reshape(FLAT), 0)))
        .prox(
            Prox.separable(
                firstAndLater, Sets.box(1.0 / ASSETS, 1.0 / ASSETS), Prox.eachRow(Sets.simplex(1))))
        .startAt(Nd4j.zeros(risk.dataType(), FLAT));
  }

  private static Curves holdings(String title, INDArray plan) {
    Curves chart = new Curves(title, "period", "share of the portfolio");
    for (int asset = 0; asset < ASSETS; asset++) {
      chart.line(
          "asset " + (asset + 1), Curves.counting(PERIODS), plan.getColumn(asset).toDoubleVector());
    }
    return chart;
  }
}
