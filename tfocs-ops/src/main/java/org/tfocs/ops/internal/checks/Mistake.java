package org.tfocs.ops.internal.checks;

import java.util.Locale;

/** What a check found wrong with an operator. */
public final class Mistake extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String description;

  Mistake(String description) {
    this.description = description;
  }

  /** Returns what is off and by how much. */
  public String description() {
    return description;
  }

  /** Returns a number to four digits, alike in every locale. */
  static String figure(double number) {
    return String.format(Locale.ROOT, "%.4g", number);
  }
}
