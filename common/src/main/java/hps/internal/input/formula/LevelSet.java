package hps.internal.input.formula;

import hps.internal.input.shape.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * A real function whose sign changes where some formula has a jump or a kink. Its zeros are found
 * by interval arithmetic, which, unlike sampling, does not miss a thin film or a small inclusion.
 */
public final class LevelSet {
  /** Where bounds cannot rule out this many boxes, their corners are samples and no more. */
  private static final int MOST_BOXES = 8192;

  private static final int MOST_HALVINGS = 48;

  private final Instruction[] program;
  private final int[] lastUses;

  LevelSet(Instruction[] program) {
    this.program = program;
    this.lastUses = Evaluator.lastUses(program);
  }

  Instruction[] program() {
    return program;
  }

  /** The one axis along which it varies, so that its zeros are straight lines; or -1. */
  public int axis() {
    int varies = program[program.length - 1].varies();
    return varies == Instruction.ALONG_BOTH ? -1 : varies == Instruction.ALONG_X ? 0 : 1;
  }

  /** NaN where it is not defined. */
  public double[] at(SamplePoints points) {
    return Evaluator.run(program, lastUses, points).re();
  }

  public double at(Vec point) {
    return at(SamplePoints.point(point.x(), point.y()))[0];
  }

  public LevelSet derivative(int axis) {
    return new LevelSet(Derivative.of(program, axis == 0 ? Opcode.X : Opcode.Y));
  }

  /** Whether its bounds over a box leave room for a change of sign. */
  public boolean mayVanishIn(Envelope box) {
    return Interval.of(program, box).mayCrossZero();
  }

  /** Whether its bounds over a box keep it away from zero. */
  public boolean keepsItsSignIn(Envelope box) {
    Interval range = Interval.of(program, box);
    return range.low() > 0 || range.high() < 0;
  }

  /** The places between two coordinates where the sign changes, if it varies along one axis. */
  public double[] crossings(double from, double to) {
    return crossings(new Vec(from, from), new Vec(to, to)).stream().mapToDouble(Vec::x).toArray();
  }

  /** The places where the sign changes on the line between two points, in their order. */
  public List<Vec> crossings(Vec from, Vec to) {
    List<List<Vec>> parts = List.of(List.of(from, to));
    for (int level = 0; level < MOST_HALVINGS && parts.size() < MOST_BOXES; level++) {
      parts =
          parts.stream()
              .flatMap(LevelSet::halves)
              .filter(
                  ends ->
                      mayVanishIn(
                          new Envelope(
                              ends.get(0).x(), ends.get(1).x(), ends.get(0).y(), ends.get(1).y())))
              .toList();
    }
    return parts.stream()
        .filter(ends -> Math.abs(Math.signum(at(ends.get(0))) - Math.signum(at(ends.get(1)))) > 0)
        .map(ends -> bisected(ends.get(0), ends.get(1)))
        .toList();
  }

  private static Stream<List<Vec>> halves(List<Vec> ends) {
    Vec middle = ends.get(0).toward(ends.get(1), 0.5);
    return Stream.of(List.of(ends.get(0), middle), List.of(middle, ends.get(1)));
  }

  /** Where the sign changes between two points. */
  public Vec bisected(Vec from, Vec to) {
    double sign = Math.signum(at(from));
    Vec[] ends = {from, to};
    for (int level = 0; level < MOST_HALVINGS; level++) {
      Vec middle = ends[0].toward(ends[1], 0.5);
      ends[Math.signum(at(middle)) == sign ? 0 : 1] = middle;
    }
    return ends[sign == 0 ? 0 : 1];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LevelSet set && Arrays.equals(program, set.program);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(program);
  }
}
