package hps.internal.input.formula;

import hps.internal.input.shape.Shape;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One instruction. Operands are the positions of earlier instructions, or -1.
 *
 * @param re a constant's real part; for a grid or callback, the difference steps added to x; a
 *     field's number
 * @param im a constant's imaginary part; for a grid or callback, the steps added to y; a field's
 *     component
 * @param source the {@link SampledGrid}, {@link JavaFunction} or {@link Shape} to read
 * @param varies the directions in which the value changes
 */
record Instruction(
    Opcode op,
    int a,
    int b,
    int c,
    double re,
    double im,
    @Nullable Serializable source,
    boolean complex,
    int varies)
    implements Serializable {
  static final int ALONG_X = 1;
  static final int ALONG_Y = 2;
  static final int ALONG_BOTH = 3;

  static Instruction constant(double re, double im, boolean complex) {
    // Adding zero turns -0 into 0, so that equal constants make equal nodes.
    return new Instruction(Opcode.CONSTANT, -1, -1, -1, re + 0.0, im + 0.0, null, complex, 0);
  }

  static Instruction variable(Opcode op) {
    // In space, each line along x has its own y and z.
    int varies = op == Opcode.X ? ALONG_X : op == Opcode.Y || op == Opcode.Z ? ALONG_Y : ALONG_BOTH;
    return new Instruction(op, -1, -1, -1, 0, 0, null, false, varies);
  }

  /** A computed field's value (component 0) or a derivative of it (1 to 3). */
  static Instruction field(int number, int component, boolean complex) {
    return new Instruction(Opcode.FIELD, -1, -1, -1, number, component, null, complex, ALONG_BOTH);
  }

  int operand(int k) {
    return k == 0 ? a : k == 1 ? b : c;
  }

  boolean isConstant() {
    return op == Opcode.CONSTANT;
  }

  Instruction reading(Serializable other) {
    return new Instruction(op, a, b, c, re, im, other, complex, varies);
  }

  /** The same instruction, with its operands at their new positions. */
  Instruction moved(int[] positions) {
    return new Instruction(
        op,
        a < 0 ? a : positions[a],
        b < 0 ? b : positions[b],
        c < 0 ? c : positions[c],
        re,
        im,
        source,
        complex,
        varies);
  }
}
