package hps.internal.runtime.picture;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Polygon;
import java.awt.geom.Line2D;

/** The key to the colours, pointed at an end beyond which there are values. */
final class ColourBar {
  private static final int THICKNESS = 36;
  private static final int EM = Lettering.SIZE;

  private final Lettering lettering;
  private final ColourScale scale;
  private final int height;
  private final int top;
  private final int bottom;
  private final Ticks ticks;

  ColourBar(Lettering lettering, ColourScale scale, int height) {
    this.lettering = lettering;
    this.scale = scale;
    this.height = height;
    top = scale.clipsHigh() ? THICKNESS : 0;
    bottom = height - (scale.clipsLow() ? THICKNESS : 0);
    ticks = Ticks.fitting(scale.low(), scale.high(), bottom - top, label -> 1.8 * EM);
  }

  /** With its labels. */
  int width() {
    return THICKNESS + Axes.TO_LABEL + (int) ticks.most(lettering::width) + 2 * EM;
  }

  /** Draws the bar with its top left corner at the canvas's origin. */
  void draw(Graphics2D canvas, String quantity) {
    Polygon shape =
        new Polygon(
            new int[] {0, THICKNESS / 2, THICKNESS, THICKNESS, THICKNESS / 2, 0},
            new int[] {top, 0, top, bottom, height, bottom},
            6);
    Graphics2D brush = (Graphics2D) canvas.create();
    brush.clip(shape);
    for (int y = 0; y < height; y++) {
      brush.setColor(new Color(scale.map().at((bottom - y - 0.5) / (bottom - top))));
      brush.fillRect(0, y, THICKNESS, 1);
    }
    brush.dispose();
    canvas.draw(shape);
    for (Ticks.Tick tick : ticks.marks()) {
      double y = Math.round(bottom - tick.fraction() * (bottom - top));
      canvas.draw(new Line2D.Double(THICKNESS, y, THICKNESS + Axes.TICK, y));
      lettering.draw(canvas, tick.label(), width() - 2 * EM, y, 1);
    }
    lettering.drawUpwards(canvas, ticks.title(quantity), width() - EM, height / 2.0);
  }
}
