package org.tfocs.examples.internal.plot;

import java.awt.Graphics2D;
import java.util.List;
import org.knowm.xchart.CategoryChart;

/**
 * A chart with a bar for each name.
 *
 * @param title what the chart shows
 * @param xLabel what the names are
 * @param yLabel what the values are
 * @param names at least one name
 * @param values a value for each name
 */
public record Bars(
    String title, String xLabel, String yLabel, List<String> names, List<Double> values)
    implements Panel {
  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    CategoryChart chart = new CategoryChart(width, height);
    Theme.apply(chart, title, xLabel, yLabel);
    List<String> labels = names.stream().map(Theme::label).toList();
    boolean crowded = labels.stream().anyMatch(label -> 9 * label.length() * labels.size() > width);
    chart.getStyler().setXAxisLabelRotation(crowded ? 90 : 0);
    chart.getStyler().setPlotGridVerticalLinesVisible(false).setLegendVisible(false);
    chart.addSeries(yLabel, labels, values).setFillColor(Theme.colour(0));
    chart.paint(graphics, width, height);
  }
}
