package org.tfocs.ops.internal.checks;

import static org.tfocs.ops.internal.checks.Mistake.figure;

import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;

/** Tests that both products are linear, and that ⟨Ax, y⟩ = ⟨x, Aᵀy⟩. */
public final class AdjointCheck {
  private static final int TRIALS = 6;
  private static final double TOLERANCE = 1e-10;
  private static final double SINGLE_PRECISION = 1e-6;

  private final AffineMap map;
  private final int columns;
  private final int rows;
  private final SplittableRandom random = new SplittableRandom(1);

  /** Prepares the check. */
  public AdjointCheck(AffineMap map) {
    this.map = map;
    this.columns = Shapes.size(Shapes.checked("the map's inputShape", map.inputShape()));
    this.rows = Shapes.size(Shapes.checked("the map's outputShape", map.outputShape()));
  }

  /** Returns what held, or throws a {@link Mistake}. */
  public String run() {
    Conduct.keepsArgument("the map", map::apply, draw(columns), map.inputShape());
    Conduct.keepsArgument("the adjoint", map::adjoint, draw(rows), map.outputShape());
    Conduct.guarded("the map", map::kernel);
    MapKernel kernel = map.kernel();
    requireLinear("the map", kernel::forward, columns, rows, "add it with plus or minus");
    requireLinear("the adjoint", kernel::adjoint, rows, columns, "it is of the linear part alone");
    double[] forward = new double[TRIALS];
    double[] backward = new double[TRIALS];
    double worst = 0;
    for (int k = 0; k < TRIALS; k++) {
      double[] x = draw(columns);
      double[] y = draw(rows);
      double[] image = product(kernel::forward, x, rows);
      double[] back = product(kernel::adjoint, y, columns);
      forward[k] = Vectors.dot(image, y);
      backward[k] = Vectors.dot(x, back);
      double size = Vectors.norm(image) / Math.sqrt(rows) + Vectors.norm(back) / Math.sqrt(columns);
      worst = Math.max(worst, size == 0 ? 0 : Math.abs(forward[k] - backward[k]) / size);
    }
    if (worst <= TOLERANCE) {
      return "⟨Ax, y⟩ and ⟨x, Aᵀy⟩ agree to " + figure(worst) + " of their size";
    }
    double miss = worst;
    throw new Mistake(
        "the adjoint %s: ⟨Ax, y⟩ and ⟨x, Aᵀy⟩ differ by %s of their size"
            .formatted(
                Conduct.asMultiple(backward, forward).orElseGet(() -> diagnosis(kernel, miss)),
                figure(worst)));
  }

  private void requireLinear(
      String name, BiConsumer<double[], double[]> call, int from, int to, String offsetAdvice) {
    double[] a = draw(from);
    double[] b = draw(from);
    double[] expected = Conduct.result(name, call, a, to);
    double offset = Vectors.norm(product(call, new double[from], to));
    if (offset != 0) {
      throw new Mistake(
          "%s has an offset of norm %s in its product: %s"
              .formatted(name, figure(offset), offsetAdvice));
    }
    double[] other = product(call, b, to);
    double size = Vectors.norm(expected) + Vectors.norm(other);
    Vectors.combine(-1.7, expected, 0.6, other, expected);
    Vectors.combine(-1.7, a, 0.6, b, a);
    double miss = Vectors.distance(expected, product(call, a, to));
    if (!(miss <= SINGLE_PRECISION * size)) {
      throw new Mistake(
          "%s is not linear: on a combination of two points it is off by %s of its size"
              .formatted(name, figure(miss / size)));
    }
  }

  private String diagnosis(MapKernel kernel, double miss) {
    if (miss < SINGLE_PRECISION) {
      return "is right to single precision only; look for a FLOAT array";
    }
    double[] x = draw(columns);
    double[] image = product(kernel::forward, x, rows);
    if (rows == columns && Conduct.alike(image, product(kernel::adjoint, x, rows), 1e-9)) {
      return "is the map itself, without the transpose";
    }
    if (Conduct.alike(x, product(kernel::adjoint, image, columns), 1e-6)) {
      return "is the map's inverse, not its transpose";
    }
    return "is not the transpose of the map";
  }

  private double[] draw(int size) {
    return Conduct.direction(random, size);
  }

  private static double[] product(BiConsumer<double[], double[]> call, double[] in, int size) {
    double[] out = new double[size];
    call.accept(in, out);
    return out;
  }
}
