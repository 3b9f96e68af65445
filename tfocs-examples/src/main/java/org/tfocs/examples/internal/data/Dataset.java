package org.tfocs.examples.internal.data;

import java.util.List;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;

/**
 * A table, split for regression.
 *
 * @param file the name of the file
 * @param names the names of the predictors, in column order
 * @param predictors the matrix, which is sparse if the file was
 * @param responseName the name of the response
 * @param response one finite number for each row
 */
public record Dataset(
    String file, List<String> names, AffineMap predictors, String responseName, INDArray response) {
  /** Returns the number of observations. */
  public long rows() {
    return response.length();
  }
}
