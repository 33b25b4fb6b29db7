package hps.internal.formula;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One instruction. Operands are the positions of earlier instructions, or -1.
 *
 * @param re a constant's real part; for a grid or callback, the difference steps added to x
 * @param im a constant's imaginary part; for a grid or callback, the steps added to y
 * @param source the {@link SampledGrid} or {@link Callback} to read
 * @param varies the directions in which the value changes
 */
record Node(
    Op op,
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

  static Node constant(double re, double im, boolean complex) {
    // Adding zero turns -0 into 0, so that equal constants make equal nodes.
    return new Node(Op.CONSTANT, -1, -1, -1, re + 0.0, im + 0.0, null, complex, 0);
  }

  static Node variable(Op op) {
    int varies = op == Op.X ? ALONG_X : op == Op.Y ? ALONG_Y : ALONG_BOTH;
    return new Node(op, -1, -1, -1, 0, 0, null, false, varies);
  }

  int operand(int k) {
    return k == 0 ? a : k == 1 ? b : c;
  }

  boolean isConstant() {
    return op == Op.CONSTANT;
  }

  Node reading(Serializable other) {
    return new Node(op, a, b, c, re, im, other, complex, varies);
  }

  /** The same instruction, with its operands at their new positions. */
  Node moved(int[] positions) {
    return new Node(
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
