package org.tfocs.spark.benchmark;

import java.io.IOException;
import java.util.Locale;
import java.util.SplittableRandom;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.ops.Loss;
import org.tfocs.ops.Prox;
import org.tfocs.spark.Cluster;
import org.tfocs.spark.DistributedRows;
import org.tfocs.spark.Sample;

/**
 * Times a dense lasso whose rows, made on the executors, outgrow their two heaps of 512 MB and the
 * driver's together. The columns are independent with variance 1, so as the rows grow the answer
 * tends to the planted coefficients, each shrunk by λ/m.
 */
public final class BeyondTheHeaps {
  private static final int COLUMNS = 500;
  private static final int PLANTED = 20;
  private static final double SHRINKAGE = 0.1;

  private BeyondTheHeaps() {}

  /** Takes the sizes in GB. */
  public static void main(String[] args) throws IOException {
    SparkConf conf =
        new SparkConf().setMaster("local-cluster[2,1,512]").set("spark.executor.memory", "512m");
    try (SparkSession spark = Cluster.start(conf)) {
      solve(spark, 0.4);
      System.out.println("| rows | GB | status | error | seconds | seconds per GB |");
      System.out.println("| --- | --- | --- | --- | --- | --- |");
      for (String gigabytes : args) {
        System.out.println(solve(spark, Double.parseDouble(gigabytes)));
      }
    }
  }

  private static String solve(SparkSession spark, double gigabytes) {
    long count = Math.round(gigabytes * 1e9 / Double.BYTES / COLUMNS);
    Dataset<Row> data =
        spark.createDataFrame(
            spark.range(0, count, 1, 8).javaRDD().map(BeyondTheHeaps::row), Sample.SCHEMA);
    long began = System.nanoTime();
    Result result;
    try (DistributedRows rows = DistributedRows.of(data, "features", "label")) {
      result =
          Tfocs.minimize(
              rows.loss(Loss.squared()), Prox.l1(SHRINKAGE * count), Nd4j.zeros(COLUMNS));
    }
    double seconds = (System.nanoTime() - began) / 1e9;
    double[] x = result.x().toDoubleVector();
    double error = 0;
    for (int j = 0; j < COLUMNS; j++) {
      error = Math.max(error, Math.abs(x[j] - (j < PLANTED ? 1 - SHRINKAGE : 0)));
    }
    return String.format(
        Locale.ROOT,
        "| %,d | %.0f | %s | %.0e | %.1f | %.1f |",
        count,
        gigabytes,
        result.status(),
        error,
        seconds,
        seconds / gigabytes);
  }

  private static Row row(long index) {
    SplittableRandom random = new SplittableRandom(index).split();
    double[] features = new double[COLUMNS];
    double label = random.nextGaussian();
    for (int j = 0; j < COLUMNS; j++) {
      features[j] = Math.sqrt(12) * (random.nextDouble() - 0.5);
      label += j < PLANTED ? features[j] : 0;
    }
    return RowFactory.create(Vectors.dense(features), label, 1.0);
  }
}
