package hps.internal.engine;

import hps.internal.dense.Matrix;
import hps.internal.estimate.Checks;
import hps.internal.estimate.Marked;
import hps.internal.estimate.Quality;
import hps.internal.estimate.SubtreeField;
import hps.internal.field.FieldReader;
import hps.internal.field.Readings;
import hps.internal.leaf.Discretization;
import hps.internal.load.Excitation;
import hps.internal.load.Loading;
import hps.internal.tree.Layout;
import hps.internal.tree.Shared;
import hps.internal.tree.Tasks;
import hps.internal.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The fields of some cases, cached on the executors.
 *
 * @param quality null if the field was computed on some leaves only
 * @param rounding the relative rounding error of the first passes, and what refinement left of it
 */
@SuppressWarnings("serial")
public record SolvedBlock(
    Tree tree,
    Shared<List<Excitation>> cases,
    JavaRDD<SubtreeField> field,
    Checks checks,
    @Nullable Quality quality,
    Rounding rounding)
    implements AutoCloseable {

  /** Zeros if it was not measured. */
  public record Rounding(double found, double left) {}

  static Loading loading(
      Shared<Layout> layout, Shared<List<Excitation>> cases, SubtreeField field) {
    return new Loading(layout.get().discretization(), field.cells(), cases.get(), List.of());
  }

  /** The values at some points, labelled with the given case numbers. */
  public JavaRDD<Readings> read(Targets targets, int[] caseNumbers, boolean gradient) {
    Shared<Layout> layout = tree.shared();
    Shared<List<Excitation>> shared = cases;
    return field.zipPartitions(
        targets.probes(),
        (fields, probes) -> {
          SubtreeField own = Tasks.only(fields);
          if (own == null || !probes.hasNext()) {
            return Tasks.one(null);
          }
          FieldReader reader = new FieldReader(loading(layout, shared, own), own::nodal);
          return Tasks.lazily(probes, probe -> reader.read(probe, caseNumbers, gradient));
        });
  }

  /**
   * For each subtree, each leaf's whole field on the Gauss nodes of an order; zero beyond the
   * domain.
   */
  public JavaRDD<List<Matrix>> onGaussNodes(int order) {
    Shared<Layout> layout = tree.shared();
    Shared<List<Excitation>> shared = cases;
    return field.map(
        own -> {
          FieldReader reader = new FieldReader(loading(layout, shared, own), own::nodal);
          Discretization discretization = layout.get().discretization();
          Matrix zeros = Matrix.zeros(order * order, shared.get().size(), false);
          return IntStream.range(0, own.cells().size())
              .mapToObj(
                  k ->
                      discretization.mesh().shape(own.cells().get(k)).isInDomain()
                          ? reader.onGaussNodes(k, order)
                          : zeros)
              .toList();
        });
  }

  /** The leaves whose indicator is at least a threshold. */
  JavaRDD<Marked> leavesAbove(double threshold) {
    double[] sizes = Objects.requireNonNull(quality).size();
    return field.flatMap(
        own -> {
          List<Marked> marked = new ArrayList<>();
          for (int k = 0; k < own.cells().size(); k++) {
            if (own.indicator(k, sizes) >= threshold) {
              marked.add(new Marked(own.cells().get(k), own.indicator(k, sizes)));
            }
          }
          return marked.iterator();
        });
  }

  /** The worst case's estimated relative error; the block must have been checked for it. */
  double estimate() {
    Quality q = Objects.requireNonNull(quality);
    double estimate = q.relative(q.estimate());
    if (magnifiesRounding(q.relative(q.local()), estimate)) {
      estimate = Math.max(estimate, rounding.found);
    }
    return estimate + rounding.left + (q.relative(q.size()) > 0 ? Math.ulp(1.0) : 0);
  }

  /**
   * Near an eigenvalue of the problem itself, the error is one mode, driven by rounding errors that
   * refinement only replaces. The defects are one random sample of that, which may by chance be
   * small; what refinement found is another.
   */
  private boolean magnifiesRounding(double local, double estimate) {
    return local < BlockSolve.NOISY
        && estimate > 30 * local
        && tree.tally().condition() > 1e4
        && !tree.layout().discretization().isCompressed();
  }

  /** The largest relative difference from the same cases on a tree with the same leaves. */
  double differenceFrom(SolvedBlock other) {
    int order = other.tree.layout().discretization().order();
    int count = cases.get().size();
    JavaRDD<double[]> maxima =
        onGaussNodes(order)
            .zipPartitions(
                other.onGaussNodes(order),
                (these, those) -> {
                  List<Matrix> a = Objects.requireNonNull(Tasks.only(these));
                  List<Matrix> b = Objects.requireNonNull(Tasks.only(those));
                  return Tasks.one(
                      IntStream.range(0, a.size())
                          .mapToObj(k -> a.get(k).minus(b.get(k)).columnMaxima())
                          .reduce(new double[count], Quality::larger));
                });
    return Objects.requireNonNull(other.quality)
        .relative(Tasks.named(tree.spark(), "Verifying", () -> maxima.reduce(Quality::larger)));
  }

  @Override
  public void close() {
    Tasks.forget(field);
  }
}
