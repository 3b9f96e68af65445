package org.tfocs.spark.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Loss;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;
import org.tfocs.spark.Cluster;
import org.tfocs.spark.DistributedRows;
import org.tfocs.spark.Sample;

/**
 * Times dense lasso workloads beside MLlib's LinearRegression. Each solver gets the loosest
 * tolerance that brings the objective within 1e-6 of the optimum, and the clock runs from a cached
 * Dataset to the coefficients.
 */
public final class BesideMllib {
  private static final int RUNS = 3;

  private record Run(double tolerance, double seconds, int jobs, double error) {}

  private final SparkSession spark;
  private final Dataset<Row> data;
  private final AffineMap residual;
  private final double lambda;
  private final double optimum;
  private final int rows;

  private BesideMllib(SparkSession spark, Path folder) throws IOException {
    this.spark = spark;
    JsonNode problem = new ObjectMapper().readTree(folder.resolve("problem.json").toFile());
    this.lambda = problem.get("weight").asDouble();
    this.rows = problem.get("rows").asInt();
    INDArray a = Nd4j.readNpy(folder.resolve("A.npy").toFile());
    INDArray b = Nd4j.readNpy(folder.resolve("b.npy").toFile());
    this.residual = Affine.matrix(a).minus(b);
    this.optimum =
        Models.lasso(a, b, lambda).solve(Options.defaults().withTolerance(1e-10)).objective();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    var matrix = context.broadcast(a.toDoubleMatrix());
    var labels = context.broadcast(b.toDoubleVector());
    this.data =
        spark
            .createDataFrame(
                context
                    .parallelize(IntStream.range(0, rows).boxed().toList(), 2)
                    .map(
                        i ->
                            RowFactory.create(
                                Vectors.dense(matrix.value()[i]), labels.value()[i], 1.0)),
                Sample.SCHEMA)
            .cache();
    data.count();
  }

  /** Takes the workloads' folders. */
  public static void main(String[] args) throws IOException {
    try (SparkSession spark =
        Cluster.start(
            new SparkConf()
                .setMaster("local-cluster[2,1,2048]")
                .set("spark.executor.memory", "2g"))) {
      System.out.println("| workload | solver | tolerance | error | jobs | seconds | ratio |");
      System.out.println("| --- | --- | --- | --- | --- | --- | --- |");
      for (String folder : args) {
        new BesideMllib(spark, Path.of(folder)).compare(Path.of(folder).getFileName().toString());
      }
    }
  }

  private void compare(String name) {
    Run peer = median(this::mllib);
    print(name, "MLlib", peer, peer);
    print(name, "TFOCS", median(this::tfocs), peer);
    data.unpersist(true);
  }

  private static void print(String name, String solver, Run run, Run peer) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.0e | %.0e | %d | %.2f | %.2f |%n",
        name,
        solver,
        run.tolerance(),
        run.error(),
        run.jobs(),
        run.seconds(),
        run.seconds() / peer.seconds());
  }

  private double[] mllib(double tolerance) {
    return new LinearRegression()
        .setRegParam(lambda / rows)
        .setElasticNetParam(1)
        .setFitIntercept(false)
        .setStandardization(false)
        .setTol(tolerance)
        .setMaxIter(10_000)
        .fit(data)
        .coefficients()
        .toArray();
  }

  private double[] tfocs(double tolerance) {
    try (DistributedRows packed = DistributedRows.of(data, "features", "label")) {
      Result result =
          Tfocs.minimize(
              packed.loss(Loss.squared()),
              Prox.l1(lambda),
              Nd4j.zeros(packed.columns()),
              Options.defaults().withTolerance(tolerance));
      if (!result.converged()) {
        throw new IllegalStateException(result.toString());
      }
      return result.x().toDoubleVector();
    }
  }

  /** The search for the tolerance is also the warm-up. */
  private Run median(DoubleFunction<double[]> solver) {
    for (int digits = 4; digits <= 14; digits++) {
      double tolerance = Math.pow(10, -digits);
      if (time(solver, tolerance).error() <= 1e-6) {
        Run[] runs = new Run[RUNS];
        Arrays.setAll(runs, k -> time(solver, tolerance));
        Arrays.sort(runs, (p, q) -> Double.compare(p.seconds(), q.seconds()));
        return runs[RUNS / 2];
      }
    }
    throw new IllegalStateException("no tolerance brings the solver within 1e-6");
  }

  private Run time(DoubleFunction<double[]> solver, double tolerance) {
    double[][] answer = new double[1][];
    long began = System.nanoTime();
    int jobs = Cluster.jobs(spark, () -> answer[0] = solver.apply(tolerance));
    double seconds = (System.nanoTime() - began) / 1e9;
    INDArray x = Nd4j.createFromArray(answer[0]);
    double objective = Smooth.halfSquaredNorm().value(residual.apply(x)) + Prox.l1(lambda).value(x);
    return new Run(tolerance, seconds, jobs, Math.abs(objective - optimum) / optimum);
  }
}
