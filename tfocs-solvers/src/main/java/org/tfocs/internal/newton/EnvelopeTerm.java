package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockHessian;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Breakdown;

/**
 * A function g(Kx + c) inside an augmented Lagrangian: its Moreau envelope at Kx + c + z/ρ, with a
 * penalty ρ for each of its blocks.
 */
final class EnvelopeTerm {
  private static final double EPSILON = Math.ulp(1.0);

  /** A round should shrink a block's residual by this factor. */
  private static final double SHRINKAGE = 10;

  /** Where it has not, ρ grows by this. Faster growth makes the next round too hard to solve. */
  private static final double GROWTH = 3;

  private static final double MOST_GROWTH = 1e24;

  final BoundMap map;
  final double[][] columns;

  /** The prox of the shifted argument. */
  final double[] nearest;

  /** The envelope's gradient, which is the next z. */
  final double[] multiplier;

  private final BlockPenalty blocks;
  private final double[] dual;
  private final double[] image;
  private final double[] imageStep;
  private final double[] penalties;
  private final double[] firstPenalties;
  private final double[] lastResiduals;
  private final double[][] scratch;

  /**
   * Starts each row's ρ at the curvature that it meets when x moves in the cheapest way, given the
   * curvature of each entry of x.
   */
  EnvelopeTerm(BoundMap map, ProxKernel function, double[] dual, double[] curvatures) {
    int rows = map.outputs();
    this.map = map;
    this.columns = map.denseColumns(IntStream.range(0, map.inputs()).toArray());
    this.blocks = BlockPenalty.finest(function, rows);
    this.dual = dual.clone();
    this.image = new double[rows];
    this.imageStep = new double[rows];
    this.nearest = new double[rows];
    this.multiplier = dual.clone();
    double[] compliance = new double[rows];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < rows; i++) {
        compliance[i] += columns[j][i] * columns[j][i] / curvatures[j];
      }
    }
    double fallback = Vectors.maxAbs(compliance) > 0 ? Vectors.maxAbs(compliance) : 1;
    this.penalties = new double[blocks.blocks()];
    Arrays.setAll(
        penalties,
        b -> {
          double sum = blocks.norm(b, compliance);
          return Math.sqrt(blocks.size(b)) / (sum > 0 ? sum : fallback);
        });
    this.firstPenalties = penalties.clone();
    this.lastResiduals = Vectors.filled(penalties.length, Double.POSITIVE_INFINITY);
    this.scratch =
        IntStream.range(0, penalties.length)
            .mapToObj(b -> new double[blocks.size(b)])
            .toArray(double[][]::new);
  }

  void moveTo(double[] x) {
    map.apply(x, image);
    Breakdown.unlessFinite(image, "a map");
    slope(0);
  }

  void aimAlong(double[] step) {
    map.forward(step, imageStep);
  }

  /**
   * Takes the prox and the multiplier at a share of the step, and returns the envelope's derivative
   * along it.
   */
  double slope(double share) {
    for (int b = 0; b < penalties.length; b++) {
      double[] v = argument(b, share, scratch[b]);
      for (int k = 0; k < v.length; k++) {
        multiplier[blocks.entry(b, k)] = v[k];
      }
      blocks.prox(b, v, 1 / penalties[b]);
      for (int k = 0; k < v.length; k++) {
        int i = blocks.entry(b, k);
        nearest[i] = v[k];
        multiplier[i] = penalties[b] * (multiplier[i] - v[k]);
      }
      refine(b);
    }
    return Vectors.dot(multiplier, imageStep);
  }

  /**
   * Under a large ρ the multiplier has lost its digits in Kx + z/ρ. A second prox, with a step that
   * makes it as long as Kx, restores them along the directions in which g is flat.
   */
  private void refine(int block) {
    double step = blocks.norm(block, nearest) / blocks.norm(block, multiplier);
    if (!(step * penalties[block] > 1e4 && step < 1e100)) {
      return;
    }
    double[] v = scratch[block];
    for (int k = 0; k < v.length; k++) {
      int i = blocks.entry(block, k);
      v[k] = nearest[i] + step * multiplier[i];
      multiplier[i] = v[k];
    }
    blocks.prox(block, v, step);
    for (int k = 0; k < v.length; k++) {
      int i = blocks.entry(block, k);
      multiplier[i] = (multiplier[i] - v[k]) / step;
    }
  }

  private double[] argument(int block, double share, double[] out) {
    for (int k = 0; k < out.length; k++) {
      int i = blocks.entry(block, k);
      out[k] = image[i] + (share == 0 ? 0 : share * imageStep[i]) + dual[i] / penalties[block];
    }
    return out;
  }

  /** Returns the envelope's Hessian ρ(I − J), where J is the prox's Jacobian. */
  BlockHessian hessian() {
    BlockHessian hessian = new BlockHessian(new double[image.length]);
    for (int b = 0; b < penalties.length; b++) {
      double penalty = penalties[b];
      double[] v = argument(b, 0, new double[blocks.size(b)]);
      if (v.length == 1) {
        hessian.diagonal()[blocks.entry(b, 0)] = penalty * heldShare(b, v[0]);
      } else if (v.length > 1) {
        hessian.addFromProx(blocks, b, v, 1 / penalty, held -> penalty * held);
      }
    }
    return hessian;
  }

  /**
   * Returns 1 − J for one entry, by a difference that is short beside the distance that the prox
   * moves it.
   */
  private double heldShare(int block, double v) {
    double reach =
        Math.max(
            1e-3 * Math.abs(v - nearest[blocks.entry(block, 0)]),
            Math.max(64 * EPSILON * Math.abs(v), 1e-200));
    double[] point = scratch[block];
    point[0] = v + reach;
    blocks.prox(block, point, 1 / penalties[block]);
    double above = point[0];
    point[0] = v - reach;
    blocks.prox(block, point, 1 / penalties[block]);
    double held = 1 - (above - point[0]) / ((v + reach) - (v - reach));
    return held * reach > 4 * EPSILON * (Math.abs(v) + reach) ? Math.min(held, 1) : 0;
  }

  /** Returns Σ ρ‖Kx + c − prox‖², the size of the pending step in z. */
  double dualStepEnergy() {
    double[] residual = residual();
    return IntStream.range(0, penalties.length)
        .mapToDouble(b -> penalties[b] * Math.pow(blocks.norm(b, residual), 2))
        .sum();
  }

  private double[] residual() {
    double[] residual = new double[image.length];
    Vectors.addScaled(image, -1, nearest, residual);
    return residual;
  }

  /**
   * Moves z to the multiplier and adapts ρ, which falls if the round was too hard to solve. Returns
   * whether any residual is above its own rounding.
   */
  boolean endRound(double[] x, boolean solved) {
    double[] terms = new double[image.length];
    Arrays.setAll(terms, i -> Math.abs(map.offset()[i]));
    for (int j = 0; j < x.length; j++) {
      for (int i = 0; i < terms.length; i++) {
        terms[i] += Math.abs(columns[j][i] * x[j]);
      }
    }
    double[] residual = residual();
    double energy = dualStepEnergy();
    boolean unsettled = false;
    for (int b = 0; b < penalties.length; b++) {
      double before = penalties[b];
      double size = blocks.norm(b, residual);
      double rounding = 16 * EPSILON * blocks.norm(b, terms);
      // Where z/ρ dwarfs Kx, their sum has lost its digits.
      boolean swamped =
          rounding > 0
              && blocks.norm(b, multiplier) / penalties[b] > 1e3 * blocks.norm(b, terms)
              && blocks.norm(b, nearest) > 0;
      unsettled |=
          swamped || (size > rounding && size > 16 * EPSILON * blocks.norm(b, dual) / penalties[b]);
      // z has the rounding error of Kx times ρ, so only a block that holds the rest up gets a
      // larger one.
      boolean slow =
          size > lastResiduals[b] / SHRINKAGE
              && size > 1e3 * (rounding + EPSILON * blocks.norm(b, dual) / penalties[b])
              && penalties[b] * size * size > 1e-3 * energy / penalties.length;
      double growth =
          swamped
              ? SHRINKAGE * SHRINKAGE
              : size > 0.99 * lastResiduals[b] ? GROWTH * GROWTH : GROWTH;
      penalties[b] =
          slow || swamped
              ? Math.min(growth * penalties[b], MOST_GROWTH * firstPenalties[b])
              : penalties[b];
      penalties[b] =
          solved ? penalties[b] : Math.min(before, Math.max(firstPenalties[b], before / SHRINKAGE));
      lastResiduals[b] = size;
    }
    Vectors.copy(multiplier, dual);
    return unsettled;
  }
}
