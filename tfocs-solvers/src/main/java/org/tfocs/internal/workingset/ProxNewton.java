package org.tfocs.internal.workingset;

import org.jspecify.annotations.Nullable;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockPenalty;

/**
 * Proximal Newton steps on the working set (Lee, Sun and Saunders, 2014): minimise a quadratic
 * model of the loss plus h, and search along the step. A quadratic loss takes one such step. For
 * any other the Gram matrix is kept, with secant corrections, until the steps since it was formed
 * have cost a few new ones.
 */
final class ProxNewton implements SubproblemSolver {
  /** Each model is solved to this share of the violation at its centre. */
  private static final double FORCING = 0.1;

  /** The distance between Hessians up to which the old Gram matrix serves a new working set. */
  private static final double DRIFT = 0.25;

  /** A Gram matrix is kept until the steps on it have cost this many times what a new one does. */
  private static final double RENT = 4;

  /**
   * A correction would cost a new factor, so steps that shrink the violation to this share go
   * without.
   */
  private static final double BRISK = 0.25;

  private static final double LEAST_DAMPING = 1e-9;
  private static final double SUFFICIENT_FALL = 1e-4;
  private static final double ROUNDING = 64 * Math.ulp(1.0);
  private static final int MOST_HALVINGS = 60;
  private static final int MOST_STEPS = 50;
  private static final int MOST_SLOW_SOLVES = 3;

  private final SmoothKernel loss;
  private final BlockPenalty penalty;
  private final Iterate point;
  private final ModelSolver solver;
  private final FlopBudget flops;

  /** The loss's second derivatives, or null if it is quadratic. */
  private final @Nullable LossCurvature curvature;

  private final double[] imageStep;
  private final double[] trialImage;
  private final double[] trialGradient;
  private final double[] block;

  /** The share of the mean curvature that is added to every row's, for losses with flat parts. */
  private double damping = Double.NaN;

  private boolean building;
  private int slowSolves;

  ProxNewton(
      SmoothKernel loss,
      @Nullable LossCurvature curvature,
      BlockPenalty penalty,
      Iterate point,
      ModelSolver solver,
      FlopBudget flops) {
    this.loss = loss;
    this.curvature = curvature;
    this.penalty = penalty;
    this.point = point;
    this.solver = solver;
    this.flops = flops;
    imageStep = new double[point.image.length];
    trialImage = new double[point.image.length];
    trialGradient = new double[point.image.length];
    block = new double[penalty.largestSize()];
  }

  @Override
  public Ending improve(WorkingSet set, double violation, InnerTolerance tolerance) {
    if (isSpent()) {
      return Ending.FAILED;
    }
    double[] x = set.gather(point.x);
    double[] gradient = set.gather(point.gradient);
    if (curvature != null && !building) {
      // The search needs the columns in double precision, so they are gathered once for both uses.
      set.submatrix.copy();
      LossHessian here = hessianHere(curvature);
      if (here.distanceTo(solver.hessian()) > DRIFT || isRefreshDue(set)) {
        solver.replace(here);
      }
    }
    double worst = violation;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      double[] step = x.clone();
      double loose = Math.max(tolerance.target() / 2, FORCING * worst);
      building =
          !solver.minimize(
              set,
              penalty,
              step,
              gradient,
              worst,
              curvature == null ? tolerance : new InnerTolerance(loose, loose, 0));
      if (building) {
        return Ending.PREPARING;
      }
      slowSolves += solver.isTooSlow() ? 1 : 0;
      if (curvature == null) {
        // The model is the loss itself, so there is nothing to search.
        if (!Vectors.isFinite(step)) {
          return Ending.FAILED;
        }
        set.scatter(step, point.x);
        break;
      }
      double length = search(set, x, step, gradient);
      if (length == 0) {
        break;
      }
      set.scatter(x, point.x);
      double[] change = gradient.clone();
      set.submatrix.adjoint(point.lossGradient, gradient);
      Vectors.addScaled(gradient, -1, change, change);
      double before = worst;
      worst = solver.violation(x, gradient);
      if (!(worst > tolerance.at(flops)) || flops.left() <= 0 || isSpent()) {
        break;
      }
      boolean poor = length < 0.3 || solver.isTooSlow();
      // Across a jump of a non-convex prox the search finds next to no length, yet a little damping
      // closes it.
      double cut = penalty.isConvex() ? Math.min(length, 0.1) : 0.1;
      damping =
          poor
              ? Math.min(1 / LEAST_DAMPING, Math.max(1e-3, damping / cut))
              : Math.max(LEAST_DAMPING, damping / 4);
      boolean keepsFactor = solver.isPivoting() && worst < BRISK * before;
      if (poor || isRefreshDue(set) || !(keepsFactor || solver.learn(step, change))) {
        solver.replace(hessianHere(curvature));
      }
    }
    return Ending.MOVED;
  }

  /** Returns whether the models have proved too hard for coordinate descent. */
  private boolean isSpent() {
    return slowSolves >= (curvature == null ? 1 : MOST_SLOW_SOLVES);
  }

  private boolean isRefreshDue(WorkingSet set) {
    return solver.workOnHessian() >= RENT * solver.replacementCost(set);
  }

  private LossHessian hessianHere(LossCurvature secondDerivatives) {
    int width = secondDerivatives.width();
    int rows = point.image.length;
    double[] blocks = secondDerivatives.at(point.image);
    flops.add(FlopBudget.CALL * blocks.length);
    int flat = 0;
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      int score = i % width;
      if (!(blocks[i * width + score] > 0 && Double.isFinite(blocks[i * width + score]))) {
        for (int l = 0; l < width; l++) {
          blocks[i * width + l] = 0;
          blocks[(i - score + l) * width + score] = 0;
        }
        flat += point.lossGradient[i] != 0 ? 1 : 0;
      }
      sum += blocks[i * width + score];
    }
    if (Double.isNaN(damping)) {
      damping = Math.max(LEAST_DAMPING, (double) flat / rows);
    }
    // Where the loss is flat or nearly so, the secant through the origin gives its scale.
    double mean = sum / rows;
    double secant = Vectors.norm(point.lossGradient) / Vectors.norm(point.image);
    if (!(secant > 0 && Double.isFinite(secant))) {
      secant = 1;
    }
    double floor = mean > 0 ? damping * mean : secant;
    for (int i = 0; i < rows; i++) {
      blocks[i * width + i % width] += floor;
    }
    return LossHessian.ofBlocks(blocks, width);
  }

  /**
   * Moves x and the point's image towards {@code end}, which is replaced by the step taken. Returns
   * the share of the way, which is 0 if no share lowers the objective.
   */
  private double search(WorkingSet set, double[] x, double[] end, double[] gradient) {
    double[] step = new double[x.length];
    Vectors.addScaled(end, -1, x, step);
    if (!Vectors.isFinite(step) || Vectors.maxAbs(step) == 0) {
      return 0;
    }
    set.submatrix.forward(step, imageStep);
    double before = set.value(penalty, x, block);
    double promised = Vectors.dot(gradient, step) + (set.value(penalty, end, block) - before);
    double noise =
        ROUNDING
            * (Math.abs(point.loss)
                + Math.abs(before)
                + Vectors.norm(point.lossGradient) * Vectors.norm(point.image));
    flops.add(2 * set.submatrix.cost());
    double length = 1;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      if (halvings > 0) {
        Vectors.addScaled(x, length, step, end);
      }
      Vectors.addScaled(point.image, length, imageStep, trialImage);
      double value = loss.valueAndGradient(trialImage, trialGradient);
      flops.add(3 * FlopBudget.CALL * trialImage.length);
      double rise = (value - point.loss) + (set.value(penalty, end, block) - before);
      // Near the optimum the values agree to rounding, and the model is trusted.
      if (rise <= SUFFICIENT_FALL * length * promised + noise && Vectors.isFinite(trialGradient)) {
        Vectors.copy(end, x);
        Vectors.scale(length, step, end);
        Vectors.copy(trialImage, point.image);
        Vectors.copy(trialGradient, point.lossGradient);
        point.loss = value;
        return length;
      }
    }
    return 0;
  }
}
