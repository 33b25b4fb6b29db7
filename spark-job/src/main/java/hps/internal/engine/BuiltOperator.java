package hps.internal.engine;

import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.load.Excitation;
import hps.internal.model.Operator;
import hps.internal.model.SolverOptions;
import hps.internal.plan.BuildPlan;
import hps.internal.plan.Planner;
import hps.internal.plan.Resources;
import hps.internal.tree.Layout;
import hps.internal.tree.Tree;
import hps.internal.tree.TreeBuild;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * An operator that is ready to solve with: on its final mesh, and with maps that can be trusted.
 *
 * @param warnings about the build
 */
public record BuiltOperator(
    Tree tree, SolverOptions options, Resources resources, List<String> warnings)
    implements AutoCloseable {

  /** A verification raises the order by this much. */
  private static final int HIGHER_ORDER = 4;

  public BuiltOperator {
    if (options.compression() > 0 && !tree.layout().discretization().isCompressed()) {
      String warning =
          "solver.compression was not applied, since impedance maps are always dense"
              + (options.maps() == SolverOptions.Maps.ITI
                  ? ""
                  : "; they were chosen because compressed DtN maps lost too many digits, which a smaller tolerance may cure");
      warnings = Stream.concat(warnings.stream(), Stream.of(warning)).distinct().toList();
    }
  }

  /** Makes the first mesh, and refuses all that can be refused without Spark. */
  public static Discretization discretize(Operator operator, SolverOptions options) {
    Discretization discretization =
        Discretization.of(operator).withCompression(options.compression());
    Singular.refuseIfEvident(operator);
    return options.maps() == SolverOptions.Maps.ITI
        ? discretization.with(MapKind.ITI)
        : discretization;
  }

  /** A mesh with a tolerance is refined for the given cases. */
  public static BuiltOperator build(
      JavaSparkContext spark, Discretization start, SolverOptions options, List<Excitation> cases) {
    Resources resources = Cluster.resources(spark, options);
    if (start.operator().mesh().tolerance() > 0) {
      Adaptation adaptation = new Adaptation(spark, resources, Cases.typical(cases));
      Tree tree = adaptation.build(start, options.maps());
      return new BuiltOperator(tree, options, resources, adaptation.warnings());
    }
    Tree tree =
        MapChoice.build(
            start,
            options.maps(),
            d -> TreeBuild.build(spark, Layout.of(d, Planner.plan(d, resources))));
    return new BuiltOperator(tree, options, resources, List.of());
  }

  /** The same leaves in the same subtrees, at a higher order. */
  BuiltOperator atHigherOrder() {
    Layout layout = tree.layout();
    Tree higher =
        MapChoice.build(
            discretization().withOrder(discretization().order() + HIGHER_ORDER),
            options.maps(),
            d -> {
              BuildPlan own = Planner.plan(d, resources);
              int depth = layout.plan().depth();
              BuildPlan plan =
                  new BuildPlan(
                      depth,
                      Math.min(depth, own.tiledDepth()),
                      own.retention(),
                      own.slots(),
                      own.taskMemory());
              return TreeBuild.build(tree.spark(), new Layout(d, plan, layout.division()));
            });
    return new BuiltOperator(higher, options, resources, List.of());
  }

  public Discretization discretization() {
    return tree.layout().discretization();
  }

  /** {@code dtn} or {@code iti}. */
  public String maps() {
    return discretization().kind().name().toLowerCase(Locale.ROOT);
  }

  @Override
  public void close() {
    tree.close();
  }
}
