package org.tfocs.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;
import org.tfocs.models.Models;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/** One problem of scripts/workloads.py, in memory. */
record Workload(Path folder, Kind kind, Matrix a, INDArray b, double weight) {
  /** How near the optimum an answer must be, in objective and in constraint. */
  static final double ACCURACY = 1e-6;

  enum Kind {
    LASSO,
    LOGISTIC,
    DANTZIG
  }

  static Workload read(Path folder, boolean byRows) throws IOException {
    JsonNode problem = new ObjectMapper().readTree(folder.resolve("problem.json").toFile());
    return new Workload(
        folder,
        Kind.valueOf(problem.get("kind").asText().toUpperCase(Locale.ROOT)),
        Matrix.read(folder, byRows),
        Nd4j.createFromNpyFile(folder.resolve("b.npy").toFile()),
        problem.get("weight").asDouble());
  }

  String name() {
    return folder.getFileName().toString();
  }

  /** Goes from the matrix in memory to the answer, with nothing kept from an earlier call. */
  Result solve(Options options) {
    return problem().solve(options);
  }

  Problem problem() {
    return switch (kind) {
      case LASSO -> Models.lasso(a.map(), b, weight);
      case LOGISTIC ->
          Tfocs.problem().smooth(Smooth.logistic(b)).affine(a.map()).prox(Prox.l1(weight)).build();
      case DANTZIG -> Models.dantzig(a.map(), b, weight);
    };
  }

  /** Returns the objective at x, worked out here and not by a solver; +∞ if x is infeasible. */
  double objective(INDArray point) {
    double[] x = Nd.read("x", point);
    double[] response = Nd.read("b", b);
    double[] image = new double[response.length];
    MapKernel kernel = a.map().kernel();
    kernel.forward(x, image);
    double size = Arrays.stream(x).map(Math::abs).sum();
    if (kind == Kind.LOGISTIC) {
      return weight * size
          + IntStream.range(0, image.length)
              .mapToDouble(i -> -response[i] * image[i])
              .map(t -> Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t))))
              .sum();
    }
    Vectors.addScaled(image, -1, response, image);
    if (kind == Kind.LASSO) {
      return weight * size + Vectors.dot(image, image) / 2;
    }
    kernel.adjoint(image, x);
    return Vectors.maxAbs(x) <= weight * (1 + ACCURACY) ? size : Double.POSITIVE_INFINITY;
  }

  boolean isAccurate(INDArray x, double optimum) {
    return objective(x) <= optimum + ACCURACY * Math.abs(optimum);
  }

  /** Returns these options at the loosest tolerance that converges to an accurate answer. */
  Options loosest(Options options, double optimum) {
    return Rule.loosest(
        name(),
        options,
        trial -> {
          Result result = solve(trial);
          return result.converged() && isAccurate(result.x(), optimum);
        });
  }
}
