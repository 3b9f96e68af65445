package org.tfocs.api.internal;

import java.util.Random;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;

/**
 * The kernel of a map that has only its {@code INDArray} methods.
 *
 * <p>Where the map adds an offset b and gives no linear part, Ax is (apply(sx) − b) / s, with s a
 * power of two that lifts Ax to the size of b so that the subtraction loses no digits.
 */
public final class ArrayMapKernel implements MapKernel {
  private static final double GROWTH = 0x1p30;
  private static final int PROBES = 8;

  private final AffineMap map;
  private final AffineMap product;
  private final Argument input;
  private final Argument output;
  private final double[] offset;
  private final double[] lifted;

  /** The norm of an x whose image is as large as b; 0 when nothing has to be subtracted. */
  private final double reach;

  /** Binds a map. */
  public ArrayMapKernel(AffineMap map) {
    long[] inputShape = Shapes.checked("the map's inputShape", map.inputShape());
    long[] outputShape = Shapes.checked("the map's outputShape", map.outputShape());
    this.map = map;
    this.input = new Argument(inputShape);
    this.output = new Argument(outputShape);
    this.offset = new double[Shapes.size(outputShape)];
    output.readAlike("the map's result", map.offset(), offset);

    AffineMap linear = map.linearPart();
    boolean derived = linear instanceof LinearPart part && part.wraps(map);
    boolean subtracts = derived && Vectors.norm(offset) > 0;
    this.product = derived ? map : linear;
    this.lifted = new double[subtracts ? Shapes.size(inputShape) : 0];
    this.reach = subtracts ? measureReach() : 0;
  }

  private double measureReach() {
    Random random = new Random(1);
    for (int i = 0; i < lifted.length; i++) {
      lifted[i] = random.nextGaussian();
    }
    double[] image = new double[offset.length];
    double target = Vectors.norm(offset);
    for (int probe = 0; probe < PROBES; probe++) {
      call(lifted, image);
      double change = Vectors.distance(image, offset);
      if (change > target / GROWTH) {
        return Math.max(Double.MIN_NORMAL, Vectors.norm(lifted) * (target / change));
      }
      Vectors.scale(GROWTH, lifted, lifted);
    }
    return 1;
  }

  private void call(double[] x, double[] out) {
    output.readAlike("the map's result", product.apply(input.holding(x)), out);
  }

  @Override
  public void forward(double[] x, double[] out) {
    if (reach == 0) {
      call(x, out);
      return;
    }
    double shortfall = reach / Vectors.norm(x);
    double lift =
        shortfall > 1 && shortfall < 1e300 ? Math.scalb(1.0, Math.getExponent(shortfall)) : 1;
    Vectors.scale(lift, x, lifted);
    call(lifted, out);
    Vectors.combine(1 / lift, out, -1 / lift, offset, out);
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    input.readAlike("the map's adjoint", map.adjoint(output.holding(y)), out);
  }

  @Override
  public void addOffset(double[] y) {
    Vectors.addScaled(y, 1, offset, y);
  }
}
