package org.tfocs.ops.internal.rules;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Conjugate;
import org.tfocs.api.MapKernel;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.Rounding;

/** h(Lx + b), where LLᵀ = νI. Its prox is v + Lᵀ(prox_h(u, ν · step) − u) / ν, with u = Lv + b. */
public final class TightFrame implements ConjugateKernel {
  private final ProxKernel inner;
  private final MapKernel map;
  private final double nu;
  private final double[] offset;
  private final double[] image;
  private final double[] target;
  private final double[] change;

  private TightFrame(ProxKernel inner, AffineMap map, double nu) {
    this.inner = inner;
    this.map = map.kernel();
    this.nu = nu;
    this.offset = new double[Shapes.size(map.outputShape())];
    this.image = new double[offset.length];
    this.target = new double[offset.length];
    this.change = new double[Shapes.size(map.inputShape())];
    this.map.addOffset(offset);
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
  public boolean hasValue() {
    return inner.hasValue();
  }

  @Override
  public boolean isConvex() {
    return inner.isConvex();
  }

  @Override
  public boolean isIndicator() {
    return inner.isIndicator();
  }

  /** The conjugate is h*(z) − ⟨b, z⟩ at y = Lᵀz, and +∞ elsewhere. */
  @Override
  public Optional<Conjugate> conjugate() {
    return ConjugateKernel.valuedDualOf(inner, image.length)
        .map(
            dual ->
                new Conjugate() {
                  @Override
                  public double value(double[] y) {
                    double outside = pullBack(y);
                    double reach = Rounding.SLACK * Vectors.norm(image);
                    return outside
                        + Rounding.valueNear(dual, image, reach)
                        - Vectors.dot(offset, image);
                  }

                  @Override
                  public double feasibleScale(double[] y) {
                    return pullBack(y) == 0 ? ConjugateKernel.domainScale(dual, image) : 0;
                  }
                });
  }

  /** Leaves z = Ly / ν in {@link #image}, and returns 0 if y = Lᵀz, else +∞. */
  private double pullBack(double[] y) {
    map.forward(y, image);
    Vectors.scale(1 / nu, image, image);
    map.adjoint(image, change);
    return Rounding.indicator(Vectors.distance(y, change), Vectors.norm(y));
  }
}
