package org.tfocs.internal.accelerated;

import org.tfocs.api.internal.Vectors;

/** A vector that carries its image under the map, so that combining two costs no product. */
final class Point {
  final double[] at;
  final double[] image;

  Point(int size, int imageSize) {
    this.at = new double[size];
    this.image = new double[imageSize];
  }

  void set(Point other) {
    Vectors.copy(other.at, at);
    Vectors.copy(other.image, image);
  }

  /** Sets this to (1 − weight)·a + weight·b. */
  void mix(Point a, double weight, Point b) {
    Vectors.combine(1 - weight, a.at, weight, b.at, at);
    Vectors.combine(1 - weight, a.image, weight, b.image, image);
  }
}
