package org.tfocs.spark.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tfocs.spark.Cluster;

class SubmitIT {
  /** Only the submitted jar brings the library, to the driver and to the executors. */
  @Test
  void thePackagedJobRunsUnderSparkSubmit(@TempDir Path folder)
      throws IOException, InterruptedException {
    String sparkAlone =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> entry.endsWith(".jar"))
            .filter(entry -> !entry.matches(".*(tfocs-[^/\\\\]*|nd4j.*|bytedeco.*|picocli.*)"))
            .collect(Collectors.joining(File.pathSeparator));
    Path log = folder.resolve("log");
    ProcessBuilder command =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@spark.args",
                "-XX:TieredStopAtLevel=1",
                "-Dlog4j2.configurationFile=log4j2.properties",
                "-cp",
                sparkAlone,
                "org.apache.spark.deploy.SparkSubmit",
                "--master=local-cluster[1,1,1024]",
                "--conf=spark.ui.enabled=false",
                "--conf=spark.executor.extraClassPath=" + sparkAlone,
                "--conf=spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
                "target/tfocs-spark-job.jar",
                RegressionJobTest.DIABETES.toString(),
                "--lambda=4.52",
                "--save=" + folder.resolve("model"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    command
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME", Cluster.asHome(folder.resolve("home")).toString(),
                "SPARK_SCALA_VERSION", "2.13",
                "SPARK_LOCAL_IP", "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME", "127.0.0.1"));
    Process submit = command.start();
    try {
      assertThat(submit.waitFor(10, TimeUnit.MINUTES)).isTrue();
    } finally {
      submit.descendants().forEach(ProcessHandle::destroyForcibly);
      submit.destroyForcibly();
    }
    assertThat(Files.readString(log)).contains("CONVERGED at lambda 4.52000: objective 1807.43375");
    assertThat(submit.exitValue()).isZero();
    assertThat(folder.resolve("model/metadata/_SUCCESS")).exists();
  }
}
