package hps.internal.runtime.picture;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.Rectangle;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FigureTest {
  private static final Rectangle SQUARE = new Rectangle(0, 1, 0, 1);

  private static Panel.ColumnReader sampled(OutputGrid lattice, DoubleBinaryOperator u) {
    return i ->
        IntStream.range(0, lattice.ny())
            .mapToDouble(j -> u.applyAsDouble(lattice.x(i), lattice.y(j)))
            .toArray();
  }

  private static Raster raster(int points, int pixels, DoubleBinaryOperator u) throws IOException {
    OutputGrid lattice = new OutputGrid(SQUARE, points, points);
    return new Raster(sampled(lattice, u), lattice, pixels, pixels);
  }

  private static BufferedImage drawn(DoubleBinaryOperator u, boolean depthDown) throws IOException {
    OutputGrid lattice = new OutputGrid(new Rectangle(0, 8, 0, 1), 9, 9);
    List<Panel> panels = List.of(new Panel("", sampled(lattice, u), List.of()));
    return new Figure(lattice, panels, "u", Figure.FieldKind.WAVE, depthDown, "").draw();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 41, 401})
  void aPixelOfALinearFieldHoldsItsCentresValue(int points) throws IOException {
    Raster raster = raster(points, 40, (x, y) -> x + 3 * y);
    for (int p = 0; p < 40; p++) {
      assertEquals((p + 0.5 + 3 * (39.5 - p)) / 40, raster.at(p, 39 - p), 1e-13);
    }
  }

  @Test
  void wavesFinerThanThePixelsAverageOutInsteadOfAliasing() throws IOException {
    Raster raster = raster(801, 20, (x, y) -> Math.cos(2 * Math.PI * 200 * x));
    for (double value : raster.finiteValues()) {
      assertEquals(0, value, 1e-12);
    }
  }

  @Test
  void aHoleIsBlankAndDoesNotDimItsRim() throws IOException {
    Raster raster = raster(101, 10, (x, y) -> x > 0.57 ? Double.NaN : 2);
    assertEquals(2, raster.at(5, 3), 1e-14);
    assertTrue(Double.isNaN(raster.at(6, 3)));
  }

  @Test
  void aSourcesPeakDoesNotSetTheScaleOfAWave() throws IOException {
    Raster raster = raster(101, 100, (x, y) -> x == 0.5 && y == 0.5 ? 1e3 : Math.sin(20 * x));
    ColourScale scale = ColourScale.forWaves(List.of(raster));
    assertEquals(1, scale.high(), 0.01);
    assertEquals(-scale.high(), scale.low());
    assertTrue(scale.clipsHigh());
  }

  @Test
  void theSequentialMapGrowsSteadilyLighter() {
    double before = -1;
    for (int k = 0; k <= 32; k++) {
      Color colour = new Color(ColourMap.SEQUENTIAL.at(k / 32.0));
      double luma =
          0.2126 * colour.getRed() + 0.7152 * colour.getGreen() + 0.0722 * colour.getBlue();
      assertTrue(luma > before);
      before = luma;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-1, 1, −1.0 −0.5 0.0 0.5 1.0, u",
    "0, 9980, 0 2000 4000 6000 8000, u",
    "-3.1e-7, 3.1e-7, −3 −2 −1 0 1 2 3, u  (×10⁻⁷)",
    "500000, 500900, 500000 500200 500400 500600 500800, u"
  })
  void ticksAreRound(double low, double high, String labels, String title) {
    Ticks ticks = Ticks.fitting(low, high, 1000, label -> 100);
    assertEquals(labels, String.join(" ", ticks.marks().stream().map(Ticks.Tick::label).toList()));
    assertEquals(title, ticks.title("u"));
  }

  @Test
  void panelsKeepTheDomainsShapeUnlessItIsASliver() {
    FigureLayout layout = FigureLayout.of(4, new Rectangle(0, 3, 0, 2));
    assertEquals(1.5, (double) layout.width() / layout.height(), 0.005);
    assertEquals(2, layout.columns());
    assertFalse(FigureLayout.of(1, new Rectangle(0, 1e4, 0, 1)).trueAspect());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void yPointsUpUnlessItIsDepth(boolean depthDown) throws IOException {
    BufferedImage image = drawn((x, y) -> y - 0.5, depthDown);
    Color highest =
        IntStream.range(0, image.getHeight())
            .mapToObj(row -> new Color(image.getRGB(image.getWidth() / 3, row)))
            .filter(colour -> Math.abs(colour.getRed() - colour.getBlue()) > 50)
            .findFirst()
            .orElseThrow();
    assertEquals(depthDown, highest.getBlue() > highest.getRed());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, Double.NaN})
  void aFieldOfNothingIsDrawnWithoutColour(double value) throws IOException {
    BufferedImage image = drawn((x, y) -> value, false);
    assertTrue(
        new Color(image.getRGB(image.getWidth() / 3, image.getHeight() / 2)).getGreen() > 240);
  }
}
