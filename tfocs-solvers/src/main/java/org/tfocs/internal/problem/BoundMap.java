package org.tfocs.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.ForwardingMapKernel;
import org.tfocs.api.internal.Offsets;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.Affine;
import org.tfocs.ops.internal.calculus.KernelRules;
import org.tfocs.ops.internal.linalg.MapColumns;

/** A map's kernel with its sizes, and its offset worked out once. */
public final class BoundMap extends ForwardingMapKernel {
  private final int inputs;
  private final long[] inputShape;
  private final double[] offset;

  /** Sizes a kernel. */
  public BoundMap(MapKernel kernel, int inputs, int outputs) {
    this(kernel, new long[] {inputs}, outputs);
  }

  private BoundMap(MapKernel kernel, long[] inputShape, int outputs) {
    super(kernel);
    this.inputs = Shapes.size(inputShape);
    this.inputShape = inputShape.length == 0 ? new long[] {1} : inputShape;
    this.offset = Offsets.of(kernel, outputs);
  }

  static BoundMap of(AffineMap map, CallCounter counter) {
    return new BoundMap(
        counter.counting(map.kernel()), map.inputShape().clone(), Shapes.size(map.outputShape()));
  }

  /** Returns x ↦ x. */
  public static BoundMap identity(int size) {
    return new BoundMap(Affine.identity(size).kernel(), size, size);
  }

  /** Returns x ↦ (⟨row, x⟩), and keeps the array. */
  public static BoundMap ofRow(double[] row) {
    return new BoundMap(KernelRules.row(row), row.length, 1);
  }

  /** Returns the maps one above another. */
  public static BoundMap stack(List<BoundMap> maps) {
    return maps.size() == 1
        ? maps.get(0)
        : new BoundMap(
            Affine.vstack(maps.stream().map(BoundMap::asMap).toArray(AffineMap[]::new)).kernel(),
            maps.get(0).inputs,
            maps.stream().mapToInt(BoundMap::outputs).sum());
  }

  /** Returns the number of columns. */
  public int inputs() {
    return inputs;
  }

  /** Returns the input's shape, which only a user's own map keeps; any other takes a vector. */
  long[] inputShape() {
    return inputShape.clone();
  }

  /** Returns the number of rows. */
  public int outputs() {
    return offset.length;
  }

  /** Returns b itself, not a copy. */
  public double[] offset() {
    return offset;
  }

  @Override
  public void addOffset(double[] y) {
    Vectors.addScaled(y, 1, offset, y);
  }

  @Override
  public boolean isExplicit() {
    return super.isExplicit() || identityMultiple().isPresent();
  }

  /** Writes Ax + b. */
  public void apply(double[] x, double[] out) {
    forward(x, out);
    addOffset(out);
  }

  /** Returns these columns, dense. */
  public double[][] denseColumns(int[] which) {
    return Arrays.stream(MapColumns.of(this, outputs(), inputs).read(which))
        .map(column -> column.toDense(outputs()))
        .toArray(double[][]::new);
  }

  /**
   * Returns A's diagonal, if it has no other entries and none of those is 0. A map of unknown norm
   * is not asked.
   */
  public Optional<double[]> diagonal() {
    if (inputs != outputs() || norm().isEmpty()) {
      return Optional.empty();
    }
    double[] diagonal = new double[inputs];
    double[] probe = RandomProbes.uniform(new SplittableRandom(1), new double[inputs]);
    double[] product = new double[inputs];
    forward(Vectors.filled(inputs, 1), diagonal);
    forward(probe, product);
    boolean fits =
        IntStream.range(0, inputs)
            .allMatch(
                j ->
                    diagonal[j] != 0
                        && Math.abs(product[j] - diagonal[j] * probe[j])
                            <= 8 * Math.ulp(product[j]));
    return fits ? Optional.of(diagonal) : Optional.empty();
  }

  /** Returns x ↦ Ax + other. */
  BoundMap withOffset(double[] other) {
    return new BoundMap(
        new ForwardingMapKernel(this) {
          @Override
          public void addOffset(double[] y) {
            Vectors.addScaled(y, 1, other, y);
          }
        },
        inputs,
        outputs());
  }

  /** Returns y ↦ Aᵀy. */
  public BoundMap transposed() {
    return new BoundMap(Affine.transpose(asMap()).kernel(), outputs(), inputs);
  }

  /** Returns x ↦ E(A(Dx) + b) for E = diag(rows) and D = diag(columns), which it keeps. */
  public BoundMap scaled(double[] rows, double[] columns) {
    return Vectors.isAll(rows, 1) && Vectors.isAll(columns, 1)
        ? this
        : new BoundMap(KernelRules.scaled(rows, this, columns), inputs, outputs());
  }

  private AffineMap asMap() {
    return KernelRules.asMap(this, inputs, outputs());
  }

  /** Returns ‖A‖ if it is known, else a lower estimate from so many power iterations. */
  public double estimateNorm(int iterations) {
    if (norm().isPresent()) {
      return norm().getAsDouble();
    }
    double[] x = RandomProbes.gaussian(new SplittableRandom(1), new double[inputs]);
    double[] y = new double[outputs()];
    double estimate = Vectors.norm(x);
    for (int k = 0; k < iterations && estimate > 0 && Double.isFinite(estimate); k++) {
      Checkpoint.pass();
      Vectors.scale(1 / estimate, x, x);
      forward(x, y);
      estimate = Vectors.norm(y);
      if (estimate > 0 && Double.isFinite(estimate)) {
        Vectors.scale(1 / estimate, y, y);
        adjoint(y, x);
        estimate = Vectors.norm(x);
      }
    }
    return estimate;
  }
}
