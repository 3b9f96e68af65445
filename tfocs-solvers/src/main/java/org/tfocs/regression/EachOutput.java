package org.tfocs.regression;

import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.linalg.RepeatedMap;

/** W ↦ AW for a matrix W with a column for each output, flat and row-major. */
final class EachOutput {
  private EachOutput() {}

  static AffineMap of(AffineMap map, int outputs) {
    return outputs == 1
        ? map
        : AffineMap.ofKernel(
            new long[] {map.inputShape()[0] * outputs},
            new long[] {map.outputShape()[0], outputs},
            shape ->
                new RepeatedMap(
                    map.kernel(),
                    Shapes.size(map.outputShape()),
                    Shapes.size(map.inputShape()),
                    outputs));
  }
}
