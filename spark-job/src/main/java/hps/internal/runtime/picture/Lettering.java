package hps.internal.runtime.picture;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/**
 * Text as filled outlines of a bundled font. Java's own text drawing fails where there is no
 * fontconfig, even with a font of one's own, and cluster nodes seldom have it.
 */
final class Lettering {
  /** The font size in pixels. */
  static final int SIZE = 30;

  private static final double DIGIT_HEIGHT = 0.73 * SIZE;
  private static final String FONT = "/net/sf/jasperreports/fonts/dejavu/DejaVuSans.ttf";

  private final TrueTypeFont font;

  Lettering() throws IOException {
    try (InputStream file = Objects.requireNonNull(getClass().getResourceAsStream(FONT), FONT)) {
      font = new TTFParser().parse(new RandomAccessReadBuffer(file));
    }
  }

  double width(String text) {
    return trace(text, new Path2D.Double());
  }

  /** Draws text centred on y, with the given fraction of its width to the left of x. */
  void draw(Graphics2D canvas, String text, double x, double y, double fraction) {
    fill(canvas, text, AffineTransform.getTranslateInstance(x, y), fraction);
  }

  /** Draws text that reads upwards, centred on a point. */
  void drawUpwards(Graphics2D canvas, String text, double x, double y) {
    fill(canvas, text, new AffineTransform(0, -1, 1, 0, x, y), 0.5);
  }

  /** Draws centred text, made smaller if it would be wider than its room. */
  void drawWithin(Graphics2D canvas, String text, double x, double y, double room) {
    double scale = Math.min(1, room / width(text));
    fill(canvas, text, new AffineTransform(scale, 0, 0, scale, x, y), 0.5);
  }

  private void fill(Graphics2D canvas, String text, AffineTransform place, double fraction) {
    Path2D outline = new Path2D.Double();
    place.translate(-fraction * trace(text, outline), DIGIT_HEIGHT / 2);
    canvas.fill(place.createTransformedShape(outline));
  }

  /** Adds the text's outline, starting on the baseline at the origin, and returns its width. */
  private double trace(String text, Path2D outline) {
    try {
      double scale = (double) SIZE / font.getUnitsPerEm();
      double x = 0;
      for (int character : text.codePoints().toArray()) {
        int id = font.getUnicodeCmapLookup().getGlyphId(character);
        GlyphData glyph = font.getGlyph().getGlyph(id);
        if (glyph != null) {
          AffineTransform place = new AffineTransform(scale, 0, 0, -scale, x, 0);
          outline.append(glyph.getPath().getPathIterator(place), false);
        }
        x += scale * font.getAdvanceWidth(id);
      }
      return x;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
