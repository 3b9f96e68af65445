package org.tfocs.ops.internal.smooth;

import org.tfocs.api.HessianBlocks;
import org.tfocs.api.internal.Vectors;

/** A block of a Hessian times a factor, plus ρI. It keeps the block's preconditioner. */
record AdjustedBlock(HessianBlocks.Block block, double factor, double rho)
    implements HessianBlocks.Block {
  /** Adjusts every block of a Hessian. */
  static HessianBlocks of(HessianBlocks hessian, double factor, double rho) {
    return (x, entries) -> new AdjustedBlock(hessian.at(x, entries), factor, rho);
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
