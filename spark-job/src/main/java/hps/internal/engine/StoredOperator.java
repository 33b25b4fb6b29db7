package hps.internal.engine;

import hps.error.BadInputException;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.load.Excitation;
import hps.internal.model.Operator;
import hps.internal.model.SolverOptions;
import hps.internal.model.SolverOptions.Maps;
import hps.internal.model.Study;
import hps.internal.plan.Planner;
import hps.internal.store.Manifest;
import hps.internal.store.OperatorFolder;
import hps.internal.store.OperatorFolder.Build;
import hps.internal.store.Store;
import hps.internal.tree.Layout;
import hps.internal.tree.StoredTree;
import hps.internal.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** An operator in a store: opens it, after beginning, continuing or repairing its build. */
public final class StoredOperator {
  private final OperatorFolder folder;
  private final Operator operator;
  private final SolverOptions options;
  private final List<Excitation> cases;

  private final List<String> repairs = new ArrayList<>();
  private @Nullable Build current;
  private boolean built;

  private StoredOperator(
      OperatorFolder folder, Operator operator, SolverOptions options, List<Excitation> cases) {
    this.folder = folder;
    this.operator = operator;
    this.options = options;
    this.cases = cases;
  }

  /** One for each of a study's groups. It refuses a store that cannot serve them, without Spark. */
  public static List<StoredOperator> in(String store, Study study) {
    List<Group> groups = Group.of(study);
    List<OperatorFolder> folders =
        Store.open(
            store, groups.stream().map(Group::operator).toList(), study.solver().compression());
    List<StoredOperator> all =
        IntStream.range(0, groups.size())
            .mapToObj(
                k ->
                    new StoredOperator(
                        folders.get(k),
                        groups.get(k).operator(),
                        study.solver(),
                        groups.get(k).cases()))
            .toList();
    all.forEach(stored -> stored.refuseOtherMaps(stored.folder.begun()));
    return all;
  }

  /** Writes an operator that is in memory. A store with another layout gets its own pieces. */
  public static void save(BuiltOperator built, String store) {
    Operator operator = built.discretization().operator();
    StoredOperator stored =
        new StoredOperator(
            Store.open(store, List.of(operator), built.options().compression()).get(0),
            operator,
            built.options(),
            List.of());
    stored.refuseOtherMaps(stored.folder.begun());
    if (!stored.write(built)) {
      stored.open(built.tree().spark(), false).close();
    }
  }

  /** Whether opening it took any building. */
  public boolean hasBuilt() {
    return built;
  }

  /**
   * Has every piece read and checked.
   *
   * @param cached whether the executors keep the operators, for solves
   */
  public BuiltOperator open(JavaSparkContext spark, boolean cached) {
    Discretization start = BuiltOperator.discretize(operator, options);
    if (operator.mesh().tolerance() > 0 && folder.chosen() == null) {
      try (BuiltOperator adapted = BuiltOperator.build(spark, start, options, cases)) {
        built = true;
        write(adapted);
      }
    }
    Tree tree = finish(spark, start, cached);
    List<String> warnings = new ArrayList<>(Objects.requireNonNull(current).manifest().warnings());
    warnings.addAll(repairs);
    current = null;
    return new BuiltOperator(tree, options, Cluster.resources(spark, options), warnings);
  }

  /**
   * Gives false if the store has another layout or kind of map, and so cannot take these pieces.
   */
  private boolean write(BuiltOperator source) {
    MapKind kind = source.discretization().kind();
    MapKind chosen = folder.chosen();
    if (chosen != null && chosen != kind) {
      return false;
    }
    Manifest manifest = StoredTree.manifest(source.tree(), source.warnings());
    Build build = folder.begin(manifest);
    if ((chosen == null && folder.choose(kind) != kind) || !folder.isLaidOutAs(build, manifest)) {
      return false;
    }
    new StoredTree(source.tree().spark(), build).write(source.tree());
    build.pieces().markComplete();
    return true;
  }

  private Tree finish(JavaSparkContext spark, Discretization start, boolean cached) {
    MapKind chosen = folder.chosen();
    refuseOtherMaps(chosen);
    Discretization first = chosen == null ? start : start.with(chosen);
    current = chosen == null ? null : folder.find(first);
    if (current != null && current.pieces().isComplete()) {
      return read(spark, current, cached);
    }
    Tree tree = null;
    try {
      tree =
          MapChoice.build(
              first,
              chosen == MapKind.DTN ? Maps.DTN : options.maps(),
              attempt -> read(spark, begin(spark, attempt), cached));
      settle(tree.layout().discretization().kind());
      Objects.requireNonNull(current).pieces().markComplete();
      return tree;
    } catch (Exception e) {
      if (tree != null) {
        tree.close();
      }
      if (chosen == null && isOverruled()) {
        return finish(spark, start, cached);
      }
      throw e;
    }
  }

  /** Whether a second build has chosen the other kind of map, and dropped our pieces. */
  private boolean isOverruled() {
    MapKind chosen = folder.chosen();
    return chosen != null
        && (current == null || current.manifest().discretization().kind() != chosen);
  }

  private Build begin(JavaSparkContext spark, Discretization attempt) {
    Build build = folder.find(attempt);
    if (build == null) {
      Layout layout = Layout.of(attempt, Planner.plan(attempt, Cluster.resources(spark, options)));
      build = folder.begin(StoredTree.manifest(spark, layout));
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

  private Tree read(JavaSparkContext spark, Build build, boolean cached) {
    StoredTree stored = new StoredTree(spark, build);
    Tree tree = stored.open(cached);
    built |= stored.hasBuilt();
    repairs.addAll(stored.warnings());
    return tree;
  }

  private void refuseOtherMaps(@Nullable MapKind stored) {
    if (stored != null && options.maps() == (stored == MapKind.DTN ? Maps.ITI : Maps.DTN)) {
      throw otherMaps(stored);
    }
  }

  private BadInputException otherMaps(MapKind stored) {
    return operator
        .origins()
        .of("solver.maps")
        .refuse(
            "%s holds %s maps; set solver.maps to auto, or give this problem a store of its own"
                .formatted(folder.location(), stored.name().toLowerCase(Locale.ROOT)));
  }
}
