package hps.internal.runtime.field;

import hps.error.BadInputException;
import hps.internal.discretization.field.Integration;
import hps.internal.discretization.field.PointValues;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * A function on the mesh for each of some cases, evaluated by the executors one block of cases at a
 * time. A field holds the fields that it is made from, and is freed when the last holder lets go.
 */
@SuppressWarnings("serial")
public abstract class DistributedField {
  final FactoredOperator operator;
  final List<DistributedField> operands;
  final Set<JavaRDD<?>> cached = ConcurrentHashMap.newKeySet();
  private final AtomicInteger holders = new AtomicInteger(1);

  /** The blocks in which it is evaluated on every leaf. */
  final List<CaseRange> fullBlocks;

  private final int cases;
  private final boolean complex;

  DistributedField(
      FactoredOperator operator, int cases, boolean complex, List<DistributedField> operands) {
    this.operator = operator;
    this.cases = cases;
    this.operands = operands;
    fullBlocks = CaseRange.blocks(operator, cases);
    this.complex = complex || operands.stream().anyMatch(DistributedField::isComplex);
    operands.forEach(operand -> operand.holders.incrementAndGet());
  }

  /** The number of cases that two counts make together, where one case goes with any number. */
  static int together(int a, int b) {
    if (a != b && a != 1 && b != 1) {
      throw new BadInputException(
          "%d cases cannot be paired with %d; give as many of each, or a single one"
              .formatted(a, b));
    }
    return Math.max(a, b);
  }

  public int cases() {
    return cases;
  }

  public boolean isComplex() {
    return complex;
  }

  /** The cases at whose point sources it is infinite. */
  public List<LoadCase> singularCases() {
    return operands.stream().flatMap(operand -> operand.singularCases().stream()).toList();
  }

  /** Whether it may have singularities or kinks inside leaves, which a fixed rule would miss. */
  public boolean needsAdaptiveQuadrature() {
    return !singularCases().isEmpty()
        || operands.stream().anyMatch(DistributedField::needsAdaptiveQuadrature);
  }

  /** How many fields an evaluation visits. */
  public int terms() {
    return 1;
  }

  /**
   * A block of cases on each subtree.
   *
   * @param only the only points at which it will be read, or null if there may be others
   * @param scratch takes what must be closed once it has been read
   */
  abstract JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch);

  List<CaseRange> blocks(@Nullable TargetPoints only) {
    return fullBlocks;
  }

  /** The block of this field that goes with one of another's. */
  final CaseRange matching(CaseRange block) {
    return cases == 1 ? new CaseRange(0, 1) : block;
  }

  /** The operands' parts in a block of this field. */
  final List<JavaRDD<SubtreeFunction>> operandsOn(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    return operands.stream().map(field -> field.on(field.matching(block), only, scratch)).toList();
  }

  /** Each block is valid until the next. */
  public void forEachBlock(
      @Nullable TargetPoints only, BiConsumer<CaseRange, JavaRDD<SubtreeFunction>> consumer) {
    for (CaseRange block : blocks(only)) {
      List<SolvedBlock> scratch = new ArrayList<>();
      try {
        consumer.accept(block, on(block, only, scratch));
      } finally {
        scratch.forEach(SolvedBlock::close);
      }
    }
  }

  /** Whether its blocks stay valid. */
  boolean isKept() {
    return operands.stream().allMatch(DistributedField::isKept);
  }

  /** The values at some points, left on the executors until this is freed. */
  public JavaRDD<PointValues> values(TargetPoints points, boolean listed, boolean gradient) {
    List<JavaRDD<PointValues>> parts = new ArrayList<>();
    forEachBlock(
        listed ? points : null,
        (block, function) -> {
          JavaRDD<PointValues> values = points.read(function, block.numbers(), gradient);
          if (!isKept()) {
            cached.add(values);
            SparkJobs.compute(
                operator.tree().spark(), SparkJobs.keep(values, "values"), "Reading values");
          }
          parts.add(values);
        });
    return union(parts);
  }

  /** As a balanced tree, since a chain of hundreds would overflow the stack. */
  private static <T> JavaRDD<T> union(List<JavaRDD<T>> parts) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : union(parts.subList(0, half)).union(union(parts.subList(half, parts.size())));
  }

  /** The integral of each case over the domain by a fixed rule, as a row. */
  public Matrix integrals() {
    Shared<? extends PartitionedLeaves> leaves = operator.tree().leaves();
    Matrix all = Matrix.zeros(1, cases, true);
    forEachBlock(
        null,
        (block, function) -> {
          JavaRDD<List<Matrix>> parts =
              function.map(
                  f ->
                      Integration.over(
                          Scheme.of(leaves.get()).geometry(),
                          leaves.get().inDomain(TaskContext.getPartitionId()),
                          f));
          // In the subtrees' order, so that the sum is the same to the last bit in every run.
          SparkJobs.collectLists(operator.tree().spark(), parts, "Integrating")
              .forEach(part -> part.forEach(sum -> all.add(0, block.from(), sum)));
        });
    return all;
  }

  public final void release() {
    if (holders.decrementAndGet() == 0) {
      cached.forEach(SparkJobs::forget);
      operands.forEach(DistributedField::release);
    }
  }
}
