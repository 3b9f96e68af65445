package org.tfocs.ops.internal.prox;

import java.util.function.IntFunction;
import org.tfocs.api.PiecewiseQuadratic;

/** Pieces whose entry i is entry {@code places[i]} of the function that owns it. */
public final class RenumberedPieces implements PiecewiseQuadratic {
  private final IntFunction<PiecewiseQuadratic> owner;
  private final int[] places;

  /** Takes each entry's owner and its place there. It keeps the array. */
  public RenumberedPieces(IntFunction<PiecewiseQuadratic> owner, int[] places) {
    this.owner = owner;
    this.places = places;
  }

  @Override
  public double kink(int i) {
    return owner.apply(i).kink(places[i]);
  }

  @Override
  public double slopeBelow(int i) {
    return owner.apply(i).slopeBelow(places[i]);
  }

  @Override
  public double slopeAbove(int i) {
    return owner.apply(i).slopeAbove(places[i]);
  }

  @Override
  public double curvature(int i) {
    return owner.apply(i).curvature(places[i]);
  }

  @Override
  public double lower(int i) {
    return owner.apply(i).lower(places[i]);
  }

  @Override
  public double upper(int i) {
    return owner.apply(i).upper(places[i]);
  }
}
