package hps.internal.runtime.build;

import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.space.BrickCases;
import hps.internal.discretization.space.SpaceDiscretization;
import hps.internal.discretization.space.SpaceMesher;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.SolverOptions.Maps;
import hps.internal.input.model.Study;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.solve.BrickTree;
import hps.internal.runtime.solve.SingularProblem;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The builds that a study in space needs, one for each operator. It refuses what it can before
 * Spark starts.
 */
public final class SpaceBuilds {
  private final Maps maps;
  private final List<OperatorGroup> groups;
  private final SpaceDiscretization first;

  public SpaceBuilds(Study study) {
    maps = study.solver().maps();
    groups = OperatorGroup.of(study);
    first = meshed(groups.get(0));
    BrickCases.check(first, groups.get(0).cases());
  }

  public List<OperatorGroup> groups() {
    return groups;
  }

  public SpaceDiscretization discretize(int group) {
    return group == 0 ? first : meshed(groups.get(group));
  }

  private SpaceDiscretization meshed(OperatorGroup group) {
    return SpaceMesher.discretize(group.operator(), LoadCases.loads(group.cases()))
        .with(maps == Maps.ITI ? MapKind.ITI : MapKind.DTN);
  }

  /** Whether the first operator or any case's data make the results complex. */
  public boolean isComplex() {
    return first.isComplex()
        || groups.stream().flatMap(group -> group.cases().stream()).anyMatch(LoadCase::isComplex);
  }

  /**
   * Builds with the maps that were asked for, or with impedance maps if DtN maps turn out to be
   * near a resonance.
   */
  public BrickTree build(JavaSparkContext spark, SpaceDiscretization d, Resources resources) {
    BrickTree built = BrickTree.build(spark, d, BuildPlanning.plan(d, resources));
    double condition = built.tree().statistics().condition();
    if (d.kind() == MapKind.ITI
        || condition <= (maps == Maps.DTN ? MapChoice.HOPELESS : MapChoice.SAFE)) {
      return built;
    }
    built.close();
    if (maps == Maps.DTN) {
      throw SingularProblem.ofDtnMaps(condition);
    }
    return build(spark, d.with(MapKind.ITI), resources);
  }
}
