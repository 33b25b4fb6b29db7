package hps.internal.runtime.build;

import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.plan.Resources;
import hps.internal.elimination.tile.Tiling;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.SolverOptions;
import hps.internal.input.model.SolverOptions.Maps;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.store.Manifest;
import hps.internal.runtime.store.OperatorFolder;
import hps.internal.runtime.store.OperatorFolder.BegunBuild;
import hps.internal.runtime.store.Store;
import hps.internal.runtime.store.StoredTree;
import hps.internal.runtime.tree.LevelFronts;
import hps.internal.runtime.tree.TreeLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** An operator in a store: opens it, after beginning, continuing or repairing its build. */
public final class StoredOperator {
  private final OperatorFolder folder;
  private final Operator operator;
  private final SolverOptions options;

  private final List<String> repairs = new ArrayList<>();
  private @Nullable BegunBuild current;
  private boolean built;

  private StoredOperator(OperatorFolder folder, Operator operator, SolverOptions options) {
    this.folder = folder;
    this.operator = operator;
    this.options = options;
    refuseOtherMaps(folder.begun());
  }

  /** One for each of a study's groups. It refuses a store that cannot serve them, without Spark. */
  static List<StoredOperator> in(String store, List<Operator> operators, SolverOptions options) {
    List<OperatorFolder> folders =
        Store.open(store, operators.stream().map(own -> fingerprint(own, options)).toList());
    return IntStream.range(0, operators.size())
        .mapToObj(k -> new StoredOperator(folders.get(k), operators.get(k), options))
        .toList();
  }

  private static Map<String, String> fingerprint(Operator operator, SolverOptions options) {
    Map<String, String> parts = new TreeMap<>(OperatorIdentity.fingerprint(operator));
    if (options.compression() > 0) {
      parts.put("solver.compression", String.format(Locale.ROOT, "%.2e", options.compression()));
    }
    return parts;
  }

  /** Writes an operator that is in memory. A store with another layout gets its own pieces. */
  public static void save(FactoredOperator built, String store) {
    StoredOperator stored =
        in(store, List.of(built.discretization().operator()), built.options()).get(0);
    if (!stored.write(built)) {
      stored
          .open(
              built.tree().spark(),
              FactoredOperator.discretize(stored.operator, stored.options),
              List.of(),
              false,
              built.resources())
          .close();
    }
  }

  /**
   * Has every piece read and checked.
   *
   * @param cached whether the executors keep the operators, for solves
   */
  FactoredOperator open(
      JavaSparkContext spark,
      DiscreteOperator start,
      List<LoadCase> cases,
      boolean cached,
      Resources resources) {
    if (operator.mesh().tolerance() > 0 && folder.chosen() == null) {
      try (FactoredOperator adapted =
          FactoredOperator.build(spark, start, options, cases, resources)) {
        built = true;
        write(adapted);
      }
    }
    MeshTree tree = finish(spark, start, cached, resources);
    List<String> warnings = new ArrayList<>(Objects.requireNonNull(current).manifest().warnings());
    warnings.addAll(repairs);
    current = null;
    return new FactoredOperator(tree, options, resources, warnings, !built);
  }

  /**
   * Gives false if the store has another layout or kind of map, and so cannot take these pieces.
   */
  private boolean write(FactoredOperator source) {
    MapKind kind = source.discretization().kind();
    MapKind chosen = folder.chosen();
    if (chosen != null && chosen != kind) {
      return false;
    }
    MeshTree tree = source.tree();
    List<Tiling> tiles = LevelFronts.tilings(tree.tree().fronts());
    ObjectNode mesh = MeshJson.write(tree.leaves().get());
    Manifest manifest = new Manifest(kind, mesh, tree.plan(), tiles, source.warnings());
    BegunBuild build = folder.begin(manifest);
    if ((chosen == null && folder.choose(kind) != kind) || !folder.isLaidOutAs(build, manifest)) {
      return false;
    }
    new StoredTree(tree.spark(), tree.leaves(), build).write(tree.tree());
    build.pieces().markComplete();
    return true;
  }

  private MeshTree finish(
      JavaSparkContext spark, DiscreteOperator start, boolean cached, Resources resources) {
    MapKind chosen = folder.chosen();
    refuseOtherMaps(chosen);
    DiscreteOperator first = chosen == null ? start : start.with(chosen);
    current = chosen == null ? null : folder.find(chosen);
    if (current != null && current.pieces().isComplete()) {
      return read(spark, start, current, cached);
    }
    MeshTree tree = null;
    try {
      tree =
          MapChoice.build(
              first,
              chosen == MapKind.DTN ? Maps.DTN : options.maps(),
              attempt -> read(spark, start, begin(spark, attempt, resources), cached));
      settle(tree.discretization().kind());
      Objects.requireNonNull(current).pieces().markComplete();
      return tree;
    } catch (Exception e) {
      if (tree != null) {
        tree.close();
      }
      if (chosen == null && isOverruled()) {
        return finish(spark, start, cached, resources);
      }
      throw e;
    }
  }

  /** Whether a second build has chosen the other kind of map, and dropped our pieces. */
  private boolean isOverruled() {
    MapKind chosen = folder.chosen();
    return chosen != null && (current == null || current.manifest().kind() != chosen);
  }

  private BegunBuild begin(JavaSparkContext spark, DiscreteOperator attempt, Resources resources) {
    BegunBuild build = folder.find(attempt.kind());
    if (build == null) {
      BuildPlan plan = BuildPlanning.plan(attempt, resources);
      PartitionedLeaves leaves = attempt.partitioned(plan.depth());
      var layout = new TreeLayout(new Shared<>(spark, leaves), plan);
      List<Tiling> tiles = LevelFronts.tilings(LevelFronts.plan(spark, layout));
      build =
          folder.begin(
              new Manifest(attempt.kind(), MeshJson.write(leaves), plan, tiles, List.of()));
    }
    current = build;
    if (attempt.kind() == MapKind.ITI) {
      // There is nothing to try after these, and a resumed build must not go back.
      settle(MapKind.ITI);
    }
    return build;
  }

  private void settle(MapKind kind) {
    MapKind chosen = folder.choose(kind);
    if (chosen != kind) {
      throw otherMaps(chosen);
    }
  }

  private MeshTree read(
      JavaSparkContext spark, DiscreteOperator start, BegunBuild build, boolean cached) {
    Shared<? extends PartitionedLeaves> leaves =
        new Shared<>(spark, MeshJson.read(build.manifest(), start));
    StoredTree stored = new StoredTree(spark, leaves, build);
    MeshTree tree = new MeshTree(leaves, stored.open(cached));
    built |= stored.hasBuilt();
    repairs.addAll(stored.warnings());
    return tree;
  }

  private void refuseOtherMaps(@Nullable MapKind stored) {
    if (stored != null && options.maps() == (stored == MapKind.DTN ? Maps.ITI : Maps.DTN)) {
      throw otherMaps(stored);
    }
  }

  private RuntimeException otherMaps(MapKind stored) {
    return operator.refuse(
        "solver.maps",
        "%s holds %s maps; set solver.maps to auto, or give this problem a store of its own"
            .formatted(folder.location(), stored.word()));
  }
}
