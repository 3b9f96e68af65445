package org.tfocs.ops.internal.transforms;

import org.tfocs.ops.internal.maps.Axes;

/** A line transform along one axis of the box at the start of a row-major array. */
final class AxisPass {
  private final LineTransform transform;
  private final int[] starts;
  private final int stride;
  private final int width;
  private final double[] line;

  /** Each entry of the array is {@code width} doubles: 1 if it is real and 2 if complex. */
  AxisPass(LineTransform transform, long[] shape, long[] box, int axis, int width) {
    long[] face = box.clone();
    face[axis] = 1;
    this.transform = transform;
    this.starts = Axes.box(shape, new long[shape.length], face);
    this.stride = Axes.strides(shape)[axis] * width;
    this.width = width;
    this.line =
        new double
            [starts.length == 1 && box[axis] == shape[axis] && stride == width
                ? 0
                : (int) box[axis] * width];
  }

  /** Transforms every line of the box, or undoes that. */
  void apply(double[] array, boolean inverse) {
    if (line.length == 0) {
      transform(array, inverse);
      return;
    }
    for (int start : starts) {
      for (int part = 0; part < width; part++) {
        for (int k = part, at = start * width + part; k < line.length; k += width, at += stride) {
          line[k] = array[at];
        }
      }
      transform(line, inverse);
      for (int part = 0; part < width; part++) {
        for (int k = part, at = start * width + part; k < line.length; k += width, at += stride) {
          array[at] = line[k];
        }
      }
    }
  }

  private void transform(double[] entries, boolean inverse) {
    if (inverse) {
      transform.inverse(entries);
    } else {
      transform.forward(entries);
    }
  }
}
