package hps.internal.input.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * One place where a formula reads a grid.
 *
 * @param slope the formula's derivative by the value that it reads there
 * @param x with {@code y}, the point at which it reads
 */
public record GridSlope(SampledGrid grid, Formula slope, Formula x, Formula y) {

  /** All readings of the grids with these names on which the formula's value depends. */
  public static List<GridSlope> of(Formula formula, Set<String> names) {
    Instruction[] program = formula.program();
    List<GridSlope> found = new ArrayList<>();
    for (int k = 0; k < program.length; k++) {
      if (program[k].source() instanceof SampledGrid grid && names.contains(grid.name())) {
        Formula slope =
            new Formula(
                Derivative.byInstruction(program, k),
                "the derivative of " + formula + " by " + grid.name(),
                formula.origin());
        if (!slope.isZero()) {
          found.add(
              new GridSlope(grid, slope, coordinate(formula, k, 0), coordinate(formula, k, 1)));
        }
      }
    }
    return found;
  }

  private static Formula coordinate(Formula formula, int position, int axis) {
    Instruction reading = formula.program()[position];
    ExpressionGraph graph = new ExpressionGraph();
    graph.include(formula.program());
    double shift = (axis == 0 ? reading.re() : reading.im()) * Derivative.step(reading, axis);
    return new Formula(
        graph.program(graph.apply(Opcode.ADD, reading.operand(axis), graph.constant(shift))),
        formula.toString(),
        formula.origin());
  }
}
