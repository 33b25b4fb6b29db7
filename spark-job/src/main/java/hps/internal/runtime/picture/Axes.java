package hps.internal.runtime.picture;

import hps.internal.input.model.Rectangle;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.List;

/** Draws a panel, with its top left corner at the canvas's origin. */
final class Axes {
  static final int TICK = 9;
  static final int TO_LABEL = TICK + 8;
  private static final int EM = Lettering.SIZE;
  private static final int BLANK = 0xffffff;
  private static final int RIM = 0x606060;
  private static final Color MESH = new Color(0, 0, 0, 110);

  private final Lettering lettering;
  private final Rectangle bounds;
  private final int width;
  private final int height;
  private final boolean depthDown;
  private final Figure.AxisNames names;
  private final Ticks alongX;
  private final Ticks alongY;

  Axes(
      Lettering lettering,
      Rectangle bounds,
      FigureLayout layout,
      boolean depthDown,
      Figure.AxisNames names) {
    this.names = names;
    this.lettering = lettering;
    this.bounds = bounds;
    this.width = layout.width();
    this.height = layout.height();
    this.depthDown = depthDown;
    alongX = Ticks.fitting(bounds.xMin(), bounds.xMax(), width, s -> lettering.width(s) + 1.2 * EM);
    alongY = Ticks.fitting(bounds.yMin(), bounds.yMax(), height, s -> 1.8 * EM);
  }

  /** The room that the labels need to the left of a panel. */
  int leftMargin() {
    return (int) alongY.most(lettering::width) + TO_LABEL + 2 * EM;
  }

  /** The room that the labels need below a panel. */
  int bottomMargin() {
    return TO_LABEL + 3 * EM;
  }

  /** The room between panels side by side, into which the labels at their ends may reach. */
  int gap() {
    return (int) alongX.most(lettering::width) + EM / 2;
  }

  void drawField(Graphics2D canvas, Raster raster, ColourScale scale) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    int[] pixels = new int[width * height];
    for (int x = 0; x < width; x++) {
      for (int y = 0; y < height; y++) {
        double value = raster.at(x, y);
        // The boundary tells a hole from a wave that passes through zero.
        int colour =
            Double.isNaN(value) ? BLANK : raster.bordersBlank(x, y) ? RIM : scale.colour(value);
        pixels[x + (depthDown ? y : height - 1 - y) * width] = colour;
      }
    }
    image.getRaster().setDataElements(0, 0, width, height, pixels);
    canvas.drawImage(image, 0, 0, null);
  }

  void drawOutlines(Graphics2D canvas, List<double[]> outlines) {
    AffineTransform toPixels = AffineTransform.getTranslateInstance(0, depthDown ? 0 : height);
    toPixels.scale(width / bounds.length(0), (depthDown ? height : -height) / bounds.length(1));
    toPixels.translate(-bounds.xMin(), -bounds.yMin());
    Path2D mesh = new Path2D.Double();
    for (double[] outline : outlines) {
      mesh.moveTo(outline[0], outline[1]);
      for (int k = 2; k < outline.length; k += 2) {
        mesh.lineTo(outline[k], outline[k + 1]);
      }
      mesh.closePath();
    }
    Graphics2D pen = (Graphics2D) canvas.create(0, 0, width, height);
    pen.setColor(MESH);
    pen.setStroke(new BasicStroke(1.2f));
    pen.draw(toPixels.createTransformedShape(mesh));
    pen.dispose();
  }

  void drawFrame(Graphics2D canvas, String title, boolean labelX, boolean labelY) {
    canvas.drawRect(0, 0, width, height);
    lettering.drawWithin(canvas, title, width / 2.0, -0.9 * EM, width + 0.8 * gap());
    for (Ticks.Tick tick : alongX.marks()) {
      double x = Math.round(tick.fraction() * width);
      canvas.draw(new Line2D.Double(x, height, x, height + TICK));
      if (labelX) {
        lettering.draw(canvas, tick.label(), x, height + TO_LABEL + 0.5 * EM, 0.5);
      }
    }
    for (Ticks.Tick tick : alongY.marks()) {
      double y = Math.round((depthDown ? tick.fraction() : 1 - tick.fraction()) * height);
      canvas.draw(new Line2D.Double(-TICK, y, 0, y));
      if (labelY) {
        lettering.draw(canvas, tick.label(), -TO_LABEL, y, 1);
      }
    }
    if (labelX) {
      lettering.draw(
          canvas, alongX.title(names.across()), width / 2.0, height + TO_LABEL + 1.9 * EM, 0.5);
    }
    if (labelY) {
      String name = alongY.title(names.along());
      lettering.drawUpwards(canvas, name, EM - leftMargin(), height / 2.0);
    }
  }
}
