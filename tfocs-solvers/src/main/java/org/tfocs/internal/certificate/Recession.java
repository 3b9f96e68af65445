package org.tfocs.internal.certificate;

import java.util.Optional;
import java.util.SplittableRandom;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Candidate;
import org.tfocs.internal.Composite;
import org.tfocs.internal.Noise;
import org.tfocs.internal.Task;

/**
 * The certificate of unboundedness, from the direction d in which x grows: the ray along d stays in
 * every domain, and the functions' slopes far out on it sum to less than zero.
 */
final class Recession {
  /** How far out the slopes are taken: beyond any scale that the data may have. */
  private static final double FAR = 1e30;

  /** How far the ray may stray from a domain, relative to the terms of its direction. */
  private static final double STRAY = 1e-8;

  /** The share of the slopes' sizes by which their sum must be negative; a flat ray is not. */
  private static final double FALLING = 1e-5;

  private final SplittableRandom random = new SplittableRandom(1);
  private final double far;
  private double slope;
  private double slopeSize;

  private Recession(double far) {
    this.far = far;
  }

  static boolean provesUnbounded(Task task, Candidate before, Candidate now, double steepness) {
    Composite problem = task.problem();
    double[] x = now.x();
    double[] d = new double[x.length];
    Vectors.addScaled(x, -1, before.x(), d);
    Vectors.scale(1 / Vectors.norm(d), d, d);
    for (int j = 0; j < d.length; j++) {
      d[j] = Math.abs(d[j]) < STRAY / 10 ? 0 : d[j];
    }
    Recession ray = new Recession(Math.min(FAR * Math.max(Vectors.norm(x), 1), 1e140));
    if (!problem.h().isConvex()
        || !ray.addSmooth(problem, x, d)
        || !ray.add(problem.h(), x, d, 1)) {
      return false;
    }
    for (Composite.Term term : problem.terms()) {
      double[] w = new double[term.size()];
      double[] direction = new double[term.size()];
      term.map().forward(ray.scrambled(d), direction);
      double uncancelled = Vectors.norm(direction);
      term.map().apply(x, w);
      term.map().forward(d, direction);
      if (!ray.add(term.g(), w, direction, Math.max(uncancelled, 1e-2))) {
        return false;
      }
    }
    return ray.slope < -FALLING * Math.max(ray.slopeSize, steepness);
  }

  private double[] scrambled(double[] d) {
    return Noise.scramble(random, d, new double[d.length]);
  }

  /** Adds f's slope, and returns false if it keeps growing. */
  private boolean addSmooth(Composite problem, double[] x, double[] d) {
    int size = problem.a().outputs();
    double[] image = new double[size];
    double[] direction = new double[size];
    double[] gradient = new double[size];
    problem.a().forward(d, direction);
    Optional<Quadratic> quadratic = problem.f().quadratic();
    if (quadratic.isPresent()) {
      problem.a().forward(scrambled(d), image);
      if (quadratic.get().curvature(direction)
          > 1e-15 * Math.abs(quadratic.get().curvature(image))) {
        return false;
      }
      Vectors.copy(problem.a().offset(), image);
    } else {
      problem.a().apply(x, image);
      Vectors.addScaled(image, far, direction, image);
    }
    double farValue = problem.f().valueAndGradient(image, gradient);
    if (!Double.isFinite(farValue)) {
      return false;
    }
    for (int i = 0; i < size; i++) {
      slope += gradient[i] * direction[i];
      slopeSize += Math.abs(gradient[i] * direction[i]);
    }
    if (quadratic.isEmpty()) {
      // So far out a gradient may have lost its digits; the chord's slope is a lower bound that has
      // not.
      problem.a().apply(x, image);
      slope = Math.max(slope, (farValue - problem.f().value(image)) / far);
    }
    // A slope that is all in the direction's error must not count.
    slopeSize = Math.max(slopeSize, 0.1 * Vectors.norm(gradient) * Vectors.norm(direction));
    return true;
  }

  /** Adds a function's slope, and returns false if the ray leaves its domain. */
  private boolean add(ProxKernel function, double[] from, double[] direction, double size) {
    double[] out = new double[from.length];
    double[] inside = new double[from.length];
    Vectors.addScaled(from, far, direction, out);
    if (!Vectors.isFinite(out)) {
      return false;
    }
    function.prox(out, Composite.TINY_STEP, inside);
    if (!(Vectors.distance(out, inside) <= STRAY * size * far)) {
      return false;
    }
    double here = Composite.valueNear(function, from);
    double rise = (Composite.valueNear(function, inside) - here) / far;
    Vectors.addScaled(from, far, scrambled(direction), out);
    double uncancelled = (Composite.valueNear(function, out) - here) / far;
    slope += rise;
    slopeSize += Math.max(Math.abs(rise), Math.abs(uncancelled));
    return true;
  }
}
