package hps.api;

import static hps.api.Solves.SQUARE;
import static hps.api.Solves.assertAccurate;
import static hps.api.Solves.mesh;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.NoSolutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Problems that constants solve. */
class ZeroMeanTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      leaves: 1       | diffusion: 1                                   | neumann: 0 | dtn
      leaves: 3       | c11: 1, c22: 3                                 | neumann: 0 | iti
      tolerance: 1e-9 | diffusion: 1                                   | periodic: {} | auto
      leaves: 3       | diffusion: 'if(hypot(x, y) < 0.6, 1, 1 + 1e-14)' | neumann: 0 | auto
      """)
  void balancedDataGiveTheSolutionOfMeanZero(
      String mesh, String equation, String sides, String maps) {
    assertAccurate(
        solve(
            SQUARE,
            "mesh: {"
                + mesh
                + "}, equation: {"
                + equation
                + "}, load: 4*pi^2*cos(2*pi*x), exact: cos(2*pi*x)",
            "boundary: {all: {" + sides + "}}, solver: {maps: " + maps + "}"),
        1e-8);
  }

  @Test
  void aLoadMayLeaveThroughASide() {
    assertAccurate(
        solve(
            SQUARE,
            mesh(2, 8),
            "equation: {diffusion: 2}, load: 4, exact: 1/3 - x^2, boundary: {all: {neumann: 0}, xmax: {neumann: -2}}"),
        1e-10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      load: x - 0.499       | 0.001000
      sources: [[0.3, 0.6]] | 1.000
      """)
  void unbalancedDataAreRefusedWithTheirImbalance(String data, String imbalance) {
    String message =
        assertThrows(
                NoSolutionException.class,
                () ->
                    solve(
                        SQUARE,
                        mesh(2, 12),
                        "equation: {diffusion: 2}, boundary: {all: {neumann: 0}}",
                        data))
            .getMessage();
    assertTrue(message.contains("imbalance is " + imbalance), message);
  }
}
