package org.tfocs.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Loss;

/** Random weighted rows, both as a dataset and as arrays for the one-machine answer. */
public final class Sample {
  public static final StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", "double")
          .add("weight", "double");

  /** Where each partition ends, as a share of the rows: the first and third are empty. */
  private static final double[] UNEVEN = {0, 0.03, 0.03, 1};

  public final double[][] a;
  public final double[] y;
  public final double[] w;

  private Sample(double[][] a, double[] y, double[] w) {
    this.a = a;
    this.y = y;
    this.w = w;
  }

  /** Returns rows with this share of nonzeros and labels from ten planted coefficients. */
  public static Sample of(int rows, int columns, double density) {
    Random random = new Random(31L * rows + columns);
    double[][] a = new double[rows][columns];
    double[] y = new double[rows];
    double[] w = new double[rows];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        a[i][j] = random.nextDouble() < density ? random.nextGaussian() + 0.2 : 0;
        y[i] += j % Math.max(1, columns / 10) == 0 ? a[i][j] * Math.cos(j) / 2 : 0;
      }
      y[i] += 0.3 * random.nextGaussian();
      w[i] = i % 17 == 5 ? 0 : 0.5 + random.nextDouble();
    }
    return new Sample(a, y, w);
  }

  public Sample withLabels(DoubleUnaryOperator change) {
    return new Sample(a, Arrays.stream(y).map(change).toArray(), w);
  }

  public int columns() {
    return a[0].length;
  }

  /** Returns the rows in uneven and empty partitions. */
  public Dataset<Row> dataset() {
    return dataset(UNEVEN);
  }

  /** Returns the rows, each in its smaller form, in partitions that end at these shares. */
  public Dataset<Row> dataset(double... ends) {
    List<List<Row>> partitions = new ArrayList<>();
    for (int p = 0, i = 0; p < ends.length; p++) {
      List<Row> rows = new ArrayList<>();
      for (; i < Math.round(ends[p] * y.length); i++) {
        Vector features = Vectors.dense(a[i]).compressed();
        rows.add(RowFactory.create(features, y[i], w[i]));
      }
      partitions.add(rows);
    }
    return partitioned(partitions);
  }

  public static Dataset<Row> partitioned(List<List<Row>> partitions) {
    SparkSession spark = Cluster.shared();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    // A broadcast keeps the rows out of every later task.
    var shipped =
        context.broadcast(new ArrayList<>(partitions.stream().map(ArrayList::new).toList()));
    List<Integer> numbers = new ArrayList<>();
    partitions.forEach(partition -> numbers.add(numbers.size()));
    return spark.createDataFrame(
        context
            .parallelize(numbers, numbers.size())
            .flatMap(p -> shipped.value().get(p).iterator()),
        SCHEMA);
  }

  public DistributedRows rows() {
    return DistributedRows.of(dataset(), "features", "label", "weight");
  }

  public INDArray matrix() {
    return Nd4j.createFromArray(a);
  }

  public SmoothFunction bound(Loss loss) {
    return loss.bind(Nd4j.createFromArray(y), Nd4j.createFromArray(w));
  }

  /** Returns the least λ at which the l1-penalised loss has its minimum at 0. */
  public double threshold(Loss loss) {
    INDArray slopes = bound(loss).gradient(Nd4j.createFromArray(new double[y.length]));
    return Affine.matrix(matrix()).adjoint(slopes).amaxNumber().doubleValue();
  }

  public INDArray origin() {
    return Nd4j.createFromArray(new double[columns()]);
  }

  public Result onOneMachine(Loss loss, ProxFunction h) {
    return Tfocs.minimize(
        bound(loss), Affine.matrix(matrix()), h, origin(), Options.defaults().withTolerance(1e-10));
  }
}
