package hps.internal.runtime.picture;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.Rectangle;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Fields on one lattice, side by side, with one colour bar.
 *
 * @param quantity what the colours show
 * @param depthDown whether y points down
 * @param note a line below the panels; may be empty
 * @param axisNames null for the plane, which is drawn to scale
 */
public record Figure(
    OutputGrid lattice,
    List<Panel> panels,
    String quantity,
    FieldKind kind,
    boolean depthDown,
    String note,
    @Nullable AxisNames axisNames) {
  private static final int EM = Lettering.SIZE;
  private static final int SHORTEST_BAR = 10 * EM;

  /** Of other axes than x and y. Unless both are lengths, the panels are square. */
  public record AxisNames(String across, String along, boolean lengths) {
    public AxisNames(String across, String along) {
      this(across, along, false);
    }
  }

  /** Of fields in the plane. */
  public Figure(
      OutputGrid lattice,
      List<Panel> panels,
      String quantity,
      FieldKind kind,
      boolean depthDown,
      String note) {
    this(lattice, panels, quantity, kind, depthDown, note, null);
  }

  /** What the values are like, which decides the colours. */
  public enum FieldKind {
    /** Swinging about zero. */
    WAVE,
    /** Anything else that is bounded. */
    LEVEL,
    /** A level with the peaks of point sources. */
    PEAKED
  }

  /** Leaves the stream open. */
  public void writePng(OutputStream file) throws IOException {
    write(draw(), file);
  }

  /** Some figures side by side. */
  public static void writePng(List<Figure> figures, OutputStream file) throws IOException {
    List<BufferedImage> parts = new ArrayList<>();
    for (Figure figure : figures) {
      parts.add(figure.draw());
    }
    BufferedImage row =
        new BufferedImage(
            parts.stream().mapToInt(BufferedImage::getWidth).sum(),
            parts.stream().mapToInt(BufferedImage::getHeight).max().orElseThrow(),
            BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D canvas = blank(row);
    for (BufferedImage part : parts) {
      canvas.drawImage(part, 0, 0, null);
      canvas.translate(part.getWidth(), 0);
    }
    canvas.dispose();
    write(row, file);
  }

  private static void write(BufferedImage image, OutputStream file) throws IOException {
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(file)) {
      ImageIO.write(image, "png", stream);
    }
  }

  BufferedImage draw() throws IOException {
    FigureLayout layout =
        FigureLayout.of(
            panels.size(),
            axisNames == null || axisNames.lengths ? lattice.bounds() : new Rectangle(0, 1, 0, 1));
    List<Raster> rasters = new ArrayList<>();
    for (Panel panel : panels) {
      rasters.add(new Raster(panel.field(), lattice, layout.width(), layout.height()));
    }
    ColourScale scale =
        kind == FieldKind.WAVE
            ? ColourScale.forWaves(rasters)
            : ColourScale.forLevels(rasters, kind == FieldKind.PEAKED);
    return compose(layout, rasters, scale);
  }

  private BufferedImage compose(FigureLayout layout, List<Raster> rasters, ColourScale scale)
      throws IOException {
    Lettering lettering = new Lettering();
    AxisNames names = axisNames == null ? new AxisNames("x", depthDown ? "depth" : "y") : axisNames;
    Axes axes = new Axes(lettering, lattice.bounds(), layout, depthDown, names);
    int above = panels.get(0).title().isEmpty() ? EM : 2 * EM;
    int stepX = layout.width() + axes.gap();
    // The panel above an empty place carries the labels, and has that place for them.
    int stepY = layout.height() + above + EM / 2;
    int panelsHeight = (layout.rows() - 1) * stepY + layout.height();
    int barHeight = Math.max(panelsHeight, SHORTEST_BAR);
    int top = above + (barHeight - panelsHeight) / 2;
    int barLeft = axes.leftMargin() + layout.columns() * stepX - axes.gap() + 3 * EM / 2;
    ColourBar bar = new ColourBar(lettering, scale, barHeight);
    String footnote = (note + (layout.trueAspect() ? "" : " The axes are not to scale.")).strip();
    int width = barLeft + bar.width();
    int height =
        Math.max(top + panelsHeight + axes.bottomMargin(), above + barHeight + EM)
            + (footnote.isEmpty() ? 0 : 3 * EM / 2);

    // The PNG writer reads this layout fastest.
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D canvas = blank(image);
    for (int k = 0; k < panels.size(); k++) {
      Panel panel = panels.get(k);
      Raster raster = rasters.get(k);
      int column = k % layout.columns();
      boolean lowest = k + layout.columns() >= panels.size();
      at(
          canvas,
          axes.leftMargin() + column * stepX,
          top + k / layout.columns() * stepY,
          place -> {
            axes.drawField(place, raster, scale);
            axes.drawOutlines(place, panel.outlines());
            axes.drawFrame(place, panel.title(), lowest, column == 0);
          });
    }
    at(canvas, barLeft, above, place -> bar.draw(place, quantity));
    lettering.drawWithin(canvas, footnote, width / 2.0, height - EM, width - EM);
    canvas.dispose();
    return image;
  }

  private static Graphics2D blank(BufferedImage image) {
    Graphics2D canvas = image.createGraphics();
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, image.getWidth(), image.getHeight());
    canvas.setColor(Color.BLACK);
    canvas.setStroke(new BasicStroke(2));
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    return canvas;
  }

  private static void at(Graphics2D canvas, int x, int y, Consumer<Graphics2D> drawing) {
    canvas.translate(x, y);
    drawing.accept(canvas);
    canvas.translate(-x, -y);
  }
}
