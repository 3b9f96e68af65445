package org.tfocs.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/** Spark with two executor processes on loopback, started from the class path alone. */
public final class Cluster {
  private static SparkSession shared;

  private Cluster() {}

  /** Returns the session that all tests share. {@code -Dtfocs.master=local[2]} is quicker. */
  public static synchronized SparkSession shared() {
    if (shared == null) {
      // Kryo is the stricter serializer; the submitted job runs with the default one.
      shared =
          start(
              new SparkConf()
                  .setMaster(System.getProperty("tfocs.master", "local-cluster[2,1,2048]"))
                  .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                  .set(
                      "spark.executor.extraJavaOptions",
                      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"));
    }
    return shared;
  }

  /** Starts a session and waits for its executors. */
  public static SparkSession start(SparkConf conf) {
    Path home = home();
    SparkSession spark =
        SparkSession.builder()
            .config(conf)
            .appName("tfocs")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.warehouse.dir", home.resolve("warehouse").toString())
            .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .config("spark.executorEnv.OMP_NUM_THREADS", "1")
            .getOrCreate();
    awaitExecutors(spark);
    return spark;
  }

  private static Path home() {
    String home = System.getenv("SPARK_HOME");
    if (home == null) {
      throw new IllegalStateException("SPARK_HOME is not set: run this through Maven");
    }
    return asHome(Path.of(home));
  }

  /** Makes a folder the least SPARK_HOME that Spark's launcher accepts. */
  public static Path asHome(Path home) {
    try {
      Files.createDirectories(home.resolve("jars"));
      return Files.write(home.resolve("RELEASE"), new byte[0]).getParent();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static void awaitExecutors(SparkSession spark) {
    SparkContext context = spark.sparkContext();
    // The driver has a block manager too.
    for (int tries = 0;
        !context.isLocal() && context.getExecutorMemoryStatus().size() < 3;
        tries++) {
      if (tries > 1800) {
        throw new IllegalStateException("the executors did not start; see the logs in " + home());
      }
      LockSupport.parkNanos(100_000_000);
    }
  }

  /** Returns the number of Spark jobs that some work starts. */
  public static int jobs(SparkSession spark, Runnable work) {
    String group = UUID.randomUUID().toString();
    spark.sparkContext().setJobGroup(group, "", false);
    try {
      work.run();
      spark.sparkContext().listenerBus().waitUntilEmpty();
      return spark.sparkContext().statusTracker().getJobIdsForGroup(group).length;
    } catch (TimeoutException timeout) {
      throw new IllegalStateException(timeout);
    } finally {
      spark.sparkContext().clearJobGroup();
    }
  }
}
