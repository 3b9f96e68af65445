package org.tfocs.examples;

import java.awt.image.Raster;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import javax.imageio.ImageIO;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.examples.internal.plot.Picture;
import org.tfocs.models.Models;

/** Removes noise from a picture Y and keeps its edges: minimize ½‖X − Y‖² + λ TV(X). */
final class Denoise {
  private Denoise() {}

  static void run(Report report) {
    INDArray clean = camera();
    INDArray noisy = clean.add(new Draws().normal(clean.shape()).mul(0.1));

    // An eye, or a file of 256 shades, cannot tell more digits than these.
    Result result =
        Models.totalVariation(noisy, 0.08).solve(Options.defaults().withTolerance(1e-4));
    INDArray denoised = result.x();

    report.print(
        "peak signal-to-noise ratio: %.1f dB before, %.1f dB after",
        decibels(noisy, clean), decibels(denoised, clean));
    report.plot(new Picture("Noisy", noisy, 0, 1), new Picture("Denoised", denoised, 0, 1));
    report.checkConverged(result);
    report.checkAtMost(
        "error, over the noise's", denoised.distance2(clean) / noisy.distance2(clean), 0.45);
    report.checkAtMost(
        "change of the mean brightness",
        Math.abs(denoised.sub(noisy).meanNumber().doubleValue()),
        1e-4);
  }

  private static double decibels(INDArray picture, INDArray clean) {
    return -10 * Math.log10(picture.squaredDistance(clean) / clean.length());
  }

  /** Returns Lav Varshney's photograph, from 0 for black to 1 for white. */
  private static INDArray camera() {
    try (InputStream file =
        Objects.requireNonNull(Denoise.class.getResourceAsStream("/data/camera.png"))) {
      Raster pixels = ImageIO.read(file).getRaster();
      int width = pixels.getWidth();
      int height = pixels.getHeight();
      double[] shades = pixels.getSamples(0, 0, width, height, 0, new double[width * height]);
      return Nd4j.createFromArray(shades).reshape(height, width).div(255);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
