package org.tfocs.internal.workingset;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Minimises q + h on the working set. It starts with the cheapest technique and buys a dearer one
 * once it has spent that one's price: coordinate descent on the columns, then on the Gram matrix,
 * then active-set steps. So it never does much worse than the best of them.
 */
final class ModelSolver {
  /** The sweeps in which a well-conditioned model gains a digit. */
  private static final int SWEEPS_PER_DIGIT = 4;

  /** The sweeps beyond which momentum is a better bet than more of them. */
  private static final int MOST_SWEEPS = 1000;

  /** Work that is lost in the cost of starting a solve. */
  private static final double TRIFLE = 3e4;

  /**
   * The {@link ActiveSet#coherence} from which descent is slow; at 1, k random columns have k rows.
   */
  private static final double COHERENT = 3;

  /** The sweeps that coherent columns would take at the least. */
  private static final int COHERENT_SWEEPS = 50;

  /** A Gram matrix of this order, 32 MB, is allowed however few values the columns store. */
  private static final int SMALL_ORDER = 2048;

  /** Beyond this order, one factorisation makes a step too long. */
  private static final int LARGEST_ORDER = 4096;

  private final Work work;
  private Gram gram;
  private Face face = new Face();

  /** The work of all descents on dense columns, which a Gram matrix would have spared. */
  private double effort;

  /** The work of all descents on this Gram matrix, and the recent sweeps that a digit took. */
  private double descentEffort;

  private double sweepsPerDigit = SWEEPS_PER_DIGIT;
  private boolean wantsGram;
  private boolean pivoting;
  private boolean crawling;

  /** Whether the face may hold a factor of a corrected G, and not of the Gram matrix. */
  private boolean learnt;

  /** Whether there has been no room for the rounded columns. */
  private boolean cramped;

  private @Nullable RoundedColumns rounded;
  private @Nullable Tools tools;

  private record Tools(
      WorkingSet set,
      Penalty penalty,
      CoordinateDescent descent,
      @Nullable GramModel model,
      @Nullable ActiveSet activeSet) {}

  ModelSolver(Hessian hessian, Work work) {
    this.work = work;
    gram = new Gram(hessian);
  }

  /** Returns whether a set's Gram matrix is small enough to be formed. */
  static boolean gramFits(WorkingSet set) {
    long order = set.size();
    return order <= SMALL_ORDER || (order <= LARGEST_ORDER && order * order <= set.panel.stored());
  }

  Hessian hessian() {
    return gram.hessian;
  }

  /** Takes another Hessian, and forgets all that came of the old one. */
  void replace(Hessian hessian) {
    gram = new Gram(hessian);
    face = new Face();
    descentEffort = 0;
    rounded = null;
    tools = null;
  }

  /** Returns the work that {@link #replace} would cause. */
  double replacementCost(WorkingSet set) {
    return tools == null || tools.model == null
        ? 0
        : Gram.cost(set.panel, gram.hessian, 0, set.size());
  }

  /** Corrects G for a step s that changed the gradient by y, and returns whether it could. */
  boolean learn(double[] s, double[] y) {
    if (tools == null || tools.model == null) {
      return false;
    }
    face.factor.clear();
    work.add(2.0 * s.length * s.length);
    learnt = true;
    return tools.model.learn(s, y);
  }

  /** Returns the largest violation at x, by the step lengths of the last {@link #minimize}. */
  double violation(double[] x, double[] gradient) {
    return Objects.requireNonNull(tools).descent.violation(x, gradient);
  }

  /** Returns whether the last solve ended in active-set steps. */
  boolean isPivoting() {
    return pivoting;
  }

  /** Returns whether the last solve was abandoned as too slow, with no dearer technique to buy. */
  boolean isCrawling() {
    return crawling;
  }

  /** Returns the mean of G's diagonal, or 1 before it is known. */
  double typicalCurvature() {
    return tools == null ? 1 : tools.descent.typicalCurvature();
  }

  /**
   * Moves x, where the loss has this gradient, towards the model's minimum. Returns false if the
   * step's work went into the Gram matrix instead.
   */
  boolean minimize(
      WorkingSet set, Penalty penalty, double[] x, double[] gradient, double violation, Goal goal) {
    double digits = Math.min(16, Math.log10(violation / goal.target()));
    Tools ready = prepare(set, penalty, SWEEPS_PER_DIGIT * Math.max(1, digits));
    pivoting = false;
    crawling = false;
    if (ready == null) {
      return false;
    }
    ready.descent.restart(x, gradient);
    if (ready.model == null) {
      descendOnColumns(ready, x, goal);
    } else {
      descendOnGram(ready, x, violation, goal);
    }
    return true;
  }

  private void descendOnColumns(Tools ready, double[] x, Goal goal) {
    double before = work.done();
    double price = gramPrice(ready.set);
    if (ready.descent.descend(x, goal, () -> price)) {
      wantsGram = true;
      work.allow(0);
    }
    // On sparse columns the Gram matrix slows each sweep, so easy solves do not add up to it.
    effort += ready.set.panel.isDense() ? work.done() - before : 0;
  }

  private void descendOnGram(Tools ready, double[] x, double violation, Goal goal) {
    ActiveSet activeSet = ready.activeSet;
    if (activeSet == null) {
      crawling = ready.descent.descend(x, goal, () -> MOST_SWEEPS * ready.descent.sweepCost());
      return;
    }
    double digits = Math.max(1, Math.min(16, Math.log10(violation / goal.at(work))));
    double sweep = ready.descent.sweepCost();
    double entry = activeSet.entryCost(x);
    double pivots = activeSet.pivotingCost(x);
    // Along a path a factor serves many solves, so what descent has cost so far counts towards it.
    boolean coherent = entry < COHERENT_SWEEPS * sweep && activeSet.coherence() > COHERENT;
    wantsGram |= coherent && ready.set.panel.isDense();
    pivoting =
        coherent
            || Math.max(0, entry - descentEffort / 8) + pivots
                < sweepsPerDigit * digits * sweep / 2;
    if (!pivoting) {
      double before = work.done();
      pivoting = ready.descent.descend(x, goal, () -> activeSet.entryCost(x));
      descentEffort += work.done() - before;
      sweepsPerDigit = (sweepsPerDigit + 2 * (work.done() - before) / sweep / digits) / 2;
    }
    // A small violation leaves x loose along flat directions; a Newton step pins it down.
    if (pivoting || (goal.at(work) == goal.target() && activeSet.entryCost(x) < TRIFLE)) {
      activeSet.minimize(x, goal.at(work));
    }
  }

  /** Returns the work of completing the Gram matrix and of a short solve with it. */
  private double gramPrice(WorkingSet set) {
    if (!gramFits(set)) {
      return Double.POSITIVE_INFINITY;
    }
    double sweep = Work.STREAMED * set.size() * Math.min(set.size(), set.panel.rows);
    return Gram.cost(set.panel, gram.hessian, gram.align(set), set.size()) + 10 * sweep;
  }

  private Model modelOnColumns(Panel panel, double[] weights) {
    if (cramped || !RoundedColumns.suit(panel)) {
      return new ColumnModel(panel, weights);
    }
    if (rounded == null) {
      rounded = new RoundedColumns(weights);
    }
    Model model = new RoundedModel(panel, rounded, work);
    try {
      model.restart(new double[panel.size()]);
      return model;
    } catch (OutOfMemoryError e) {
      // Direct memory has a limit of its own, and the rounded copy only saves time.
      cramped = true;
      rounded = null;
      return new ColumnModel(panel, weights);
    }
  }

  private @Nullable Tools prepare(WorkingSet set, Penalty penalty, double expectedSweeps) {
    boolean same = tools != null && tools.set.equals(set) && tools.penalty.equals(penalty);
    if (same && Objects.requireNonNull(tools).model != null) {
      return tools;
    }
    double[] weights = gram.hessian.weights();
    double usualEffort =
        expectedSweeps
            * (RoundedColumns.suit(set.panel)
                ? RoundedModel.sweepCost(set.panel, set.size(), set.size())
                : 2 * set.panel.cost() + Work.CALL * set.size());
    if (weights != null
        && set.panel.whole() == null
        && penalty.largestSize() == 1
        && (wantsGram ? !gramFits(set) : gramPrice(set) > Math.max(effort / 3, usualEffort))) {
      if (!same) {
        tools =
            new Tools(
                set,
                penalty,
                new CoordinateDescent(set, penalty, modelOnColumns(set.panel, weights), work),
                null,
                null);
      }
      return tools;
    }
    tools = null;
    if (!gram.complete(set, work)) {
      return null;
    }
    if (learnt) {
      face.factor.clear();
      learnt = false;
    }
    face.follow(set);
    GramModel model = new GramModel(gram.matrix(), set.size());
    tools =
        new Tools(
            set,
            penalty,
            new CoordinateDescent(set, penalty, model, work),
            model,
            penalty
                .pieces()
                .map(pieces -> new ActiveSet(set, pieces, model, face, work))
                .orElse(null));
    return tools;
  }
}
