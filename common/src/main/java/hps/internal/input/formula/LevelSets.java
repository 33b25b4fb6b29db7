package hps.internal.input.formula;

import hps.internal.input.shape.Shape;
import hps.internal.input.shape.Vec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/**
 * The shapes and the smooth functions on whose outlines and zeros a switch may change its state. A
 * switch of operands that have switches of their own is taken apart, state by state: |x| + |y| < 1
 * gives four lines.
 */
public final class LevelSets {
  private static final int MOST_PIECES = 200_000;
  private static final int MOST_STEPS_OF_A_FLOOR = 1000;

  private record Task(LevelSet function, Envelope box) {}

  private final Map<LevelSet, Envelope> smooth = new LinkedHashMap<>();
  private final Set<Shape> shapes = new LinkedHashSet<>();
  private final Set<Task> seen = new HashSet<>();
  private final Deque<Task> pending = new ArrayDeque<>();
  private boolean complete = true;

  private LevelSets() {}

  public static LevelSets of(Switch own, Envelope box) {
    LevelSets found = new LevelSets();
    found.add(own, box);
    while (!found.pending.isEmpty() && found.complete) {
      found.takeApart(found.pending.pop());
    }
    return found;
  }

  /**
   * Each with a box outside which it does not matter. One that varies along one axis may be rough.
   */
  public Map<LevelSet, Envelope> functions() {
    return smooth;
  }

  public Set<Shape> shapes() {
    return shapes;
  }

  /**
   * False if it has too many pieces, or one that is neither a formula nor a shape read at (x, y).
   */
  public boolean isComplete() {
    return complete;
  }

  private void add(Switch own, Envelope box) {
    Instruction[] program = own.program();
    ExpressionGraph graph = new ExpressionGraph();
    Instruction node = graph.node(graph.include(program));
    if (node.source() instanceof Shape shape) {
      shapes.add(shape);
      complete &= program[node.a()].op() == Opcode.X && program[node.b()].op() == Opcode.Y;
    } else if (node.op() == Opcode.FLOOR && node.varies() != Instruction.ALONG_BOTH) {
      add(
          graph,
          graph.apply(Opcode.SIN, graph.apply(Opcode.MULTIPLY, graph.constant(Math.PI), node.a())),
          box);
    } else if (node.op() == Opcode.FLOOR) {
      for (double step : states(own, box)) {
        add(graph, graph.apply(Opcode.SUBTRACT, node.a(), graph.constant(step)), box);
      }
    } else if (!node.isConstant()) {
      add(graph, graph.apply(Opcode.SUBTRACT, node.a(), node.b()), box);
    }
  }

  /** The factors of a product are searched apart, since their zeros may cross. */
  private void add(ExpressionGraph graph, int function, Envelope box) {
    Instruction node = graph.node(function);
    for (int n = 0; n < 2 && node.op() == Opcode.SUBTRACT; n++) {
      Instruction square = graph.node(node.operand(n));
      Instruction other = graph.node(node.operand(1 - n));
      if (square.op() == Opcode.MULTIPLY
          && square.a() == square.b()
          && other.isConstant()
          && other.re() > 0) {
        // The two sides of a film are far easier to follow apart.
        Stream.of(Opcode.ADD, Opcode.SUBTRACT)
            .forEach(
                op ->
                    add(
                        graph,
                        graph.apply(op, square.a(), graph.constant(Math.sqrt(other.re()))),
                        box));
        return;
      }
    }
    switch (node.op()) {
      case CONSTANT -> {}
      case NEGATE -> add(graph, node.a(), box);
      case MULTIPLY, DIVIDE -> {
        add(graph, node.a(), box);
        if (node.b() != node.a()) {
          add(graph, node.b(), box);
        }
      }
      default -> {
        Task task = new Task(new LevelSet(graph.program(function)), box);
        if (seen.add(task) && task.function.mayVanishIn(box)) {
          pending.add(task);
        }
        complete &= seen.size() <= MOST_PIECES;
      }
    }
  }

  private void takeApart(Task task) {
    Instruction[] program = task.function.program();
    int inner =
        IntStream.range(0, program.length)
            .filter(k -> Switch.hasStates(program, k))
            .findFirst()
            .orElse(-1);
    if (inner < 0
        || (task.function.axis() >= 0
            && Arrays.stream(program).noneMatch(node -> node.op().mayJump()))) {
      complete &=
          task.function.axis() >= 0
              || Arrays.stream(program).allMatch(node -> node.source() == null);
      smooth.computeIfAbsent(task.function, unseen -> new Envelope()).expandToInclude(task.box);
      return;
    }
    ExpressionGraph graph = new ExpressionGraph();
    graph.include(program);
    Switch own = Switch.at(graph, inner);
    if (program[inner].op().mayJump()) {
      add(own, task.box);
    }
    int varies = program[inner].varies();
    if (varies == Instruction.ALONG_BOTH) {
      Arrays.stream(states(own, task.box)).forEach(state -> add(program, inner, state, task.box));
      return;
    }
    for (Envelope slab : slabs(own, varies == Instruction.ALONG_X ? 0 : 1, task.box)) {
      add(program, inner, own.stateAt(new Vec(slab.centre().x, slab.centre().y)), slab);
    }
  }

  private void add(Instruction[] program, int position, double state, Envelope box) {
    ExpressionGraph graph = new ExpressionGraph();
    add(graph, graph.include(Branches.decided(program, Map.of(position, state))), box);
  }

  /** The parts of a box on which a switch that varies along one axis keeps its state. */
  private static List<Envelope> slabs(Switch own, int axis, Envelope box) {
    double from = axis == 0 ? box.getMinX() : box.getMinY();
    double to = axis == 0 ? box.getMaxX() : box.getMaxY();
    TreeSet<Double> cuts = new TreeSet<>(List.of(to));
    for (LevelSet set : of(own, box).smooth.keySet()) {
      Arrays.stream(set.crossings(from, to)).forEach(cuts::add);
    }
    List<Envelope> slabs = new ArrayList<>();
    for (double cut : cuts) {
      if (cut > from) {
        slabs.add(
            axis == 0
                ? new Envelope(from, cut, box.getMinY(), box.getMaxY())
                : new Envelope(box.getMinX(), box.getMaxX(), from, cut));
        from = cut;
      }
    }
    return slabs;
  }

  private double[] states(Switch own, Envelope box) {
    Interval range = Interval.of(own.program(), box);
    boolean floor = own.program()[own.program().length - 1].op() == Opcode.FLOOR;
    if (!(range.high() - range.low() <= MOST_STEPS_OF_A_FLOOR)) {
      complete &= !floor;
      return new double[] {0, 1};
    }
    return DoubleStream.iterate(range.low(), state -> state <= range.high(), state -> state + 1)
        .toArray();
  }
}
