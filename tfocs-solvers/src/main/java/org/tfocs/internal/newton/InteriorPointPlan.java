package org.tfocs.internal.newton;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tfocs.internal.method.Shortcut;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Task;
import org.tfocs.ops.internal.linalg.SparseLdl;

/**
 * What the interior-point method would cost on a problem, in multiply-adds outside BLAS. The size
 * of the matrices gives a lower bound. Only a budget above that pays for writing them out and
 * ordering them, which gives the factor's own cost and memory.
 */
public final class InteriorPointPlan {
  private static final int ITERATIONS = 20;

  /** The work in one iteration for each entry of a matrix and of a vector. */
  private static final double WORK_PER_ENTRY = 12;

  private static final double WORK_PER_ROW = 100;

  private final Composite problem;
  private final double memory;
  private final double entries;
  private final double rows;
  private double cost = Double.NaN;

  /** The work in a first-order step's proxes, as far as it is known. */
  private double proxes;

  private @Nullable PreparedProgram analysis;

  /** Sizes up a problem, for a method that may take so many bytes. */
  public InteriorPointPlan(Composite problem, double memory) {
    this.problem = problem;
    this.memory = memory;
    this.entries = Formulation.entries(problem);
    this.rows =
        (double) problem.size() + problem.terms().stream().mapToInt(Composite.Term::size).sum();
    this.proxes = 20 * rows;
  }

  /** Returns whether the method fits the problem and the memory, and costs at most this. */
  public boolean costsAtMost(double budget) {
    // Eliminating the longer side of a matrix takes at least entries² / (2 · its length).
    double height = rows - problem.size() + (problem.isLinear() ? 0 : problem.a().outputs());
    double elimination =
        entries / Math.max(height, problem.size()) * entries / 2 / SparseLdl.BLAS_SPEEDUP;
    double least = ITERATIONS * (WORK_PER_ENTRY * entries + WORK_PER_ROW * rows + elimination);
    if (Double.isNaN(cost) && least <= budget) {
      analysis = analyse(false).orElse(null);
      cost =
          analysis == null ? Double.POSITIVE_INFINITY : ITERATIONS * iterationCost(analysis.matrix);
    }
    return cost <= budget;
  }

  /** Returns the cost of a first-order step: a product each way, and the proxes. */
  public double firstOrderStep() {
    return Double.isFinite(entries) ? entries + proxes : 0;
  }

  private double iterationCost(KktMatrix matrix) {
    ConicProgram program = matrix.program;

    proxes += matrix.semidefinite.stream().mapToDouble(cone -> 3 * cone.denseFlops()).sum();
    return matrix.work()
        + WORK_PER_ENTRY / 2 * ((double) program.rows.entries() + program.p.entries())
        + WORK_PER_ROW / 2 * ((double) program.q.length + program.b.length)
        + matrix.semidefinite.stream().mapToDouble(SemidefiniteBlock::flops).sum();
  }

  private Optional<PreparedProgram> analyse(boolean keepsVast) {
    double mostEntries =
        (memory - PreparedProgram.BYTES_PER_ROW * rows) / PreparedProgram.BYTES_PER_ENTRY;
    try {
      return entries > mostEntries
          ? Optional.empty()
          : Formulation.of(problem, keepsVast, mostEntries)
              .flatMap(formulation -> PreparedProgram.of(formulation, memory));
    } catch (OutOfMemoryError heapIsInUse) {
      return Optional.empty();
    }
  }

  /** Starts the method, once, after {@link #costsAtMost} has said yes. */
  public Shortcut start(Task task) {
    PreparedProgram ready = Objects.requireNonNull(analysis);
    analysis = null;
    cost = Double.POSITIVE_INFINITY;
    return new InteriorPoint(task, ready, () -> analyse(true));
  }
}
