package org.tfocs.ops.internal.smooth;

import java.util.function.UnaryOperator;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.internal.Vectors;

/** A block of a Hessian times a factor, plus ρI. It keeps the block's preconditioner. */
record AdjustedBlock(HessianBlocks.Block block, double factor, double rho)
    implements HessianBlocks.Block {
  /** Adjusts every block of a Hessian. */
  static HessianBlocks of(HessianBlocks hessian, double factor, double rho) {
    return of(hessian, UnaryOperator.identity(), factor, rho);
  }

  /** The same for a Hessian that is taken at the image of x. */
  static HessianBlocks of(
      HessianBlocks hessian, UnaryOperator<double[]> image, double factor, double rho) {
    return new HessianBlocks() {
      @Override
      public Block at(double[] x, int[] entries) {
        return new AdjustedBlock(hessian.at(image.apply(x), entries), factor, rho);
      }

      @Override
      public boolean suitsNewtonSteps() {
        return hessian.suitsNewtonSteps();
      }
    };
  }

  @Override
  public void times(double[] d, double[] out) {
    block.times(d, out);
    Vectors.combine(factor, out, rho, d, out);
  }

  @Override
  public void precondition(double[] r, double[] out) {
    block.precondition(r, out);
  }
}
