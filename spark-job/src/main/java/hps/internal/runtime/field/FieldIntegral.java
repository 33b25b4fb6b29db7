package hps.internal.runtime.field;

import hps.internal.discretization.field.IntegralSum;
import hps.internal.discretization.field.Integration;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.model.Study;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;

/** One integral of a field for all its cases, which the executors sum block by block. */
@SuppressWarnings("serial")
public final class FieldIntegral {
  private final MeshTree tree;
  private final List<IntegralRequest> requests;
  private final boolean complex;
  private final boolean oneCase;
  private final Consumer<String> warn;
  private final Matrix values;
  private boolean doubted;

  /** The requests are one for each case, or one for all; a field of one case takes any number. */
  private FieldIntegral(
      DistributedField field, List<IntegralRequest> requests, Consumer<String> warn) {
    int cases = DistributedField.together(field.cases(), requests.size());
    this.requests =
        requests.size() == cases ? requests : Collections.nCopies(cases, requests.get(0));
    this.warn = warn;
    tree = field.operator.tree();
    complex = field.isComplex();
    oneCase = field.cases() == 1;
    values = Matrix.zeros(1, cases, true);
    requests.stream()
        .distinct()
        .flatMap(own -> tree.scheme().geometry().integrand(own, complex).checkMesh().stream())
        .forEach(warn);
  }

  /** A single list stands for all cases, if no integral depends on a swept name. */
  public static List<List<IntegralRequest>> requestsByCase(Study study) {
    List<List<IntegralRequest>> byCase = new ArrayList<>();
    for (int k = 0; k < study.variants().size(); k++) {
      byCase.addAll(
          Collections.nCopies(study.variants().get(k).cases(), study.output().integrals(k)));
    }
    return byCase.stream().allMatch(byCase.get(0)::equals) ? byCase.subList(0, 1) : byCase;
  }

  /** One for each of the integrals that every case asks for. */
  public static List<FieldIntegral> allOf(
      DistributedField field, List<List<IntegralRequest>> byCase, Consumer<String> warn) {
    return IntStream.range(0, byCase.get(0).size())
        .mapToObj(
            k -> new FieldIntegral(field, byCase.stream().map(all -> all.get(k)).toList(), warn))
        .toList();
  }

  public String name() {
    return requests.get(0).name();
  }

  public void add(CaseRange block, JavaRDD<SubtreeFunction> function) {
    List<IntegralRequest> own = new ArrayList<>(oneCase ? requests : block.of(requests));
    Shared<List<IntegralRequest>> shipped = new Shared<>(tree.spark(), own);
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    boolean isComplex = complex;
    JavaRDD<double[][]> parts =
        function.map(
            f ->
                Integration.of(
                    shipped.get(),
                    isComplex,
                    Scheme.of(leaves.get()).geometry(),
                    leaves.get().inDomain(TaskContext.getPartitionId()),
                    f));
    List<double[][]> subtrees = SparkJobs.named(tree.spark(), "Integrating", parts::collect);
    for (int k = 0; k < own.size(); k++) {
      IntegralSum sum = new IntegralSum();
      for (double[][] part : subtrees) {
        sum.add(part[k]);
      }
      values.set(block.from() + k, sum.value().real(), sum.value().imag());
      String fault = sum.fault();
      if (fault != null && !doubted) {
        doubted = true;
        warn.accept(
            own.get(k)
                .origin()
                .describe(fault + (requests.size() > 1 ? " (other cases may be alike)" : "")));
      }
    }
  }

  /** A row with the cases' integrals. */
  public Matrix values() {
    return values;
  }
}
