package org.tfocs.api.internal;

import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;

/** The b of a map x ↦ Ax + b. */
public final class Offsets {
  private Offsets() {}

  /** Returns the offset of a kernel whose output has this many entries. */
  public static double[] of(MapKernel kernel, int size) {
    double[] offset = new double[size];
    kernel.addOffset(offset);
    return offset;
  }

  /** Returns a kernel of the map, which must have no offset. */
  public static MapKernel requireNone(String name, AffineMap map) {
    MapKernel kernel = Require.present(name, map).kernel();
    if (Vectors.maxAbs(of(kernel, Shapes.size(map.outputShape()))) != 0) {
      throw new IllegalArgumentException(name + " must be linear, but has an offset");
    }
    return kernel;
  }
}
