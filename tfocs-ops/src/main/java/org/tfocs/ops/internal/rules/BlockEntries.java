package org.tfocs.ops.internal.rules;

import java.util.List;
import java.util.Optional;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.Separable;
import org.tfocs.ops.internal.prox.Partition;
import org.tfocs.ops.internal.prox.RenumberedPieces;

/** Separable blocks, entry by entry. */
final class BlockEntries implements Separable {
  private final List<Separable> blocks;
  private final int[] owners;
  private final int[] places;

  BlockEntries(Partition partition, List<Separable> blocks) {
    this.blocks = blocks;
    this.owners = new int[partition.size()];
    this.places = new int[partition.size()];
    for (int b = 0; b < partition.count(); b++) {
      for (int k = 0; k < partition.length(b); k++) {
        owners[partition.member(b, k)] = b;
        places[partition.member(b, k)] = k;
      }
    }
  }

  @Override
  public double value(int i, double x) {
    return blocks.get(owners[i]).value(places[i], x);
  }

  @Override
  public double prox(int i, double v, double step) {
    return blocks.get(owners[i]).prox(places[i], v, step);
  }

  @Override
  public Optional<PiecewiseQuadratic> pieces() {
    return Blockwise.ofAll(blocks, b -> blocks.get(b).pieces())
        .map(pieces -> new RenumberedPieces(i -> pieces.get(owners[i]), places));
  }
}
