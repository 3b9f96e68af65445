package org.tfocs.ops.internal.rules;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Conjugate;
import org.tfocs.api.MapKernel;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Offsets;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.DerivedKernel;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Rounding;

/** h(Lx + b), where LLᵀ = νI. Its prox is v + Lᵀ(prox_h(u, ν · step) − u) / ν, with u = Lv + b. */
public final class TightFrame extends DerivedKernel implements ConjugateKernel {

  private final MapKernel map;
  private final double nu;
  private final double[] offset;
  private final double[] image;
  private final double[] target;
  private final double[] change;

  private TightFrame(ProxKernel inner, AffineMap map, double nu) {
    super(inner);
    this.map = map.kernel();
    this.nu = nu;
    this.offset = Offsets.of(this.map, Shapes.size(map.outputShape()));
    this.image = new double[offset.length];
    this.target = new double[offset.length];
    this.change = new double[Shapes.size(map.inputShape())];
  }

  /** Returns h(map(x)), after a test of LLᵀ = νI on a random vector. */
  public static ProxFunction of(ProxFunction h, AffineMap map, double nu) {
    Require.present("h", h);
    Require.positive("nu", nu);
    new TightFrame(h.kernel(Require.present("map", map).outputShape()), map, nu).requireTight();
    return ProxFunction.ofKernel(
        shape -> {
          Require.fit("the argument", shape, "the map's input", map.inputShape());
          return new TightFrame(h.kernel(map.outputShape()), map, nu);
        });
  }

  private void requireTight() {
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(target, i -> random.nextGaussian());
    map.adjoint(target, change);
    map.forward(change, image);
    Vectors.addScaled(target, -1 / nu, image, image);
    double defect = Vectors.norm(image) / Vectors.norm(target);
    if (!(defect <= Rounding.SLACK / 10)) {
      throw new IllegalArgumentException(
          "map times its adjoint must be nu = %s times the identity, but is off by %.2g of that"
              .formatted(nu, defect));
    }
  }

  private double[] imageOf(double[] x) {
    map.forward(x, image);
    Vectors.addScaled(image, 1, offset, image);
    return image;
  }

  @Override
  public double value(double[] x) {
    double size = Math.sqrt(nu) * Vectors.norm(x) + Vectors.norm(offset);
    return Rounding.valueNear(inner, imageOf(x), Rounding.SLACK * size);
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    double before = Vectors.norm(v);
    inner.prox(imageOf(v), nu * step, target);
    moveToTarget(v, out);
    while (Rounding.cancelled(before, out)) {
      before = Vectors.norm(out);
      imageOf(out);
      moveToTarget(out, out);
    }
  }

  private void moveToTarget(double[] from, double[] out) {
    Vectors.addScaled(target, -1, image, image);
    map.adjoint(image, change);
    Vectors.addScaled(from, 1 / nu, change, out);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    Transform tilt = Transform.plusLinear(Entries.of("the offset", offset).map(b -> -b));
    return ConjugateKernel.valuedDualOf(inner, image.length)
        .map(dual -> new Dual(new Transformed(dual, tilt, image.length)));
  }

  /**
   * g(z) = h*(z) − ⟨b, z⟩ at y = Lᵀz, and +∞ elsewhere. Its prox is Lᵀprox_g(Lv / ν, step / ν),
   * which keeps the digits that Moreau's identity would lose beside a large b.
   */
  private final class Dual implements ConjugateKernel {
    private final Transformed tilted;

    Dual(Transformed tilted) {
      this.tilted = tilted;
    }

    @Override
    public double value(double[] y) {
      double outside = pullBack(y);
      return outside + Rounding.valueNear(tilted, image, Rounding.SLACK * Vectors.norm(image));
    }

    @Override
    public double feasibleScale(double[] y) {
      return pullBack(y) == 0 ? tilted.feasibleScale(image) : 0;
    }

    @Override
    public void prox(double[] v, double step, double[] out) {
      tilted.prox(coordinates(v), step / nu, image);
      map.adjoint(image, out);
    }

    @Override
    public Optional<Conjugate> conjugate() {
      return inner.hasValue() ? Optional.of(TightFrame.this) : Optional.empty();
    }

    /** Leaves y's coordinates in {@link #image}, and returns 0 if they give y back, else +∞. */
    private double pullBack(double[] y) {
      map.adjoint(coordinates(y), change);
      return Rounding.indicator(Vectors.distance(y, change), Vectors.norm(y));
    }

    /** Returns z = Ly / ν. */
    private double[] coordinates(double[] y) {
      map.forward(y, image);
      Vectors.scale(1 / nu, image, image);
      return image;
    }
  }
}
