package hps.internal.input.model;

import static hps.internal.input.reader.Studies.variant;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorIdentityTest {
  @Test
  void fingerprintsThatStoresHoldDoNotChange() {
    assertEquals(
        "{boundary.xmax=a = 1, b = 0, boundary.xmin=a = 1, b = 0, boundary.ymax=a = 1, b = 0, boundary.ymin=a = 1, b = 0,"
            + " domain=[0, 2] x [0, 1], equation.c=0, equation.c1=0, equation.c11=1, equation.c12=0, equation.c2=0,"
            + " equation.c22=1, mesh.leaves=[4, 2], mesh.order=20}",
        OperatorIdentity.fingerprint(variant().operator()).toString());
  }

  @Test
  void dataAndSpellingAreNoPartOfTheOperator() {
    Operator other =
        variant(
                "load: x",
                "define: {a: 1}",
                "equation: {c11: a, c22: 2 - a}",
                "boundary: {all: {dirichlet: y}}")
            .operator();
    assertTrue(OperatorIdentity.same(variant().operator(), other));
    assertEquals(
        OperatorIdentity.fingerprint(variant().operator()), OperatorIdentity.fingerprint(other));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      mesh: {leaves: [4, 2], order: 8} | mesh.order
      mesh: {leaves: [4, 2], refine: [{at: [0, 0], levels: 1}]} | mesh.refine
      domain: {x: [0, 2], y: [0, 1.5]} | domain
      equation: {c11: 1, c22: 1, c: x} | equation.c
      boundary: {all: {dirichlet: 0}, ymax: absorbing} | boundary.ymax
      boundary: {all: {dirichlet: 0}, xmin: [{where: y < 1, neumann: 0}, {dirichlet: 0}]} | boundary.xmin
      """)
  void aChangeShowsUnderItsOwnKey(String line, String key) {
    Operator usual = variant().operator();
    Operator changed = variant(line).operator();
    Map<String, String> differing = new TreeMap<>(OperatorIdentity.fingerprint(changed));
    differing.entrySet().removeAll(OperatorIdentity.fingerprint(usual).entrySet());
    assertEquals(List.of(key), List.copyOf(differing.keySet()));
    assertFalse(OperatorIdentity.same(usual, changed));
  }
}
