package hps.internal.input.format;

import static hps.internal.input.format.Fixtures.assertHolds;
import static hps.internal.input.format.Fixtures.assertReadOrRefused;
import static hps.internal.input.format.Fixtures.assertRefused;
import static hps.internal.input.format.Fixtures.open;
import static hps.internal.input.format.Fixtures.randomText;
import static hps.internal.input.format.Fixtures.spec;
import static hps.internal.input.format.Fixtures.table;
import static hps.internal.input.format.Fixtures.transpose;
import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class TextFormatsTest {
  private static final double[][] SMALL = {{1.5, 2, 3}, {4, 5, -6.25}};

  @Test
  void everyUnicodeFormAndLineEndGivesTheSameText() {
    String text = "k: 40 # \u03ba, \u6ce2\n\nx: 1\n";
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      for (String mark : List.of("", "\uFEFF")) {
        for (String end : List.of("\n", "\r\n", "\r")) {
          assertEquals(
              text,
              TextFiles.decode(
                  (mark + text.replace("\n", end)).getBytes(Charset.forName(charset)),
                  KeyLocation.NONE));
        }
      }
    }
    assertEquals(
        "# caf\u00e9",
        TextFiles.decode("# caf\u00e9".getBytes(StandardCharsets.ISO_8859_1), KeyLocation.NONE));
  }

  @Test
  void largeAndBinaryFilesAreRefused() {
    KeyLocation origin = new KeyLocation("p.yaml", 3, "sources");
    assertRefused(
        () -> TextFiles.read(new MemoryFile("12345"), "a", 4, origin),
        "p.yaml, line 3",
        "5 bytes",
        "limit of 4");
    assertRefused(() -> TextFiles.read(new MemoryFile("PK\003\004..."), "a", 99, origin), "xlsx");
    assertRefused(() -> TextFiles.decode(new byte[] {-1, -2, 'a', 0, 'b'}, origin), "UTF-16");
  }

  @Test
  void theHeaderOfPandasIsNoRowOfAGridUnlessTheShapeSaysSo() {
    String text = "0,1,2,3\n4.0,5.0,6.0,7.0\n";
    assertRefused(() -> grid(text, 0, 0, null), "line 1", "pandas");
    assertEquals(2, grid(text, 2, 4, null).x().count());
    assertEquals(2, grid("0,1,2,3\n4,5,6,7\n", 0, 0, null).x().count());
  }

  @Test
  void numbersAreDecimalOnly() {
    for (String text : List.of("-0.001", "\u22121e\u22123", " -1.0D-3\u00a0", "-.1d-2", "-1.E-3")) {
      assertEquals(OptionalDouble.of(-0.001), DecimalNumbers.parse(text), text);
    }
    for (String text :
        List.of(
            "",
            ".",
            "1f",
            "1d",
            "0x1p3",
            "NaN",
            "Infinity",
            "1e999",
            "1,5",
            "1 2",
            "10\u00b2",
            "--1")) {
      assertEquals(OptionalDouble.empty(), DecimalNumbers.parse(text), text);
    }
  }

  @Property(tries = 200, seed = "1")
  void textGridsReadBackInEveryDialect(
      @ForAll long seed, @ForAll boolean xFastest, @ForAll boolean shaped) {
    Random random = new Random(seed);
    double[][] values =
        table(
            2 + random.nextInt(4),
            2 + random.nextInt(4),
            (i, j) -> Math.scalb(random.nextGaussian(), random.nextInt(-40, 40)));
    String delimiter = List.of(",", ", ", ";", "\t", " ", "   ").get(random.nextInt(6));
    char mark = delimiter.contains(",") || random.nextBoolean() ? '.' : ',';
    StringBuilder text =
        new StringBuilder(List.of("", "Velocity model\n\n", "# 3 layers\n").get(random.nextInt(3)));
    for (double[] row : xFastest ? transpose(values) : values) {
      text.append(
          Arrays.stream(row)
              .mapToObj(value -> Double.toString(value).replace('.', mark))
              .collect(Collectors.joining(delimiter, "", "\r\n")));
    }
    assertHolds(
        values,
        grid(
            text.toString(),
            shaped ? values.length : 0,
            shaped ? values[0].length : 0,
            xFastest ? "x-fastest" : null));
  }

  @Test
  void theShapeFoldsASequenceOfValues() {
    assertHolds(SMALL, grid("1.5\n2\n3\n4\n5\n-6.25\n", 2, 3, null));
    assertHolds(SMALL, grid("1,5\n2\n3\n4\n5\n-6,25\n", 2, 3, null));
    assertHolds(SMALL, grid("1.5 4 2 5 3 -6.25", 2, 3, "x-fastest"));
    assertHolds(SMALL, grid("1.5 2\n3\n4 5\n-6.25", 2, 3, "y-fastest"));
    assertHolds(new double[][] {{7}}, grid("7", 0, 0, null));
  }

  @Test
  void textGridsThatDoNotFitAreRefused() {
    assertRefused(() -> grid("1 2 3\n4 5\n", 0, 0, null), "line 2", "2 values", "has 3");
    assertRefused(() -> grid("1 2 3\n4 5 6\n", 3, 2, null), "2 rows of 3", "x-fastest");
    assertRefused(() -> grid("1 2 3\n4 5 6\n", 2, 4, null), "6 values", "8 values");
    assertRefused(() -> grid("l 2 3\n4 5 6\n", 0, 0, null), "line 1", "'l'");
    assertRefused(() -> grid("NA NA\n4 5\n", 0, 0, null), "line 1", "'NA'");
    assertRefused(() -> grid(",0,1\n0,5,6\n", 0, 0, null), "line 1", "empty");
    assertRefused(() -> grid("x,y,v\n0,0,1500\n", 0, 0, null), "list of points");
    assertRefused(() -> grid("ncols 3\nnrows 1\n1 2 3\n", 0, 0, null), "ESRI");
    assertRefused(() -> grid("1,500\t2,000\n", 0, 0, null), "'1,500' is ambiguous");
  }

  @Property(tries = 3000, seed = "2")
  void anyTextIsReadOrRefused(@ForAll long seed) {
    String text = randomText(new Random(seed));
    assertReadOrRefused(() -> grid(text, 0, 0, null).digest());
    assertReadOrRefused(() -> grid(text, 2, 1, null).digest());
    assertReadOrRefused(
        () -> PointFiles.read(new MemoryFile(text), "p.csv", 2, KeyLocation.NONE, warning -> {}));
    assertReadOrRefused(
        () ->
            PointFiles.read(
                new MemoryFile(text + "\n1,2\n"), "p.csv", 2, KeyLocation.NONE, warning -> {}));
  }

  private static SampledGrid grid(String text, int nx, int ny, @Nullable String layout) {
    return open(spec("a.txt", nx, ny, null, layout), text.getBytes(StandardCharsets.UTF_8));
  }
}
