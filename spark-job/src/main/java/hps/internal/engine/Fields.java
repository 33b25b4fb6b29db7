package hps.internal.engine;

import hps.error.BadInputException;
import hps.internal.dense.Matrix;
import hps.internal.field.Lattice;
import hps.internal.field.Readings;
import hps.internal.formula.Origin;
import hps.internal.load.Excitation;
import hps.internal.model.PointList;
import hps.internal.model.Rectangle;
import hps.internal.tree.Tasks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The fields of some cases, to be read any number of times. They are solved at once and kept,
 * except a survey's, which are too many to keep and are solved for each reading.
 */
public final class Fields implements AutoCloseable {
  private final BuiltOperator operator;
  private final List<Excitation> cases;
  private final CaseRun run;
  private final List<CaseRun.Block> blocks;
  private final List<SolvedBlock> kept = new ArrayList<>();
  private final List<JavaRDD<?>> cached = Collections.synchronizedList(new ArrayList<>());
  private final boolean complexLoad;

  private Fields(BuiltOperator operator, List<Excitation> cases, boolean complexLoad) {
    this.complexLoad = complexLoad;
    this.operator = operator;
    this.cases = cases;
    run = new CaseRun(operator, cases);
    blocks = run.blocks(null);
  }

  public static Fields solve(BuiltOperator operator, List<Excitation> cases) {
    Fields fields = new Fields(operator, cases, false);
    try {
      if (!fields.run.isSurvey()) {
        fields.blocks.forEach(block -> fields.kept.add(fields.run.solve(block, null)));
      }
      return fields;
    } catch (Exception e) {
      fields.close();
      throw e;
    }
  }

  /** With a multiple of earlier fields added to the load. */
  public static Fields solve(
      BuiltOperator operator, List<Excitation> cases, double factor, Fields earlier) {
    if (!earlier.operator.equals(operator)
        || earlier.cases.size() != cases.size()
        || earlier.kept.isEmpty()
        || Cases.isSurvey(cases)) {
      throw new BadInputException(
          "a solution can be the load only of as many cases on the same solver, and not of a survey;"
              + " this one has "
              + earlier.cases.size()
              + " cases, and the problem "
              + cases.size());
    }
    Fields fields = new Fields(operator, cases, earlier.isComplex());
    try {
      for (int k = 0; k < fields.blocks.size(); k++) {
        JavaRDD<List<Matrix>> load =
            earlier
                .kept
                .get(k)
                .onGaussNodes(operator.discretization().order() + 2)
                .map(leaves -> leaves.stream().map(values -> values.scaled(factor)).toList());
        // Without the cut, each time step's lineage would hold all the steps before it.
        load.rdd().localCheckpoint();
        fields.cached.add(load);
        Tasks.named(fields.spark(), "Taking a solution as a load", load::count);
        fields.kept.add(fields.run.solveWith(fields.blocks.get(k), load));
      }
      return fields;
    } catch (Exception e) {
      fields.close();
      throw e;
    }
  }

  public JavaSparkContext spark() {
    return operator.tree().spark();
  }

  public List<Excitation> cases() {
    return cases;
  }

  public boolean isComplex() {
    return run.isComplex() || complexLoad;
  }

  public Verdict verdict() {
    return run.verdict();
  }

  /** The smallest box around the domain. */
  public Rectangle extent() {
    return operator.discretization().mesh().chart().extent();
  }

  public Targets targets(PointList points) {
    return Targets.of(operator.tree(), points, Origin.NONE);
  }

  public Targets targets(Lattice lattice) {
    return Targets.of(operator.tree(), lattice);
  }

  /**
   * Brings the readings to the driver.
   *
   * @param listed whether the targets are a list, and so all in the domain
   */
  public void collect(
      Targets targets, boolean listed, boolean gradient, Consumer<Readings> consumer) {
    forEachBlock(
        targets,
        listed,
        gradient,
        readings -> Tasks.named(spark(), "Reading values", readings::collect).forEach(consumer));
  }

  /** The readings, left on the executors until this is closed. */
  public JavaRDD<Readings> readings(Targets targets, boolean listed, boolean gradient) {
    List<JavaRDD<Readings>> parts = new ArrayList<>();
    forEachBlock(
        targets,
        listed,
        gradient,
        readings -> {
          if (kept.isEmpty()) {
            cached.add(readings);
            Tasks.compute(spark(), Tasks.keep(readings, "values"), "Reading values");
          }
          parts.add(readings);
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

  private void forEachBlock(
      Targets targets, boolean listed, boolean gradient, Consumer<JavaRDD<Readings>> consumer) {
    for (int k = 0; k < kept.size(); k++) {
      consumer.accept(kept.get(k).read(targets, numbers(blocks.get(k)), gradient));
    }
    Targets only = listed ? targets : null;
    for (CaseRun.Block block : kept.isEmpty() ? run.blocks(only) : List.<CaseRun.Block>of()) {
      try (SolvedBlock solved = run.solve(block, only)) {
        consumer.accept(solved.read(targets, numbers(block), gradient));
      }
    }
  }

  private static int[] numbers(CaseRun.Block block) {
    return IntStream.range(block.from(), block.to()).toArray();
  }

  @Override
  public void close() {
    kept.forEach(SolvedBlock::close);
    List.copyOf(cached).forEach(Tasks::forget);
  }
}
