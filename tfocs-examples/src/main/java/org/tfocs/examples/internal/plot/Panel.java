package org.tfocs.examples.internal.plot;

import java.awt.Graphics2D;

/** One part of a {@link Figure}. */
public interface Panel {
  /** Paints the panel with its corner at the origin. */
  void paint(Graphics2D graphics, int width, int height);
}
