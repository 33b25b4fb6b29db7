package hps.internal.input.reader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.model.SeismogramPlan;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.signal.FourierSynthesis;
import hps.problem.Problem;
import hps.problem.SeismogramSweep;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeismogramPlannerTest {
  private static final String PROBLEM =
      """
      define: {v: 1500}
      domain: {x: [0, 3000], y: [0, 500]}
      mesh: {points_per_wavelength: 6}
      equation: {helmholtz: {frequency: 5, velocity: v}}
      sources: [[100, 10]]
      boundary: {all: absorbing}
      seismograms: {wavelet: {ricker: 10}, length: 1}
      output: {points: [[400, 10]]}
      """;

  private static SeismogramPlan plan(String problem) {
    return SeismogramPlanner.planOf(Problem.parse(problem).seismogramSweep());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seismograms:        | '#'                            | seismograms: missing
          , length: 1         | ''                             | seismograms.length: missing
          length: 1           | length: -1                     | a positive number
          length: 1           | lenght: 1                      | unknown key
          length: 1           | length: 2000                   | length is in seconds
          length: 1           | length: 1, dt: 4               | in one unit
          length: 1           | length: 1, dt: 1e-6            | 65535 samples
          length: 1           | length: 1, tolerance: 0        | out of range
          length: 1           | length: 1, low_pass: 500       | lower it
          length: 1           | length: 1, frequency: g        | name under define or sweep
          wavelet: {ricker: 10}, | ''                          | seismograms.wavelet: missing
          {ricker: 10}        | {ricker: 10, delay: 150}       | after the record's end
          {ricker: 10}        | exp(-20*t)                     | low_pass
          {ricker: 10}        | {file: absent.csv}             | absent.csv
          output:             | '#'                            | output.points: missing
          frequency: 5        | frequency: v/300               | which name
          frequency: 5, velocity: v | wavenumber: 0.02         | seismograms.frequency
          """)
  void badInputIsRefusedWithItsCause(String good, String bad, String cause) {
    String message =
        assertThrows(BadInputException.class, () -> plan(PROBLEM.replace(good, bad))).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void sourcesMayNotMoveWithTheFrequency() {
    String moving =
        PROBLEM
            .replace("v: 1500", "v: 1500, f: 5")
            .replace("frequency: 5", "frequency: f")
            .replace("[100,", "[10*f,");
    String message = assertThrows(BadInputException.class, () -> plan(moving)).getMessage();
    assertTrue(message.contains("depend on the frequency"), message);
  }

  @Test
  void doubtfulRecordsGetWarnings() {
    assertEquals(List.of(), plan(PROBLEM).warnings());
    assertTrue(
        plan(PROBLEM.replace("[400,", "[2900,"))
            .warnings()
            .get(0)
            .contains("ends before the waves"));
    assertTrue(
        plan(PROBLEM.replace("length: 1", "length: 1, dt: 0.04"))
            .warnings()
            .get(0)
            .contains("alias"));
  }

  @Test
  void everyFrequencyHasTheMeshOfTheHighest() {
    SeismogramSweep sweep = Problem.parse(PROBLEM).seismogramSweep();
    FourierSynthesis synthesis = SeismogramPlanner.planOf(sweep).synthesis();
    List<StudyVariant> variants = StudyReader.studyOf(sweep.problem()).variants();
    assertEquals(synthesis.count(), variants.size());
    for (int k = 0; k < variants.size(); k++) {
      double perLength =
          variants.get(k).operator().mesh().pointsPerWavelength() * synthesis.frequency(k).abs();
      assertEquals(6 * synthesis.highest(), perLength, 0.1);
    }
    assertEquals(0.005, sweep.times()[1]);
  }

  @Test
  void anyEquationMayNameItsFrequency() {
    String general =
        PROBLEM
            .replace("v: 1500", "v: 1500, hz: 5")
            .replace("helmholtz: {frequency: 5, velocity: v}", "diffusion: v^2, c: -(2*pi*hz)^2")
            .replace("length: 1", "length: 1, frequency: hz");
    assertEquals(plan(PROBLEM).synthesis(), plan(general).synthesis());
  }
}
