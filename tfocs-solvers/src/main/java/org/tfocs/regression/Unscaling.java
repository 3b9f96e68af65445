package org.tfocs.regression;

import java.util.Arrays;
import org.tfocs.api.internal.Vectors;

/** The way back from the solver's variables to the data's own units. It holds none of the data. */
final class Unscaling {
  private final double[] centres;
  private final double[] scales;
  private final double responseCentre;

  Unscaling(Design design, double responseCentre) {
    centres = design.centres;
    scales = design.scales;
    this.responseCentre = responseCentre;
  }

  int columns() {
    return scales.length;
  }

  double[] coefficients(double[] variables) {
    double[] coefficients = new double[scales.length];
    // Adding 0 turns −0 into 0.
    Arrays.setAll(coefficients, j -> scales[j] > 0 ? variables[j] / scales[j] + 0.0 : 0);
    return coefficients;
  }

  double intercept(double[] variables) {
    double atCentres = variables.length > scales.length ? variables[scales.length] : responseCentre;
    return atCentres - Vectors.dot(centres, coefficients(variables));
  }
}
