package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import java.util.OptionalDouble;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.MapKernel;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Offsets;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.MatrixPlan;
import org.tfocs.ops.internal.linalg.MatrixSource;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.rules.Transform;
import org.tfocs.ops.internal.rules.Transformed;

/** f(Ax + b). A quadratic stays quadratic; where A = sI every other capability stays too. */
public final class Composed implements SmoothKernel, Negatable {
  private final SmoothKernel function;
  private final MapKernel map;
  private final int size;
  private final double[] image;
  private final double[] outer;

  /** The s of A = sI, or 0 if A is not such a multiple. */
  private final double stretch;

  /** Binds a function to a map's output. */
  public Composed(SmoothFunction function, AffineMap map) {
    this(
        function.kernel(map.outputShape()),
        map.kernel(),
        Shapes.size(map.inputShape()),
        Shapes.size(map.outputShape()));
  }

  private Composed(SmoothKernel function, MapKernel map, int size, int rows) {
    this.function = function;
    this.map = map;
    this.size = size;
    this.image = new double[rows];
    this.outer = new double[image.length];
    this.stretch = this.map.identityMultiple().orElse(0);
  }

  @Override
  public SmoothKernel negated() {
    return new Composed(Scaled.of(-1, function, image.length), map, size, image.length);
  }

  private double[] imageOf(double[] x) {
    map.forward(x, image);
    map.addOffset(image);
    return image;
  }

  private double[] offset() {
    return Offsets.of(map, image.length);
  }

  @Override
  public double value(double[] x) {
    return function.value(imageOf(x));
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    double value = function.valueAndGradient(imageOf(x), outer);
    if (Double.isFinite(value)) {
      map.adjoint(outer, gradient);
    }
    return value;
  }

  @Override
  public Optional<Quadratic> quadratic() {
    return function.quadratic().map(Congruence::new);
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return function
        .diagonalHessian()
        .filter(hessian -> stretch != 0)
        .map(
            hessian ->
                (x, out) -> {
                  hessian.secondDerivatives(imageOf(x), out);
                  Vectors.scale(stretch * stretch, out, out);
                });
  }

  @Override
  public Optional<HessianBlocks> hessianBlocks() {
    return function
        .hessianBlocks()
        .filter(hessian -> stretch != 0)
        .map(hessian -> AdjustedBlock.of(hessian, this::imageOf, stretch * stretch, 0));
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return stretch == 0
        ? Isotropic.of(this, size).flatMap(SmoothKernel::conjugate)
        : AdjustedConjugate.ofScaled(function, 1, stretch, offset());
  }

  @Override
  public Optional<ProxKernel> asProx() {
    if (stretch == 0) {
      return Isotropic.of(this, size).flatMap(SmoothKernel::asProx);
    }
    Entries shift = Entries.of("the offset", offset()).map(b -> -b / stretch);
    Transform moved = new Transform(1, stretch, shift, Entries.ZERO, 0, Entries.ZERO);
    return function.asProx().map(h -> SmoothProx.above(this, new Transformed(h, moved, size), 0));
  }

  /** AᵀHA. */
  private final class Congruence implements Quadratic, MatrixSource {
    private final Quadratic hessian;

    Congruence(Quadratic hessian) {
      this.hessian = hessian;
    }

    @Override
    public MatrixPlan plan() {
      MatrixPlan a = MatrixPlan.of(map, image.length, size);
      return a.transposed().times(MatrixPlan.ofHessian(function, image.length).times(a));
    }

    @Override
    public void hessianTimes(double[] d, double[] out) {
      map.forward(d, image);
      hessian.hessianTimes(image, outer);
      map.adjoint(outer, out);
    }

    @Override
    public double curvature(double[] d) {
      map.forward(d, image);
      return hessian.curvature(image);
    }

    @Override
    public OptionalDouble identityMultiple() {
      return hessian.identityMultiple().stream()
          .filter(h -> h == 0 || stretch != 0)
          .map(h -> h * stretch * stretch)
          .findAny();
    }
  }
}
