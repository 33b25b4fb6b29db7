package hps.internal.input.signal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.formula.KeyLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WaveletFileTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** In the text, | ends a line. */
  private TimeSeries read(String text, double interval) throws IOException {
    Path file = Files.writeString(folder.resolve("w.csv"), text.replace('|', '\n'));
    return new WaveletFile(new LocalFiles(), file.toString(), KeyLocation.NONE, interval, 0)
        .sampled(1, warnings::add);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.002,1|0.004,-3|0.006,2",
        "time (ms),amplitude|2,1|4,-3|6,2",
        "# Time_ms pressure|2 1|4 -3|6 2",
        "t [µs]  p [Pa]|2000 1|4000 -3|6000 2",
        "pressure;time|1;0,002|-3;0,004|2;0,006",
        "time,value,note|0.002,1,ok|0.004,-3,|0.006,2,ok",
        ",t,w|0,0.002,1|1,0.004,-3|2,0.006,2",
        "0.002 0.004 0.006|1 -3 2"
      })
  void theHeaderSaysWhichColumnIsTheTimeAndInWhatUnit(String text) throws IOException {
    TimeSeries series = read(text, 0);
    assertEquals(0.002, series.start(), 1e-15);
    assertEquals(0.002, series.interval(), 1e-15);
    assertArrayEquals(new double[] {1, -3, 2}, series.samples());
  }

  @Test
  void anIndexIsNotTakenForTimes() throws IOException {
    String series = ",0|0,1|1,-3|2,2";
    assertArrayEquals(new double[] {1, -3, 2}, read(series, 0.002).samples());
    String message = assertThrows(BadInputException.class, () -> read(series, 0)).getMessage();
    assertTrue(message.contains("no times"), message);
  }

  @Test
  void aSampleThatIsNotANumberIsRefusedWithItsLine() {
    String message =
        assertThrows(BadInputException.class, () -> read("0,1|1,nan|2,2", 0)).getMessage();
    assertTrue(message.contains("line 2") && message.contains("not finite"), message);
    message =
        assertThrows(BadInputException.class, () -> read("t,w|,1.5|1,2|2,2|3,1", 1)).getMessage();
    assertTrue(message.contains("line 2") && message.contains("empty"), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "0|0.5|-3.0|2.5|0.0 : 0 : 0",
        "0|0.5|-3.0|2.5 : 0 : 1",
        "0|0.5|-3.123456789|2.5 : 0 : 1",
        "3|0.5|-3|2.5 : 0 : 1",
        "25|0.5|-3.5|2.5 : 0 : 1",
        "0,1|0.0,0.5|0.5,-3.5|1.0,2.5 : 0 : 0",
        "0,1|0.5,0.5|1.0,-3.0|1.5,2.5 : 0.5 : 1",
        "0,1,2|0.5,-3.0,2.5 : 0 : 1",
        "0,1,2|0,0.5,1|0.5,-3,2.5 : 0 : 0",
        "0|0.5|-3|2.5 : 0.5 : 0",
        "0|0.5|-3.5|2.5 : 0.5 : 1",
        "amplitude|0|0.5|-3.0|2.5 : 0.5 : 0",
        "0.0|0.5|-3.0|2.5 : 0.5 : 0"
      })
  void aFirstLineOfNumbersIsAHeaderOrASampleByTheRestAndAGuessIsTold(
      String text, double timeOfHalf, int guesses) throws IOException {
    TimeSeries series = read(text, 0.5);
    int place = Arrays.stream(series.samples()).boxed().toList().indexOf(0.5);
    assertEquals(timeOfHalf, series.start() + place * series.interval());
    assertTrue(series.samples()[0] < 1);
    assertEquals(guesses, warnings.size(), warnings.toString());
  }
}
