package org.tfocs.spark.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tfocs.spark.Cluster;

/** The expected objectives are those of glmnet and of a linear program on the diabetes data. */
class RegressionJobTest {
  static final Path DIABETES =
      Path.of("../tfocs-examples/src/main/resources/data/diabetes.csv")
          .toAbsolutePath()
          .normalize();

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    Cluster.shared();
  }

  private static String run(int status, Object... args) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    String[] words = List.of(args).stream().map(Object::toString).toArray(String[]::new);
    assertThat(RegressionJob.commandLine().setOut(out).setErr(out).execute(words))
        .as("%s", text)
        .isEqualTo(status);
    return text.toString();
  }

  @Test
  void readsParquet() {
    String table = folder.resolve("diabetes.parquet").toString();
    Cluster.shared()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(DIABETES.toString())
        .write()
        .parquet(table);
    assertThat(run(0, table, "--dantzig", "--delta", 4.52)).contains("objective 67.16582", "bmi");
    assertThat(run(0, table, "--delta", 4.52)).contains("at delta", "objective 67.16582");
  }

  @Test
  void readsLibsvm() throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line : Files.readAllLines(DIABETES).subList(1, 443)) {
      String[] cells = line.split(",", -1);
      StringBuilder row = new StringBuilder(cells[10]);
      for (int j = 0; j < 10; j++) {
        row.append(' ').append(j + 1).append(':').append(cells[j]);
      }
      lines.add(row.toString());
    }
    Path table = Files.write(folder.resolve("diabetes.txt"), lines);
    assertThat(run(0, table, "--format", "libsvm", "--family", "poisson", "--lambda", 4.52))
        .contains("objective -619.80492", "features[2]");
  }

  @Test
  void badInputEndsWithStatus2() throws IOException {
    Path gap = Files.writeString(folder.resolve("gap.csv"), "a,b,y\n1,2,3\n4,,6\n");
    assertThat(run(2, gap)).contains("NaN at index 1 in row 1");
    assertThat(run(2, folder.resolve("absent.csv"))).contains("absent.csv");
    assertThat(run(2, "table.xls")).contains("give --format");
    assertThat(run(2, gap, "--lambda", 1, "--ratio", 1)).contains("only one of");
  }
}
