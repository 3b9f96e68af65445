package org.tfocs.spark.internal.consensus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.jspecify.annotations.Nullable;
import org.tfocs.ops.Loss;
import org.tfocs.spark.internal.blocks.Block;
import org.tfocs.spark.internal.passes.DistributedLoss;
import org.tfocs.spark.internal.passes.Jobs;
import scala.Tuple2;

/**
 * The partitions that have rows, each with its {@link LocalProx} cached beside its blocks. The
 * cache is filled by the first job that needs it, and again by lineage if an executor is lost.
 */
final class Partitions implements AutoCloseable {
  private final DistributedLoss loss;
  private final int size;
  private final double[] shares;
  private @Nullable JavaRDD<LocalProx> cached;

  Partitions(DistributedLoss loss, int size) {
    this.loss = loss;
    this.size = size;
    this.shares = loss.rows().summary().shares(loss.rows().blocks().getNumPartitions());
  }

  /** Returns their shares of the weight. */
  double[] shares() {
    return Arrays.stream(shares).filter(share -> share > 0).toArray();
  }

  /**
   * Returns each one's argmin fᵢ(x) + (σᵢ/2)‖x − vᵢ‖²_P, from one job. P may change only after
   * {@link #close}.
   *
   * @param guesses where to start, and {@code tolerance} when to stop, without a factorisation
   */
  double[][] prox(double[] penalties, double[][] targets, double[][] guesses, double tolerance) {
    JavaRDD<Block> blocks = loss.rows().blocks();
    boolean quadratic = loss.isQuadratic(size);
    Loss shipped = loss.loss();
    if (cached == null) {
      cached = factor(blocks, shipped, quadratic, shares, penalties.clone());
    }
    List<double[][]> messages = new ArrayList<>();
    for (int partition = 0, i = 0; partition < shares.length; partition++) {
      if (shares[partition] > 0) {
        messages.add(
            quadratic ? new double[][] {targets[i]} : new double[][] {targets[i], guesses[i]});
        i++;
      } else {
        messages.add(new double[0][]);
      }
    }
    JavaRDD<double[]> answers =
        blocks.zipPartitions(
            cached.zip(loss.rows().context().parallelize(messages, messages.size())),
            (own, pairs) -> {
              Tuple2<LocalProx, double[][]> pair = pairs.next();
              // Reading to the end gives up the cached factor's lock.
              pairs.forEachRemaining(none -> {});
              double[][] message = pair._2();
              return message.length == 0
                  ? List.<double[]>of().iterator()
                  : List.of(
                          pair._1()
                              .apply(
                                  shipped, own, message[0], message[message.length - 1], tolerance))
                      .iterator();
            });
    return Jobs.run(answers::collect).toArray(double[][]::new);
  }

  private static JavaRDD<LocalProx> factor(
      JavaRDD<Block> blocks, Loss loss, boolean quadratic, double[] shares, double[] penalties) {
    return blocks
        .<LocalProx>mapPartitionsWithIndex(
            (partition, own) -> {
              double[] ridge = Arrays.stream(penalties).map(p -> p * shares[partition]).toArray();
              return List.of(LocalProx.of(loss, quadratic, own, ridge)).iterator();
            },
            true)
        .setName("tfocs factors")
        .persist(StorageLevels.MEMORY_AND_DISK);
  }

  /** Releases the factorisations. */
  @Override
  public void close() {
    JavaRDD<LocalProx> held = cached;
    cached = null;
    if (held != null && !held.context().isStopped()) {
      Jobs.release(() -> held.unpersist(false));
    }
  }
}
