package hps.internal.runtime.inversion;

import hps.internal.discretization.adjoint.SurveyBlock;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.model.Operator;
import hps.internal.input.model.SolverOptions;
import hps.internal.input.model.Study;
import hps.internal.input.reader.CheckedInput;
import hps.internal.input.reader.StudyReader;
import hps.internal.input.reader.StudySource;
import hps.internal.input.shape.PointList;
import hps.internal.input.survey.DataSource;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.ObservedData;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.build.StudyBuilds;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SideBySide.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** A problem with unknowns: its operators on the meshes of a reference model, and any data. */
public final class InverseProblem {
  /**
   * The passes of a derivative are not refined, so DtN maps must keep their digits on their own.
   */
  private static final double MOST_CONDITION = 1e9;

  private final StudySource source;
  private final Study study;
  private final InversionRequest request;
  private final @Nullable ObservedData observed;
  private final double[] reference;
  private final @Nullable StudyBuilds stored;
  private final List<OperatorGroup> groups;
  private final Map<Integer, OperatorFamily> families = new HashMap<>();

  private InverseProblem(
      StudySource source,
      Study study,
      InversionRequest request,
      @Nullable ObservedData observed,
      double[] reference,
      @Nullable StudyBuilds stored) {
    this.source = source;
    this.study = study;
    this.request = request;
    this.observed = observed;
    this.reference = reference;
    this.stored = stored;
    groups = OperatorGroup.of(study);
    if (points().size() == 0) {
      throw request.refuse(
          "output.points", "missing; the derivatives are those of the field at these points");
    }
  }

  /** Reads the unknowns and the data, and refuses all that can be refused without Spark. */
  public static InverseProblem of(CheckedInput problem) {
    StudySource source = StudyReader.sourceOf(problem);
    Study study = StudyReader.studyOf(problem);
    InversionRequest request = source.inversion();
    ObservedData data = request.data() == null ? null : request.data().load(study);
    var inverse = new InverseProblem(source, study, request, data, request.start(), null);
    inverse.locate(new StudyBuilds(study).checked().discretize(0));
    return inverse;
  }

  /** With the starting model's operators in a store. */
  public InverseProblem in(String store) {
    return new InverseProblem(
        source, study, request, observed, request.start(), new StudyBuilds(study).in(store));
  }

  public InverseProblem with(DataSource data) {
    return new InverseProblem(source, study, request, data.load(study), reference, stored);
  }

  /** With meshes that suit another model. */
  public InverseProblem meshedFor(double[] model) {
    return Arrays.equals(model, reference)
        ? this
        : new InverseProblem(source, study, request, observed, model, null);
  }

  /** At the starting model. */
  public Study study() {
    return study;
  }

  public InversionRequest request() {
    return request;
  }

  /** At the starting model. */
  public List<OperatorGroup> groups() {
    return groups;
  }

  public PointList points() {
    return observed == null ? study.output().points() : observed.points();
  }

  /** Refuses a problem that has none. */
  public ObservedData observed() {
    if (observed == null) {
      throw request.refuse(
          "inversion.data", "missing; a misfit needs observed data, such as observed/points.csv");
    }
    return observed;
  }

  /** About the input. */
  public List<String> warnings() {
    return Stream.concat(
            study.warnings().stream(),
            observed == null ? Stream.empty() : observed.warnings().stream())
        .toList();
  }

  private List<LeafProbe> locate(DiscreteOperator d) {
    return TargetPoints.locateAll(
        Scheme.of(d).geometry(), points(), request.origins().of("output.points"));
  }

  private BitSet variantsOf(OperatorGroup group) {
    Set<Integer> numbers = new HashSet<>(group.numbers());
    BitSet variants = new BitSet();
    for (int k = 0, first = 0;
        k < study.variants().size();
        first += study.variants().get(k++).cases()) {
      variants.set(k, numbers.contains(first));
    }
    return variants;
  }

  /** Gives the work of building one operator for a model. */
  synchronized Work<LinearizedOperator> prepare(
      JavaSparkContext spark, int group, double[] model, double tolerance) {
    OperatorFamily family = family(spark, group);
    OperatorFamily.MeshedModel meshed = family.discretize(model);
    OperatorGroup own = meshed.group();
    DiscreteOperator d = meshed.discretization();
    return new Work<>(
        () -> BuildPlanning.ampleStorage(d, own.cases().size()),
        share -> {
          long start = System.nanoTime();
          FactoredOperator operator =
              stored != null && Arrays.equals(model, reference)
                  ? withOperator(
                      stored.prepare(spark, group, true).run().apply(share), d.operator())
                  : FactoredOperator.onFixedMesh(spark, d, study.solver(), share);
          operator = wellConditioned(operator);
          try {
            DiscreteOperator built = operator.discretization();
            var survey =
                new SurveyBlock(
                    own.cases(),
                    locate(built),
                    points().size(),
                    SurveyBlock.volumeOf(Scheme.of(built).geometry()),
                    request.gridOffsets(),
                    family.near(model, built, meshed),
                    tolerance);
            return new LinearizedOperator(
                operator,
                survey,
                groups.get(group).numbers(),
                (double) (System.nanoTime() - start) / 1e9);
          } catch (Exception e) {
            operator.close();
            throw e;
          }
        });
  }

  /**
   * One operator's mesh for the reference model. A tolerance or a store takes a build to show it.
   */
  synchronized OperatorFamily family(JavaSparkContext spark, int group) {
    return families.computeIfAbsent(
        group,
        key -> {
          BitSet variants = variantsOf(groups.get(group));
          DiscreteOperator built = null;
          if (stored != null || groups.get(group).operator().mesh().tolerance() > 0) {
            try (FactoredOperator operator =
                stored != null
                    ? stored.build(spark, group)
                    : new StudyBuilds(
                            source.with(request.unknowns(), reference).read(variants::get))
                        .build(spark, 0)) {
              built = operator.discretization();
            }
          }
          return new OperatorFamily(source, request, variants, reference, built);
        });
  }

  /** The same build, with formulas whose grids go by the unknowns' names. */
  private static FactoredOperator withOperator(FactoredOperator built, Operator operator) {
    MeshTree tree = built.tree();
    PartitionedLeaves leaves = tree.leaves().get().with(operator);
    return new FactoredOperator(
        new MeshTree(new Shared<>(tree.spark(), leaves), tree.tree()),
        built.options(),
        built.resources(),
        built.warnings(),
        built.reused());
  }

  private static FactoredOperator wellConditioned(FactoredOperator built) {
    DiscreteOperator d = built.discretization();
    double condition = built.tree().condition();
    if (d.kind() == MapKind.ITI || condition <= MOST_CONDITION) {
      return built;
    }
    if (built.options().maps() == SolverOptions.Maps.DTN) {
      String warning =
          String.format(
              Locale.ROOT,
              "DtN maps with a condition of %.0e cost the derivatives as many digits; set solver.maps: auto",
              condition);
      return new FactoredOperator(
          built.tree(),
          built.options(),
          built.resources(),
          Stream.concat(built.warnings().stream(), Stream.of(warning)).toList(),
          built.reused());
    }
    built.close();
    return FactoredOperator.onFixedMesh(
        built.tree().spark(), d.with(MapKind.ITI), built.options(), built.resources());
  }
}
