package hps.internal.engine;

import hps.internal.leaf.Discretization;
import hps.internal.model.Origins;
import hps.internal.model.Study;
import hps.internal.model.Variant;
import hps.internal.plan.Planner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that can be refused before Spark starts, and what was worked out on the way.
 *
 * @param first of the first operator
 * @param stored one for each group, or null without a store
 */
public record Preflight(Study study, Discretization first, @Nullable List<StoredOperator> stored) {
  /** Of a long sweep, so many operators are checked. */
  private static final int CHECKED_EARLY = 4;

  /** Refuses what only the mesh shows. */
  public static Preflight of(Study study) {
    List<Variant> variants = study.variants();
    Discretization first = check(study, variants.get(0));
    int step = Math.max(1, (variants.size() - 1) / (CHECKED_EARLY - 1));
    for (int k = step; k < variants.size(); k += step) {
      check(study, variants.get(k));
    }
    return new Preflight(study, first, null);
  }

  private static Discretization check(Study study, Variant variant) {
    Discretization d = BuiltOperator.discretize(variant.operator(), study.solver());
    Origins origins = variant.operator().origins();
    Targets.locate(d.mesh(), variant.sources(), 0, origins.of("sources"));
    Targets.locate(d.mesh(), study.output().points(), 0, origins.of("output.points"));
    return d;
  }

  /** Refuses a store that cannot serve. */
  public Preflight withStore(String store) {
    return new Preflight(study, first, StoredOperator.in(store, study));
  }

  /** Refuses a build that cannot fit, if Spark is to run in this process. */
  public Preflight withRoom() {
    if (Cluster.isEmbedded()) {
      Planner.plan(first, Cluster.embedded(study.solver()));
    }
    return this;
  }
}
