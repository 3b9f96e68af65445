package org.tfocs.internal.workingset;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.StoppingRule;
import org.tfocs.api.Columns;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Candidate;
import org.tfocs.internal.Composite;
import org.tfocs.internal.Reading;
import org.tfocs.internal.Shortcut;
import org.tfocs.internal.Task;

/**
 * The route's outer loop. A step changes the working set, solves on it, and takes the full gradient
 * to see what is still violated. The solve is loose while many blocks are joining and tight after.
 */
public final class WorkingSetMethod implements Shortcut {
  /** A step may do this much work, about a tenth of a second's, and ten passes over A. */
  private static final double STEP_WORK = 2e8;

  /** The share of the largest gradient met below which a gradient gives no scale. */
  private static final double LEAST_SCALE = 1e-4;

  /** The share of the largest gradient met below which a violation may be only rounding. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Steps on an unchanged set that must halve the violation, if they ran to their end. */
  private static final int PATIENCE = 3;

  /** The same for steps that were cut short. */
  private static final int LONG_PATIENCE = 12;

  private static final int MOST_REFUSALS = 8;

  /** Up to this many columns, the first two sets would hold most of them anyway. */
  private static final int NARROW = 128;

  private final Task task;
  private final Composite problem;
  private final Memory memory;
  private final Work work;
  private final Iterate point;
  private final Selection selection;
  private final Refiner acceleration;
  private final @Nullable Refiner newton;
  private final boolean needsGram;

  private double largestGradient;

  /** The size of the subgradients of h, which the violations are measured against. */
  private double scale;

  private double violation;
  private double bestViolation = Double.POSITIVE_INFINITY;

  /** The violation that the certificate's refusals have shown to be needed. */
  private double demanded = Double.POSITIVE_INFINITY;

  private @Nullable Goal unfinished;
  private double idleness;
  private int refusals;
  private boolean wantsCheck;
  private boolean givenUp;

  private WorkingSetMethod(Task task, Penalty penalty, Memory memory, @Nullable Hessian constant) {
    this.task = task;
    this.memory = memory;
    problem = task.problem();
    work = memory.work;
    point = new Iterate(problem.a().outputs(), memory.gradient(problem.size()));
    selection = new Selection(problem.h(), penalty, memory, point);
    acceleration = new RestrictedAcceleration(task, penalty, point, work);
    DiagonalHessian varying = constant == null ? problem.f().diagonalHessian().orElse(null) : null;
    newton =
        constant == null && varying == null
            ? null
            : new ProxNewton(problem.f(), varying, penalty, point, memory.solver, work);
    needsGram = penalty.largestSize() > 1 || (constant != null && constant.weights() == null);
    if (constant != null && constant.distanceTo(memory.solver.hessian()) != 0) {
      memory.solver.replace(constant);
    }
    if (!memory.set.fits(penalty)) {
      memory.set = new WorkingSet(point.image.length);
    }
    if (constant != null && memory.set.size() == 0 && isNarrow(penalty, constant)) {
      memory.set = WorkingSet.whole(memory.source(), point.image.length, problem.size());
    }
  }

  /** Returns whether the whole Gram matrix, formed in place, costs less than choosing columns. */
  private boolean isNarrow(Penalty penalty, Hessian hessian) {
    return penalty.isEntrywise()
        && problem.size() <= Math.min(NARROW, point.image.length / 2)
        && hessian.canFormInPlace(memory.source());
  }

  /** Starts the route, if the task has no terms, a stored matrix and a penalty that splits. */
  public static Optional<Shortcut> start(Task task) {
    Composite problem = task.problem();
    Optional<Columns> columns = problem.a().columns();
    // A map whose norm is known, such as a diagonal, has products cheaper than copies of it.
    if (!problem.terms().isEmpty()
        || columns.isEmpty()
        || problem.a().norm().isPresent()
        || task.options().stoppingRule() == StoppingRule.SMALL_STEP) {
      return Optional.empty();
    }
    Optional<Penalty> penalty = Penalty.of(problem.h(), problem.size());
    Hessian constant = Hessian.ofQuadratic(problem.f(), problem.a().outputs()).orElse(null);
    if (penalty.isEmpty() || (constant != null && !constant.curvesUpward())) {
      return Optional.empty();
    }
    Memory memory = Memory.of(problem.a(), columns.get());
    WorkingSetMethod method = new WorkingSetMethod(task, penalty.get(), memory, constant);
    if (method.begin()) {
      return Optional.of(method);
    }
    memory.forget();
    return Optional.empty();
  }

  /** Starts from x0, with its support in the set, or from the origin if that is lower. */
  private boolean begin() {
    problem.h().prox(point.x, Composite.TINY_STEP, point.x);
    double[] x0 = task.start().x();
    if (Vectors.norm(x0) != 0) {
      double[] rest = point.x.clone();
      problem.h().prox(x0, Composite.TINY_STEP, point.x);
      if (!Vectors.isFinite(point.x) || problem.objective(point.x) > objectiveAtRest(rest)) {
        Vectors.copy(rest, point.x);
      } else {
        memory.set = selection.covering(memory.set, rest);
      }
    }
    return Vectors.isFinite(point.x) && survey();
  }

  private double objectiveAtRest(double[] rest) {
    return Vectors.norm(rest) == 0
        ? problem.f().value(problem.a().offset()) + Composite.valueNear(problem.h(), rest)
        : problem.objective(rest);
  }

  /** Works out everything at x from fresh products, and returns whether it is all finite. */
  private boolean survey() {
    problem.a().apply(point.x, point.image);
    point.loss = problem.f().valueAndGradient(point.image, point.lossGradient);
    if (!Double.isFinite(point.loss)) {
      return false;
    }
    problem.a().adjoint(point.lossGradient, point.gradient);
    double largest = Vectors.maxAbs(point.gradient);
    if (!Double.isFinite(largest)) {
      return false;
    }
    largestGradient = Math.max(largestGradient, largest);
    violation = selection.survey(memory.set, 1 / memory.solver.typicalCurvature());
    scale = Math.max(largest - violation, LEAST_SCALE * largestGradient);
    return Double.isFinite(violation);
  }

  @Override
  public void step() {
    double target = Math.min(demanded, task.options().tolerance() * scale / 2);
    WorkingSet before = memory.set;
    Goal goal = unfinished != null ? unfinished : grow(target);
    WorkingSet set = memory.set;
    unfinished = null;
    wantsCheck = true;
    if (set.size() == 0 || violation <= target) {
      idle(1.0 / PATIENCE);
      return;
    }
    work.allow(STEP_WORK + 10 * passCost(set));

    Refiner.Ending ending = refine(set, goal);
    if (ending == Refiner.Ending.PREPARING) {
      unfinished = goal;
      wantsCheck = false;
    } else if (ending == Refiner.Ending.FAILED || !survey()) {
      idle(1);
    } else {
      judge(goal, !set.equals(before));
    }
  }

  private Refiner.Ending refine(WorkingSet set, Goal goal) {
    Refiner.Ending ending = Refiner.Ending.FAILED;
    if (newton != null && (!needsGram || ModelSolver.gramFits(set))) {
      ending = newton.improve(set, violation, goal);
    }
    return ending == Refiner.Ending.FAILED ? acceleration.improve(set, violation, goal) : ending;
  }

  /** Changes the set, and returns how far to solve on it. */
  private Goal grow(double target) {
    Selection.Choice choice = selection.next(memory.set, target);
    memory.set = choice.set();
    if (choice.leftOut() > 0) {
      return new Goal(target, Math.max(choice.leftOut() / 10, violation / 100), 0);
    }
    // A loose solve means another pass over A, so it is worth as much work to avoid one.
    boolean settling = 10 * choice.joined() <= memory.set.blocks.length;
    return new Goal(target, settling ? 0 : violation / 100, work.done() + passCost(memory.set));
  }

  private double passCost(WorkingSet set) {
    return set.panel.cost() / set.size() * problem.size();
  }

  private void judge(Goal goal, boolean setChanged) {
    boolean cutShort = work.left() <= 0;
    boolean settled =
        !cutShort && goal.at(work) == goal.target() && selection.outside() <= goal.target();
    wantsCheck = settled || violation <= Math.min(demanded, 3 * task.options().tolerance() * scale);
    // Rounding keeps blocks joining and pivots going, so a target under it would never be met.
    wantsCheck |= violation <= ROUNDING * largestGradient && violation >= bestViolation / 2;
    if (setChanged || violation < bestViolation / 2) {
      bestViolation = violation;
      idleness = 0;
    } else if (!cutShort) {
      idle(1.0 / PATIENCE);
    } else if (!memory.solver.isPivoting()) {
      // Active-set steps end in finitely many, though the violation shows no progress till then.
      idle(1.0 / LONG_PATIENCE);
    }
  }

  /** Notes a step that got nowhere; the shares add up to giving up. */
  private void idle(double share) {
    idleness += share;
    if (idleness > 0.999) {
      givenUp = true;
      memory.forget();
    }
  }

  /** The first check is asked for gently, which spares the certificate its floor. */
  @Override
  public double movement() {
    if (!wantsCheck) {
      return Double.POSITIVE_INFINITY;
    }
    return refusals == 0 && violation > LEAST_SCALE * task.options().tolerance() * scale
        ? violation
        : 0;
  }

  @Override
  public void refused(double shortfall) {
    demanded = Math.min(demanded, violation / Math.min(shortfall, 1e4) / 4);
    if (++refusals >= MOST_REFUSALS) {
      idle(1);
    }
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }

  @Override
  public void propose(Candidate candidate) {
    Vectors.copy(point.x, candidate.x());
  }

  @Override
  public double[] iterate() {
    return point.x;
  }

  @Override
  public Reading reading() {
    return new Reading(
        point.loss + Composite.valueNear(problem.h(), point.x), Double.NaN, Double.NaN, Double.NaN);
  }

  @Override
  public Route route() {
    return Route.WORKING_SET;
  }

  @Override
  public Algorithm algorithm() {
    return Algorithm.AUTO;
  }
}
