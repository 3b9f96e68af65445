package org.tfocs.internal.certificate;

import java.util.SplittableRandom;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Candidate;
import org.tfocs.internal.Composite;
import org.tfocs.internal.Noise;
import org.tfocs.internal.Task;

/**
 * Farkas's certificate of infeasibility, from the direction in which the duals grow.
 *
 * <p>Projecting far points gives a normal mᵢ to each gᵢ's domain at a point ŵᵢ, and a normal n to
 * h's at x̂. Every feasible x then has ⟨n + Σ Bᵢᵀmᵢ, x⟩ ≤ ⟨n, x̂⟩ + Σ ⟨mᵢ, ŵᵢ − cᵢ⟩ = −γ. If γ > 0
 * and the vector on the left cancels, there is no such x.
 */
final class Separation {
  /** How far off the projected points are, in lengths of the problem. */
  private static final double FAR = 1e10;

  /** The cancellation asked for; also the inverse of the radius shown to hold no feasible point. */
  private static final double CANCELLED = 1e-7;

  private Separation() {}

  static boolean provesInfeasible(Task task, Candidate before, Candidate now) {
    Composite problem = task.problem();
    double[] x = now.x();
    double length = Vectors.norm(x);
    double[][] images = new double[now.terms()][];
    for (int i = 0; i < now.terms(); i++) {
      Composite.Term term = problem.terms().get(i);
      images[i] = new double[term.size()];
      term.map().apply(x, images[i]);
      double[] nearest = new double[term.size()];
      term.g().prox(images[i], Composite.TINY_STEP, nearest);
      length = Math.max(length, Vectors.distance(images[i], nearest));
    }
    double growth = now.dualDistance(before);
    double far = FAR * length;
    if (!(far > 0 && growth > 0)) {
      return false;
    }

    SplittableRandom random = new SplittableRandom(1);
    double[] sum = new double[x.length];
    double[] summand = new double[x.length];
    double uncancelled = 0;
    double margin = 0;
    for (int i = 0; i < now.terms(); i++) {
      Composite.Term term = problem.terms().get(i);
      double[] normal = new double[term.size()];
      Vectors.combine(1 / growth, now.dual(i), -1 / growth, before.dual(i), normal);
      margin -= support(term.g(), images[i], far, normal);
      margin += Vectors.dot(normal, term.map().offset());
      term.map().adjoint(normal, summand);
      Vectors.addScaled(sum, 1, summand, sum);
      term.map().adjoint(Noise.scramble(random, normal, normal), summand);
      uncancelled = Math.hypot(uncancelled, Vectors.norm(summand));
    }
    Vectors.scale(-1, sum, summand);
    margin -= support(problem.h(), x, far, summand);
    double rest = 0;
    for (int j = 0; j < sum.length; j++) {
      rest = Math.hypot(rest, sum[j] + summand[j]);
    }
    double rounding = 1e-15 * far;
    return margin > rounding
        && rest <= CANCELLED * Math.max(uncancelled, 1e-2)
        && rest * length <= 10 * CANCELLED * margin;
  }

  /**
   * Replaces a direction with the domain's normal where a far point that way projects, and returns
   * the normal's product with the projection.
   */
  private static double support(
      ProxKernel function, double[] from, double far, double[] direction) {
    double[] projected = new double[from.length];
    Vectors.addScaled(from, far, direction, direction);
    function.prox(direction, Composite.TINY_STEP, projected);
    for (int i = 0; i < from.length; i++) {
      direction[i] = (direction[i] - projected[i]) / far;
    }
    return Vectors.dot(direction, projected);
  }
}
