package org.tfocs.ops.internal.entrywise;

import org.tfocs.api.Indicator;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Piecewise;

/** The set lower ≤ x ≤ upper. */
public final class Box {
  private Box() {}

  /** Returns the box with these bounds. */
  public static Indicator of(Entries lower, Entries upper) {
    check(lower, upper);
    return Indicator.ofKernel(
        shape -> new Piecewise(Shapes.size(shape)).within(lower.fit(shape), upper.fit(shape)));
  }

  /** Checks that the bounds are numbers and leave the box a point. */
  public static void check(Entries lower, Entries upper) {
    lower.require("a number below +Infinity", bound -> bound < Double.POSITIVE_INFINITY);
    upper.require("a number above -Infinity", bound -> bound > Double.NEGATIVE_INFINITY);
    lower.requireAlike(upper);
    for (int i = 0; i < lower.count(); i++) {
      if (lower.get(i) > upper.get(i)) {
        throw new IllegalArgumentException(
            "lower must not be above upper, but lower is %s and upper is %s%s"
                .formatted(lower.get(i), upper.get(i), lower.at(i)));
      }
    }
  }
}
