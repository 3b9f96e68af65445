package org.tfocs.ops;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.maps.Subsample;

/**
 * The layout of several arrays in one vector, each flattened row by row, so that a problem can have
 * variables of different shapes.
 */
public final class Blocks implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[][] shapes;
  private final int[] starts;

  private Blocks(long[][] shapes) {
    this.shapes = new long[shapes.length][];
    this.starts = new int[shapes.length + 1];
    for (int b = 0; b < shapes.length; b++) {
      this.shapes[b] = Shapes.checked("shapes[" + b + "]", shapes[b]);
      starts[b + 1] = Shapes.size(new long[] {(long) starts[b] + Shapes.size(shapes[b])});
    }
  }

  /**
   * Returns the layout of arrays of these shapes, in this order.
   *
   * @throws IllegalArgumentException if there is no shape, or one has an empty axis
   */
  public static Blocks of(long[]... shapes) {
    Require.positive("the number of shapes", Require.present("shapes", shapes).length);
    return new Blocks(shapes);
  }

  /** Returns the number of blocks. */
  public int count() {
    return shapes.length;
  }

  /** Returns the number of entries of the packed vector. */
  public int size() {
    return starts[count()];
  }

  /**
   * Returns the number of entries of one block.
   *
   * @throws IllegalArgumentException if there is no such block
   */
  public int size(int block) {
    return starts[existing(block) + 1] - starts[block];
  }

  /** Returns the shape of the packed vector. */
  public long[] shape() {
    return new long[] {size()};
  }

  /**
   * Returns the shape of one block.
   *
   * @throws IllegalArgumentException if there is no such block
   */
  public long[] shape(int block) {
    return shapes[existing(block)].clone();
  }

  /**
   * Returns where a block starts in the packed vector.
   *
   * @throws IllegalArgumentException if there is no such block
   */
  public int start(int block) {
    return starts[existing(block)];
  }

  /**
   * Returns the vector that holds these arrays.
   *
   * @throws IllegalArgumentException if their number or a shape is not this layout's
   */
  public INDArray pack(INDArray... parts) {
    if (Require.present("parts", parts).length != count()) {
      throw new IllegalArgumentException(
          "there are %d blocks, but %d parts".formatted(count(), parts.length));
    }
    double[] packed = new double[size()];
    for (int b = 0; b < count(); b++) {
      String name = "parts[" + b + "]";
      Require.fit(name, Nd.shape(name, parts[b]), "block " + b, shapes[b]);
      System.arraycopy(Nd.read(name, parts[b]), 0, packed, starts[b], size(b));
    }
    return Nd.create(packed, shape());
  }

  /**
   * Returns a copy of each block of x, in its own shape.
   *
   * @throws IllegalArgumentException if x is not a vector of {@link #size()} entries
   */
  public List<INDArray> unpack(INDArray x) {
    Require.fit("x", Nd.shape("x", x), "the packed vector", shape());
    double[] packed = Nd.read("x", x);
    List<INDArray> parts = new ArrayList<>();
    for (int b = 0; b < count(); b++) {
      parts.add(Nd.create(Arrays.copyOfRange(packed, starts[b], starts[b + 1]), shapes[b]));
    }
    return List.copyOf(parts);
  }

  /**
   * Returns the map from the packed vector to one block, in that block's shape.
   *
   * @throws IllegalArgumentException if there is no such block
   */
  public AffineMap select(int block) {
    int[] indices = IntStream.range(start(block), starts[block + 1]).toArray();
    return new Subsample(shape(), indices, shapes[block]);
  }

  private int existing(int block) {
    if (block < 0 || block >= count()) {
      throw new IllegalArgumentException(
          "block must be from 0 to %d, but is %d".formatted(count() - 1, block));
    }
    return block;
  }

  @Override
  public String toString() {
    return "Blocks" + Arrays.deepToString(shapes);
  }
}
