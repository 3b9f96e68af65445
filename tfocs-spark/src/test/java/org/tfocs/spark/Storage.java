package org.tfocs.spark;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.BroadcastBlockId;
import scala.Function1;
import scala.jdk.javaapi.CollectionConverters;

/** What the shared cluster holds. */
public final class Storage {
  private Storage() {}

  /** Returns the numbers of the cached RDDs whose names start with this. */
  public static List<Integer> cached(String name) {
    return JavaSparkContext.fromSparkContext(Cluster.shared().sparkContext())
        .getPersistentRDDs()
        .values()
        .stream()
        .filter(rdd -> rdd.name() != null && rdd.name().startsWith(name))
        .map(rdd -> rdd.id())
        .toList();
  }

  /** Returns the blocks of RDDs that any executor holds. */
  static Set<BlockId> blocks() {
    Function1<BlockId, Object> ofRdds = (Function1<BlockId, Object> & Serializable) BlockId::isRDD;
    return Set.copyOf(
        CollectionConverters.asJava(
            SparkEnv.get().blockManager().master().getMatchingBlockIds(ofRdds, true)));
  }

  /** Returns the live broadcasts other than Spark's own tasks and the tests' rows. */
  static Set<BlockId> broadcasts() {
    BlockManager manager = SparkEnv.get().blockManager();
    return CollectionConverters.asJava(
            manager.getMatchingBlockIds(
                id -> id instanceof BroadcastBlockId piece && piece.field().isEmpty()))
        .stream()
        .filter(id -> isOurs(manager, id))
        .collect(Collectors.toSet());
  }

  private static boolean isOurs(BlockManager manager, BlockId id) {
    scala.Option<BlockResult> block = manager.getLocalValues(id);
    if (block.isEmpty()) {
      return false;
    }
    Object value = block.get().data().toList().head();
    return value instanceof double[] || value.getClass().getName().startsWith("org.tfocs");
  }

  /** Returns a set once it is empty, or after a long wait: Spark releases in the background. */
  static Set<BlockId> drained(Supplier<Set<BlockId>> held) {
    for (int tries = 0; tries < 300 && !held.get().isEmpty(); tries++) {
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
    return held.get();
  }
}
