package org.tfocs.examples.internal.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.Locale;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;

/**
 * A matrix in shades of grey, with NaN in pale blue.
 *
 * @param title what the matrix is
 * @param matrix the entries
 * @param black the value that is drawn black
 * @param white the value that is drawn white
 */
public record Picture(String title, INDArray matrix, double black, double white) implements Panel {
  private static final int MARGIN = 30;
  private static final int UNKNOWN = 0xB5D4EC;

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    int rows = matrix.rows();
    int columns = matrix.columns();
    double[] entries = Nd.read(title, matrix);
    BufferedImage image = new BufferedImage(columns, rows, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < entries.length; i++) {
      double shade = Math.max(0, Math.min(1, (entries[i] - black) / (white - black)));
      int colour = Double.isNaN(shade) ? UNKNOWN : 0x010101 * (int) Math.round(255 * shade);
      image.setRGB(i % columns, i / columns, colour);
    }
    double zoom = Math.min((width - 2.0 * MARGIN) / columns, (height - 2.0 * MARGIN) / rows);
    int wide = (int) (zoom * columns);
    int high = (int) (zoom * rows);
    graphics.drawImage(image, (width - wide) / 2, MARGIN, wide, high, null);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setColor(Color.BLACK);
    centre(graphics, Theme.font(Font.BOLD, 14), title, width, MARGIN - 10);
    String key =
        String.format(
            Locale.ROOT,
            "%d rows × %d columns; black is %.1f, white is %.1f",
            rows,
            columns,
            black,
            white);
    centre(graphics, Theme.font(Font.PLAIN, 12), key, width, MARGIN + high + 18);
  }

  private static void centre(Graphics2D graphics, Font font, String text, int width, int baseline) {
    graphics.setFont(font);
    graphics.drawString(text, (width - graphics.getFontMetrics().stringWidth(text)) / 2, baseline);
  }
}
