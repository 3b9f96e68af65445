package org.tfocs.api.internal;

import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;

/** A map without its offset. */
public final class LinearPart extends KernelMap {
  private static final long serialVersionUID = 1L;

  private final AffineMap map;

  /** Drops the offset of a map. */
  public LinearPart(AffineMap map) {
    super(map.inputShape(), map.outputShape());
    this.map = map;
  }

  @Override
  public MapKernel kernel() {
    return new ForwardingMapKernel(map.kernel());
  }

  /** Returns whether this gets its products from that very map. */
  @SuppressWarnings("ReferenceEquality") // An equal map would not call back into this one.
  boolean wraps(AffineMap other) {
    return map == other;
  }
}
