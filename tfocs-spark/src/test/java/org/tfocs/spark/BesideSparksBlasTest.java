package org.tfocs.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ludovic.netlib.blas.BLAS;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.ops.Prox;

/** Where the system has an OpenBLAS of its own, a process with both must survive either order. */
class BesideSparksBlasTest {
  @ParameterizedTest
  @ValueSource(strings = {"spark ours spark", "ours spark ours"})
  void bothWorkWhicheverLoadsFirst(String order, @TempDir Path folder)
      throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                BesideSparksBlasTest.class.getName(),
                order)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    assertThat(output).contains("spark 3000.0", "ours 4.0");
  }

  /** Calls the libraries in the given order. */
  public static void main(String[] args) {
    double[] ones = new double[1000];
    Arrays.fill(ones, 1);
    for (String library : args[0].split(" ", -1)) {
      double answer;
      if (library.equals("spark")) {
        double[] sum = ones.clone();
        BLAS.getInstance().daxpy(ones.length, 2, ones, 1, sum, 1);
        answer = Arrays.stream(sum).sum();
      } else {
        answer = Prox.nuclear(1).value(Nd4j.createFromArray(new double[][] {{2, 1}, {1, 2}}));
      }
      System.out.println(library + " " + (float) answer);
    }
  }
}
