package hps.internal.input.formula;

import hps.internal.input.shape.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a program on some sites, one whole array for each instruction. Inputs are never written. */
final class Evaluator {
  private final Instruction[] program;
  private final SamplePoints sites;
  private final SampleValues[] values;

  private Evaluator(Instruction[] program, SamplePoints sites) {
    this.program = program;
    this.sites = sites;
    this.values = new SampleValues[program.length];
  }

  /** For each instruction, the last one that reads it. */
  static int[] lastUses(Instruction[] program) {
    int[] last = new int[program.length];
    for (int k = 0; k < program.length; k++) {
      for (int operand = 0; operand < program[k].op().arity; operand++) {
        last[program[k].operand(operand)] = k;
      }
    }
    return last;
  }

  /** The result at every site, in arrays that belong to the caller. */
  static SampleValues run(Instruction[] program, int[] lastUses, SamplePoints sites) {
    Evaluator evaluation = new Evaluator(program, sites);
    for (int k = 0; k < program.length; k++) {
      evaluation.values[k] = evaluation.evaluate(program[k]);
      for (int operand = 0; operand < program[k].op().arity; operand++) {
        if (lastUses[program[k].operand(operand)] == k) {
          evaluation.values[program[k].operand(operand)] = null;
        }
      }
    }
    return evaluation.spread(program.length - 1, Instruction.ALONG_BOTH);
  }

  private @Nullable SampleValues evaluate(Instruction node) {
    return switch (node.op()) {
      case CONSTANT -> null;
      case X -> copy(sites.xs(), node);
      case Y -> copy(sites.ys(), node);
      case Z -> copy(sites.zs(), node);
      case NZ -> copy(sites.normalZ(), node);
      case NX -> copy(sites.normalX(), node);
      case NY -> copy(sites.normalY(), node);
      case FIELD -> {
        SampleValues field = sites.fields().at((int) node.re(), (int) node.im());
        yield node.complex() ? field : new SampleValues(field.re(), null);
      }
      case S, T -> copy(null, node);
      default -> {
        if (sites.isTensor()
            && node.source() instanceof SampledGrid grid
            && program[node.a()].varies() == Instruction.ALONG_X
            && program[node.b()].varies() == Instruction.ALONG_Y
            && (node.c() < 0 || program[node.c()].varies() == Instruction.ALONG_Y)) {
          double[] x = shifted(values[node.a()], node, 0);
          double[] y = shifted(values[node.b()], node, 1);
          yield new SampleValues(
              node.c() < 0 ? grid.onTensor(x, y) : grid.onTensor(x, y, values[node.c()].re()),
              null);
        }
        SampleValues[] operands = new SampleValues[node.op().arity];
        for (int k = 0; k < operands.length; k++) {
          operands[k] = spread(node.operand(k), node.varies());
        }
        yield compute(node, operands);
      }
    };
  }

  private static SampleValues copy(double @Nullable [] coordinates, Instruction variable) {
    if (coordinates == null) {
      throw new IllegalArgumentException("these sites have no " + variable.op().symbol());
    }
    return new SampleValues(coordinates.clone(), null);
  }

  /** An earlier value, repeated along the directions in which it does not vary. */
  private SampleValues spread(int position, int varies) {
    Instruction node = program[position];
    if (node.isConstant()) {
      int line = (varies == Instruction.ALONG_X ? sites.xs() : sites.ys()).length;
      return filled(node, varies == Instruction.ALONG_BOTH ? sites.size() : line);
    }
    SampleValues value = values[position];
    if (!sites.isTensor() || node.varies() == varies) {
      return value;
    }
    double[] im = value.im();
    return new SampleValues(repeat(value.re(), node), im == null ? null : repeat(im, node));
  }

  private double[] repeat(double[] line, Instruction node) {
    int width = sites.xs().length;
    double[] all = new double[sites.size()];
    for (int j = 0; j < sites.ys().length; j++) {
      if (node.varies() == Instruction.ALONG_X) {
        System.arraycopy(line, 0, all, j * width, width);
      } else {
        Arrays.fill(all, j * width, (j + 1) * width, line[j]);
      }
    }
    return all;
  }

  static SampleValues filled(Instruction constant, int length) {
    return new SampleValues(
        filled(constant.re(), length), constant.complex() ? filled(constant.im(), length) : null);
  }

  private static double[] filled(double value, int length) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** One instruction, on operands of equal length. */
  static SampleValues compute(Instruction node, SampleValues[] operands) {
    if (node.op().readsInSpace()) {
      double[][] points = {operands[0].re(), operands[1].re(), operands[2].re()};
      return new SampleValues(
          node.source() instanceof JavaFunction code
              ? code.at(points)
              : ((SampledGrid) node.source()).at(points),
          null);
    }
    if (node.source() != null) {
      double[] x = shifted(operands[0], node, 0);
      double[] y = shifted(operands[1], node, 1);
      double[] values =
          node.source() instanceof JavaFunction callback
              ? callback.at(x, y)
              : node.source() instanceof Shape shape
                  ? IntStream.range(0, x.length)
                      .mapToDouble(k -> shape.contains(x[k], y[k]) ? 1 : 0)
                      .toArray()
                  : ((SampledGrid) node.source()).at(x, y);
      for (int k = 0; k < values.length; k++) {
        values[k] = Double.isNaN(x[k]) || Double.isNaN(y[k]) ? Double.NaN : values[k];
      }
      return new SampleValues(values, null);
    }
    if (node.complex() || operands[0].im() != null) {
      return ComplexKernels.apply(node.op(), operands);
    }
    double[] a = operands[0].re();
    return new SampleValues(
        switch (operands.length) {
          case 1 -> RealKernels.apply(node.op(), a);
          case 2 -> RealKernels.apply(node.op(), a, operands[1].re());
          default -> RealKernels.choose(a, operands[1].re(), operands[2].re());
        },
        null);
  }

  private static double[] shifted(SampleValues coordinate, Instruction reading, int axis) {
    double steps = axis == 0 ? reading.re() : reading.im();
    if (steps == 0) {
      return coordinate.re();
    }
    double shift = steps * Derivative.step(reading, axis);
    return Arrays.stream(coordinate.re()).map(value -> value + shift).toArray();
  }
}
