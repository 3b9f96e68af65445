package org.tfocs.spark.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.spark.Answers.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tfocs.spark.Cluster;

class SavedFormTest {
  /** Written once, by the first release. Never write it again: add a folder for a new version. */
  private static final Path VERSION_1 =
      Path.of("src/test/resources/saved/version-1").toAbsolutePath();

  @BeforeAll
  static void start() {
    Cluster.shared();
  }

  /** It is the lasso of the diabetes data at λ = 4.52; the expected values are glmnet's. */
  @Test
  void version1StillOpens() {
    SparseRegressionModel model = SparseRegressionModel.load(VERSION_1.toString());
    assertClose(
        model.coefficients().toArray(),
        new double[] {
          0, -6.062346237, 5.50215759, 0.7838460822, 0, 0, -0.5938866858, 0, 40.92948522, 0
        });
    assertThat(model.intercept()).isCloseTo(-218.6793234, within(1e-4));
    assertThat(model.objective()).isCloseTo(1807.433758, within(1e-5));
    assertThat(model.lambda()).isEqualTo(4.52);
    assertThat(model.converged()).isTrue();
    assertThat(model.getOrDefault(model.regParam())).isEqualTo(4.52);
    assertThat(model.predict(Vectors.sparse(10, new int[] {2}, new double[] {40})))
        .isCloseTo(-218.6793234 + 40 * 5.50215759, within(1e-3));
  }

  @Test
  void aLaterVersionIsRefused(@TempDir Path folder) throws IOException {
    String metadata = Files.readString(VERSION_1.resolve("metadata/part-0.txt"));
    Files.writeString(
        Files.createDirectory(folder.resolve("metadata")).resolve("part-0.txt"),
        metadata.replace("\"formatVersion\":1", "\"formatVersion\":2"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SparseRegressionModel.load(folder.toString()))
        .withMessageEndingWith("has format version 2, but this library reads versions 1 to 1");
  }

  @Test
  void aModelIsNotAnEstimator() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SparseRegression.load(VERSION_1.toString()))
        .withMessageContaining("holds a org.tfocs.spark.ml.SparseRegressionModel");
  }
}
