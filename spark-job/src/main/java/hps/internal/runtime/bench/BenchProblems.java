package hps.internal.runtime.bench;

import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.Map;

/** The benchmarks' problems, each with a closed form named u. */
final class BenchProblems {
  /** The wavenumber per leaf along a side that gives 12.8 points per wavelength at order 20. */
  static final double WAVENUMBER_PER_LEAF = 1258.5 / 128;

  /** Two plane waves carried through a conformal map, so that no two leaves are alike. */
  private static final String WAVES =
      """
      define:
        a: x + sin(3*x)*cosh(3*y)/100
        b: y + cos(3*x)*sinh(3*y)/100
        index: sqrt((3*cos(3*x)*cosh(3*y)/100 + 1)^2 + 9*sin(3*x)^2*sinh(3*y)^2/10000)
        u: sin(k*(5*a - 12*b)/13) + cos(k*(3*a + 4*b)/5)
        k: 1
      domain: {x: [-0.5, 0.5], y: [-0.5, 0.5]}
      mesh: {leaves: 1}
      equation: {helmholtz: {wavenumber: k*index}}
      boundary: {all: {dirichlet: u}}
      """;

  private static final String DIFFUSION =
      """
      define:
        u: exp(x*y)*sin(9*x + 2*y)
        v: exp(x*y)*cos(9*x + 2*y)
        c11: sin(x*y) + 2
        c12: cos(x + y)/3
        c22: x^2 + 1
      domain: {x: [0, 1], y: [0, 1]}
      mesh: {leaves: 1, order: 8}
      equation: {c11: c11, c12: c12, c22: c22, c1: 5*y, c2: -exp(x), c: x*y + 3}
      load: >-
        -c11*((y^2 - 81)*u + 18*y*v) - 2*c12*((x*y - 17)*u + (9*x + 2*y)*v)
        - c22*((x^2 - 4)*u + 4*x*v) + 5*y*(y*u + 9*v) - exp(x)*(x*u + 2*v) + (x*y + 3)*u
      boundary: {all: {dirichlet: u}}
      """;

  private BenchProblems() {}

  static ProblemBuilder variable(int leaves, int order, double k) {
    return Problem.parse(WAVES).toBuilder()
        .leaves(leaves, leaves)
        .order(order)
        .define("k", k)
        .estimate(false);
  }

  static ProblemBuilder variable(int leaves) {
    return variable(leaves, 20, WAVENUMBER_PER_LEAF * leaves);
  }

  /** The same problem, divided by the index squared, so that every leaf needs an LU. */
  static ProblemBuilder unseparable(int leaves, int order, double k) {
    return variable(leaves, order, k)
        .set("equation", Map.of("c11", "1/index^2", "c22", "1/index^2", "c", "-k^2"));
  }

  static ProblemBuilder constant(int leaves) {
    return variable(leaves).define("a", "x").define("b", "y").define("index", 1);
  }

  /** An operator with all six coefficients, whose solution does not oscillate. */
  static ProblemBuilder smooth(int leaves) {
    return Problem.parse(DIFFUSION).toBuilder().leaves(leaves, leaves).estimate(false);
  }
}
