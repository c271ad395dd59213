package org.epifront.internal.figure.xchart;

import java.awt.Graphics2D;
import java.awt.Rectangle;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.paint.Pen;
import org.epifront.internal.figure.paint.PlotPainter;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.scale.Scale;
import org.epifront.internal.figure.scale.Viewport;

/** Paints a plot's annotations, curves and outlines over an XChart chart. */
final class XOverlay extends org.knowm.xchart.internal.chartpart.Annotation {
  private final Plot plot;
  private final boolean followsAxes;

  /**
   * Takes a plot with closed axes.
   *
   * @param followsAxes whether the chart's axes are numeric, so that it can say where a value is
   *     even after a user has changed its ranges. Otherwise the plot's axes span the chart's.
   */
  XOverlay(Plot plot, boolean followsAxes) {
    super(false);
    this.plot = plot;
    this.followsAxes = followsAxes;
  }

  @Override
  public void paint(Graphics2D graphics) {
    int left = getXAxisScreenValueForMin();
    int top = getYAxisScreenValueForMin();
    Rectangle box =
        new Rectangle(
            left, top, getXAxisScreenValueForMax() - left, getYAxisScreenValueForMax() - top);
    Viewport view = Viewport.of(plot, box);
    if (followsAxes) {
      PlotAxis x = plot.x();
      PlotAxis y = plot.y();
      view =
          new Viewport(
              box,
              new Scale(x, getXAxisScreenValue(x.low()), getXAxisScreenValue(x.high())),
              new Scale(y, getYAxisScreenValue(y.low()), getYAxisScreenValue(y.high())));
    }
    new PlotPainter(plot, Quality.SCREEN).paintData(new Pen(graphics, Quality.SCREEN), view);
    bounds = box;
  }
}
