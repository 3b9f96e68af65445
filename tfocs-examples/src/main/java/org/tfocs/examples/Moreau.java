package org.tfocs.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Algorithm;
import org.tfocs.Backtracking;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.SmoothFunction;
import org.tfocs.examples.internal.plot.Curves;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/**
 * The Moreau envelope of |x| is Huber's function: x²/2 up to 1, then |x| − ½. A gradient step on it
 * is a prox of |x|, so the proximal point method is gradient descent on the envelope.
 */
final class Moreau {
  private static final double START = 3.5;

  private Moreau() {}

  static void run(Report report) {
    SmoothFunction envelope = Smooth.moreauEnvelope(Prox.l1(1), 1);
    double[] grid = IntStream.rangeClosed(-200, 200).mapToDouble(i -> i / 50.0).toArray();
    double[] values = valuesOf(envelope, grid);

    List<Double> visited = new ArrayList<>(List.of(START));
    Options options =
        Options.defaults()
            .withAlgorithm(Algorithm.PROXIMAL_POINT)
            .withBacktracking(Backtracking.fixedStep(1))
            .withListener(step -> visited.add(step.x().orElseThrow().getDouble(0)));
    Result result =
        Tfocs.problem()
            .prox(Prox.l1(1))
            .startAt(Nd4j.createFromArray(START))
            .build()
            .solve(options);
    double[] iterates = visited.stream().mapToDouble(x -> x).toArray();

    report.print("the proximal point method on |x| visits %s", visited);
    report.plot(
        new Curves("The Moreau envelope of |x|", "x", "value")
            .line("|x|", grid, Arrays.stream(grid).map(Math::abs).toArray())
            .line("envelope", grid, values)
            .points("proximal points", iterates, valuesOf(envelope, iterates)));
    report.checkConverged(result);
    double[] huber =
        Arrays.stream(grid).map(Math::abs).map(x -> x <= 1 ? x * x / 2 : x - 0.5).toArray();
    report.checkAtMost(
        "distance of the envelope from Huber's function", distance(values, huber), 1e-12);
    double[] descent =
        IntStream.range(0, iterates.length).mapToDouble(k -> Math.max(START - k, 0)).toArray();
    report.checkAtMost(
        "distance of the iterates from unit steps towards 0", distance(iterates, descent), 1e-12);
  }

  private static double[] valuesOf(SmoothFunction f, double[] points) {
    return Arrays.stream(points).map(x -> f.value(Nd4j.createFromArray(x))).toArray();
  }

  private static double distance(double[] a, double[] b) {
    return Nd4j.createFromArray(a).distance2(Nd4j.createFromArray(b));
  }
}
