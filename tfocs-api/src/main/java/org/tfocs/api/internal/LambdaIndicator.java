package org.tfocs.api.internal;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.ArrayFunction;
import org.tfocs.api.Indicator;

/** A set known by its projection alone. */
public record LambdaIndicator(ArrayFunction projection) implements Indicator {
  private static final double SLACK = 1e-9;

  @Override
  public double value(INDArray x) {
    double[] point = Nd.read("x", x);
    double[] projected = new double[point.length];
    kernel(x.shape()).prox(point, 1, projected);
    double distance = Vectors.distance(point, projected);
    if (Double.isNaN(distance)) {
      return distance;
    }
    return distance <= SLACK * Vectors.norm(point) ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public INDArray prox(INDArray v, double step) {
    return projection.apply(Nd.asDoubles("v", v));
  }
}
