package hps.internal.input.formula;

import hps.error.BadInputException;
import hps.internal.input.shape.Shape;
import java.io.OutputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A function of position, immutable and safe for many threads. It is a flat list of instructions,
 * so that nothing recurses however deep the expression is. Whether it is complex follows from how
 * it is written, not from its values, unless it is a constant.
 */
public final class Formula implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SHOWN_LENGTH = 120;

  public static final Formula ZERO = constant(0, 0);
  public static final Formula ONE = constant(1, 0);

  /** Where a Java function will be used, which sets the step of its differences. */
  public record TestRegion(double x, double y, double z, double width, double height, double depth)
      implements Serializable {
    /** In the plane. */
    public TestRegion(double x, double y, double width, double height) {
      this(x, y, 0, width, height, 1);
    }
  }

  private final Instruction[] program;
  private final int[] lastUses;
  private final String text;
  private final KeyLocation origin;
  private transient volatile @Nullable Branches branches;

  Formula(Instruction[] program, String text, KeyLocation origin) {
    this.program = program;
    this.lastUses = Evaluator.lastUses(program);
    this.text = shorten(text);
    this.origin = origin;
  }

  public static Formula constant(double re, double im) {
    String text =
        im == 0 ? show(re) : show(re) + (im < 0 ? " - " : " + ") + show(Math.abs(im)) + "*i";
    return new Formula(
        new Instruction[] {Instruction.constant(re, im, im != 0)}, text, KeyLocation.NONE);
  }

  /** A formula in x, y, nx and ny that uses no other names. */
  public static Formula parse(String text) {
    return parse(text, Map.of(), KeyLocation.NONE);
  }

  /**
   * A formula that may use these names too; those made by {@link #of(SampledGrid)} take a point.
   */
  public static Formula parse(String text, Map<String, Formula> names, KeyLocation origin) {
    return new Formula(new FormulaParser(text, names, origin).parse(), text.strip(), origin);
  }

  public static Formula of(Variable variable) {
    return new Formula(
        new Instruction[] {Instruction.variable(variable.op)}, variable.symbol(), KeyLocation.NONE);
  }

  public static Formula of(SampledGrid grid) {
    return reading(grid, grid.name());
  }

  /** 1 inside a shape, and 0 outside. */
  public static Formula of(Shape shape, String name) {
    return reading(shape, name);
  }

  /** A Java function, refused unless it serializes. {@link #within} gives it its length scale. */
  public static Formula of(DoubleBinaryOperator function, KeyLocation origin) {
    return ofCode(function, origin);
  }

  /** The same in space. */
  public static Formula of(TernaryFunction function, KeyLocation origin) {
    return ofCode(function, origin);
  }

  private static Formula ofCode(Object function, KeyLocation origin) {
    Digests.serialize(function, OutputStream.nullOutputStream(), origin);
    return reading(new JavaFunction(function, new TestRegion(0, 0, 1, 1)), "Java function")
        .withOrigin(origin);
  }

  private static Formula reading(Serializable source, String text) {
    ExpressionGraph graph = new ExpressionGraph();
    int x = graph.intern(Instruction.variable(Opcode.X));
    int y = graph.intern(Instruction.variable(Opcode.Y));
    int value =
        (source instanceof SampledGrid cube && cube.dimension() == 3)
                || (source instanceof JavaFunction code && code.isInSpace())
            ? graph.readInSpace(source, x, y, graph.intern(Instruction.variable(Opcode.Z)))
            : graph.read(source, x, y, 0, 0);
    return new Formula(graph.program(value), text, KeyLocation.NONE);
  }

  /** The values in fresh arrays. One that is not finite is refused, with its point. */
  public SampleValues at(SamplePoints sites) {
    Formula branch = on(sites.branch());
    try {
      return branch.values(sites);
    } catch (BadInputException notFinite) {
      // A test may guard a point of the interface itself, as in if(x > 0, x*log(x), 0).
      return values(sites);
    }
  }

  /** What it is on one side of the interfaces that a mesh follows. */
  public Formula on(Branch branch) {
    if (branch.followed().isEmpty() || !isRough()) {
      return this;
    }
    Branches known = branches;
    if (known == null) {
      known = new Branches(this);
      branches = known;
    }
    return known.on(branch);
  }

  private SampleValues values(SamplePoints sites) {
    SampleValues values = Evaluator.run(plain(), lastUses, sites);
    double[] re = values.re();
    double[] im = values.im();
    for (int k = 0; k < re.length; k++) {
      if (!Double.isFinite(re[k]) || (im != null && !Double.isFinite(im[k]))) {
        throw notFinite(" at " + show(sites.position(k)), re[k]);
      }
    }
    return values;
  }

  /** The value of a constant; refused if it is not finite. */
  public Complex constantValue() {
    if (!isConstant()) {
      throw new IllegalStateException(text + " is not constant");
    }
    Complex value = Complex.ofCartesian(result().re(), result().im());
    if (!value.isFinite()) {
      throw notFinite("", value.getReal());
    }
    return value;
  }

  private BadInputException notFinite(String where, double value) {
    return origin.refuse(
        "'%s' is not finite%s; look for a division by zero or an overflow%s"
            .formatted(
                text,
                where,
                Double.isNaN(value)
                    ? ", or for the root, power or logarithm of a negative number"
                        + " (add 0*i to it for a complex result)"
                    : ", or guard the point with if(test, a, b)"));
  }

  public boolean isComplex() {
    return isConstant() ? result().im() != 0 : result().complex();
  }

  public boolean isConstant() {
    return result().isConstant();
  }

  public boolean isZero() {
    return isConstant() && result().re() == 0 && result().im() == 0;
  }

  /**
   * Whether it may have jumps or kinks: it uses a grid, a shape, a test, abs, min, max or floor.
   */
  public boolean isRough() {
    return has(Opcode::isRough);
  }

  /**
   * Whether it may have jumps, which its derivative leaves out: it uses a shape, a test or floor.
   */
  public boolean mayJump() {
    return has(Opcode::mayJump);
  }

  /** Whether it calls a Java function, about whose smoothness nothing is known. */
  public boolean callsJava() {
    return has(Opcode::callsJava);
  }

  public boolean uses(Variable variable) {
    return has(op -> op == variable.op);
  }

  /** Without a stream, since every leaf asks many times. */
  private boolean has(Predicate<Opcode> test) {
    for (Instruction node : program) {
      if (test.test(node.op())) {
        return true;
      }
    }
    return false;
  }

  /** Whether it reads a derivative of a computed field; see {@link FieldFormula}. */
  public boolean readsGradient() {
    return Arrays.stream(program).anyMatch(node -> node.op() == Opcode.FIELD && node.im() != 0);
  }

  /** The states of its switches that depend on position alone, so that a mesh can follow them. */
  public List<Formula> interfaces() {
    return Switch.of(this).stream()
        .filter(own -> Arrays.stream(own.program()).noneMatch(node -> node.op() == Opcode.FIELD))
        .map(own -> new Formula(own.program(), text, origin))
        .filter(state -> !state.uses(Variable.NX) && !state.uses(Variable.NY))
        .toList();
  }

  public List<SampledGrid> grids() {
    return Arrays.stream(program)
        .filter(node -> node.op().readsGrid())
        .map(node -> (SampledGrid) node.source())
        .distinct()
        .toList();
  }

  public List<Shape> shapes() {
    return Arrays.stream(program)
        .filter(node -> node.op() == Opcode.SHAPE)
        .map(node -> (Shape) node.source())
        .distinct()
        .toList();
  }

  /** Whether it reads the grid at the point itself, not at one computed from it. */
  public boolean readsInPlace(SampledGrid grid) {
    return Arrays.stream(program)
        .anyMatch(
            node ->
                grid.equals(node.source())
                    && program[node.a()].op() == Opcode.X
                    && program[node.b()].op() == Opcode.Y
                    && (node.c() < 0 || program[node.c()].op() == Opcode.Z));
  }

  /** The number of instructions. */
  public int size() {
    return program.length;
  }

  public Formula squared() {
    return new Formula(times(this).program, bracketed() + "^2", origin);
  }

  public Formula plus(Formula other) {
    return combine(Opcode.ADD, " + ", other);
  }

  public Formula minus(Formula other) {
    return combine(Opcode.SUBTRACT, " - ", other);
  }

  public Formula times(Formula other) {
    return combine(Opcode.MULTIPLY, "*", other);
  }

  public Formula over(Formula other) {
    return combine(Opcode.DIVIDE, "/", other);
  }

  public Formula negate() {
    ExpressionGraph graph = new ExpressionGraph();
    int negated = graph.apply(Opcode.NEGATE, graph.include(plain()));
    return new Formula(graph.program(negated), "-" + bracketed(), origin);
  }

  private Formula combine(Opcode op, String symbol, Formula other) {
    ExpressionGraph graph = new ExpressionGraph();
    Instruction[] combined =
        graph.program(graph.apply(op, graph.include(plain()), graph.include(other.plain())));
    if (Arrays.equals(combined, program)) {
      return this;
    }
    if (Arrays.equals(combined, other.program)) {
      return other;
    }
    boolean otherIsTheSuspect =
        origin.equals(KeyLocation.NONE) || (isConstant() && !other.origin.equals(KeyLocation.NONE));
    return new Formula(
        combined,
        bracketed() + symbol + other.bracketed(),
        otherIsTheSuspect ? other.origin : origin);
  }

  /** Along x (0), y (1) or z (2). Exact, except that grids and Java functions are differenced. */
  public Formula derivative(int axis) {
    if (readsGradient()) {
      throw origin.refuse(
          "the gradient of '"
              + text
              + "' needs a field's second derivatives; ask for values alone");
    }
    return new Formula(
        Derivative.of(program, Variable.coordinate(axis).op),
        "d/d" + Variable.coordinate(axis).symbol() + " " + bracketed(),
        origin);
  }

  /** The same formula with s as its first variable and t as its second. */
  public Formula ofParameters() {
    return replaced(
        node ->
            node.op() == Opcode.S || node.op() == Opcode.T
                ? Instruction.variable(node.op() == Opcode.S ? Opcode.X : Opcode.Y)
                : node);
  }

  /** The same formula with t as its first variable. */
  public Formula ofCurveParameter() {
    return replaced(node -> node.op() == Opcode.T ? Instruction.variable(Opcode.X) : node);
  }

  /** The same formula, with its Java functions told where they are used. */
  public Formula within(TestRegion region) {
    return replaced(
        node ->
            node.source() instanceof JavaFunction callback
                ? node.reading(new JavaFunction(callback.function(), region))
                : node);
  }

  /** What the formula would be if all of a grid's samples had one value. */
  public Formula withUniform(SampledGrid grid, double value) {
    return replaced(
        node -> grid.equals(node.source()) ? Instruction.constant(value, 0, false) : node);
  }

  private Formula replaced(UnaryOperator<Instruction> replacement) {
    ExpressionGraph graph = new ExpressionGraph();
    return new Formula(graph.program(graph.include(program, replacement)), text, origin);
  }

  public KeyLocation origin() {
    return origin;
  }

  public Formula withOrigin(KeyLocation place) {
    return new Formula(program, text, place);
  }

  /** A digest of the expression and of the grids' contents, the same on every machine. */
  public String canonical() {
    return Digests.of(plain(), origin);
  }

  /** Whether the expressions are the same, without reading any grid. */
  public boolean sameAs(Formula other) {
    return Arrays.equals(plain(), other.plain());
  }

  /** As the user wrote it, shortened. */
  @Override
  public String toString() {
    return text;
  }

  /** A number for a message, without a needless fraction. */
  public static String show(double value) {
    double size = Math.abs(value);
    return value == 0 || (size >= 1e-4 && size < 1e15)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }

  /** A point for a message. */
  public static String show(double[] point) {
    return Arrays.stream(point).mapToObj(Formula::show).collect(Collectors.joining(", ", "(", ")"));
  }

  /** Cut to a length that suits a message. */
  public static String shorten(String text) {
    String start =
        text.length() <= SHOWN_LENGTH ? text : text.substring(0, SHOWN_LENGTH - 3) + "...";
    return start.replace('\n', ' ');
  }

  Instruction[] program() {
    return program;
  }

  private Instruction result() {
    return program[program.length - 1];
  }

  /** The program as a whole formula: a constant such as -1 + 0*i is complex only inside others. */
  private Instruction[] plain() {
    return isConstant() && result().complex() && !isComplex()
        ? new Instruction[] {Instruction.constant(result().re(), 0, false)}
        : program;
  }

  private String bracketed() {
    return text.matches("[\\w.]+") ? text : "(" + text + ")";
  }
}
