package hps.internal.input.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One place where a formula reads a grid.
 *
 * @param slope the formula's derivative by the value that it reads there
 * @param point the coordinates at which it reads
 */
public record GridSlope(SampledGrid grid, Formula slope, List<Formula> point) {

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
          found.add(new GridSlope(grid, slope, point(formula, k, grid.dimension())));
        }
      }
    }
    return found;
  }

  private static List<Formula> point(Formula formula, int position, int dimension) {
    return IntStream.range(0, dimension)
        .mapToObj(axis -> coordinate(formula, position, axis))
        .toList();
  }

  private static Formula coordinate(Formula formula, int position, int axis) {
    Instruction reading = formula.program()[position];
    ExpressionGraph graph = new ExpressionGraph();
    graph.include(formula.program());
    double shift =
        reading.op().readsInSpace()
            ? 0
            : (axis == 0 ? reading.re() : reading.im()) * Derivative.step(reading, axis);
    return new Formula(
        graph.program(graph.apply(Opcode.ADD, reading.operand(axis), graph.constant(shift))),
        formula.toString(),
        formula.origin());
  }
}
