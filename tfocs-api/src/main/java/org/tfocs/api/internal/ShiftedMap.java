package org.tfocs.api.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;

/** A map plus a constant, kept apart so that the linear part stays exact. */
public final class ShiftedMap extends KernelMap {
  private static final long serialVersionUID = 1L;

  private final AffineMap map;
  private final double[] shift;

  /** Creates x ↦ map(x) + sign·offset. */
  public ShiftedMap(AffineMap map, double sign, INDArray offset) {
    super(map.inputShape(), map.outputShape());
    Require.fit("offset", Nd.shape("offset", offset), "the map's output", map.outputShape());
    this.map = map;
    this.shift = Nd.readFinite("offset", offset);
    Vectors.scale(sign, shift, shift);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ShiftedMap shifted
        && map.equals(shifted.map)
        && Arrays.equals(shift, shifted.shift);
  }

  @Override
  public int hashCode() {
    return 31 * map.hashCode() + Arrays.hashCode(shift);
  }

  @Override
  public MapKernel kernel() {
    MapKernel inner = map.kernel();
    return new ForwardingMapKernel(inner) {
      @Override
      public void addOffset(double[] y) {
        inner.addOffset(y);
        Vectors.addScaled(y, 1, shift, y);
      }
    };
  }
}
