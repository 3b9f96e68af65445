package org.tfocs.ops;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Require;
import org.tfocs.ops.internal.maps.Composition;
import org.tfocs.ops.internal.maps.Diagonal;
import org.tfocs.ops.internal.maps.Reshape;
import org.tfocs.ops.internal.maps.ScaledMap;
import org.tfocs.ops.internal.maps.Subsample;
import org.tfocs.ops.internal.maps.Transpose;

/**
 * Linear maps, and the rules that combine affine ones. Add an offset with {@link AffineMap#plus}. A
 * cost is that of one product, forward or adjoint, on n entries. Complex data is a real array whose
 * last axis holds (re, im).
 */
public final class Affine {
  private Affine() {}

  /**
   * Returns x ↦ x on arrays of this shape. Costs O(n).
   *
   * @throws IllegalArgumentException if an axis is empty
   */
  public static AffineMap identity(long... shape) {
    return new Reshape(shape, shape);
  }

  /**
   * Returns the map that keeps the row-major entries and changes their shape. Costs O(n).
   *
   * @throws IllegalArgumentException if the shapes differ in their number of entries
   */
  public static AffineMap reshape(long[] from, long[] to) {
    return new Reshape(from, to);
  }

  /**
   * Returns x ↦ (wᵢxᵢ) on arrays shaped like w. Costs O(n).
   *
   * @throws IllegalArgumentException if w is not finite
   */
  public static AffineMap diagonal(INDArray w) {
    return new Diagonal(w);
  }

  /**
   * Returns the map from an array of this shape to the vector of its entries at these flat
   * row-major indices, which may repeat. Costs O(n).
   *
   * @throws IllegalArgumentException if there is no index, or one is out of range
   */
  public static AffineMap subsample(long[] shape, int[] flatIndices) {
    int[] indices = Require.present("flatIndices", flatIndices).clone();
    Require.positive("the number of flatIndices", indices.length);
    return new Subsample(shape, indices, new long[] {indices.length});
  }

  /**
   * Returns x ↦ s·map(x), which scales the offset too.
   *
   * @throws IllegalArgumentException if s is not finite
   */
  public static AffineMap scale(double s, AffineMap map) {
    return new ScaledMap(Require.finite("s", s), Require.present("map", map));
  }

  /** Returns y ↦ Aᵀy, where A is the linear part of the map. */
  public static AffineMap transpose(AffineMap map) {
    return new Transpose(Require.present("map", map));
  }

  /**
   * Returns x ↦ outer(inner(x)).
   *
   * @throws IllegalArgumentException if the inner map's output is not the outer map's input
   */
  public static AffineMap compose(AffineMap outer, AffineMap inner) {
    return new Composition(Require.present("outer", outer), Require.present("inner", inner));
  }
}
