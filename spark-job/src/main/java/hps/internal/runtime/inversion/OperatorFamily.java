package hps.internal.runtime.inversion;

import hps.error.BadInputException;
import hps.internal.discretization.adjoint.NearProblem;
import hps.internal.discretization.adjoint.SurveyBlock;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.MeshMorph;
import hps.internal.discretization.mesh.MeshMorph.FittedMesh;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Switch;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudySource;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.build.StudyBuilds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One operator of a sweep and its cases, as a function of the model. The mesh and the absorbing
 * layers are those of a reference model, since a misfit that jumped with them would stop a line
 * search. Only numbers that move the geometry move the mesh.
 */
final class OperatorFamily {
  /** The relative step by which a number is differenced. */
  private static final double STEP = 2e-5;

  /** Within this relative distance of the reference, the leaves stay the same ones. */
  private static final double CLOSE = 5e-3;

  /**
   * Steps and weights: central first, and one-sided where the mesh would change on the other side.
   */
  private static final List<Map<Integer, Double>> STENCILS =
      List.of(
          Map.of(-2, 1 / 12.0, -1, -8 / 12.0, 1, 8 / 12.0, 2, -1 / 12.0),
          Map.of(0, -11 / 6.0, 1, 3.0, 2, -1.5, 3, 1 / 3.0),
          Map.of(0, 11 / 6.0, -1, -3.0, -2, 1.5, -3, -1 / 3.0));

  private final StudySource source;
  private final InversionRequest request;
  private final BitSet variants;
  private final double[] reference;
  private final List<Unknown> numbers;
  private final List<Unknown> moving;
  private final DiscreteOperator frozen;

  /**
   * Meshes the reference model.
   *
   * @param built the reference model's mesh, if it took a build or a store to know it
   */
  OperatorFamily(
      StudySource source,
      InversionRequest request,
      BitSet variants,
      double[] reference,
      @Nullable DiscreteOperator built) {
    this.source = source;
    this.request = request;
    this.variants = variants;
    this.reference = reference;
    numbers = request.unknowns().stream().filter(own -> own.grid() == null).toList();
    moving = numbers.stream().filter(this::movesTheMesh).toList();
    frozen = built != null ? built : new StudyBuilds(read(reference)).checked().discretize(0);
    if (!moving.isEmpty() && frozen.dimension() == 3) {
      throw request.refuse(
          "inversion.unknown",
          "'"
              + moving.get(0).name()
              + "' moves a side or an interface, and in three dimensions the mesh cannot follow; take it as known, or smooth the interface");
    }
    if (!moving.isEmpty() && frozen.operator().mesh().tolerance() > 0) {
      throw request.refuse(
          "mesh.tolerance",
          "a refined mesh cannot follow '"
              + moving.get(0).name()
              + "', which moves the geometry; give mesh.leaves or mesh.points_per_wavelength");
    }
  }

  private Study read(double[] model) {
    return source.with(request.unknowns(), model).read(variants::get);
  }

  /** The operator and the cases for a model. */
  private OperatorGroup at(double[] model) {
    List<OperatorGroup> groups = OperatorGroup.of(read(model));
    if (groups.size() > 1) {
      throw request.refuse(
          "inversion.unknown",
          "swept values share an operator only at the starting model; start from values other than 0 and 1");
    }
    return groups.get(0);
  }

  private boolean movesTheMesh(Unknown number) {
    List<Object> geometry = geometry(at(reference));
    try {
      return !geometry.equals(geometry(at(shifted(reference, number, 1))));
    } catch (BadInputException atItsLimit) {
      return !geometry.equals(geometry(at(shifted(reference, number, -1))));
    }
  }

  /** What the leaves' edges follow. */
  private static List<Object> geometry(OperatorGroup group) {
    Operator operator = group.operator();
    Stream<Formula> ofWalls =
        operator.conditions().stream().flatMap(own -> Stream.of(own.a(), own.b(), own.where()));
    List<String> interfaces =
        Stream.of(
                operator.equation().coefficients().stream(),
                LoadCases.loads(group.cases()).stream(),
                ofWalls)
            .flatMap(formulas -> formulas)
            .filter(Objects::nonNull)
            .flatMap(formula -> Switch.of(formula).stream())
            .filter(Switch::isAnalytic)
            .map(Switch::digest)
            .toList();
    Map<String, String> parts = new TreeMap<>(OperatorIdentity.fingerprint(operator));
    parts.keySet().removeIf(key -> !key.startsWith("domain") && !key.startsWith("mesh"));
    return List.of(interfaces, parts);
  }

  private double step(double[] model, Unknown number) {
    double width = number.upper() - number.lower();
    double typical =
        number.value() != 0 ? Math.abs(number.value()) : Double.isFinite(width) ? width : 1;
    return STEP * Math.max(typical, Math.abs(model[number.offset()]));
  }

  private double[] shifted(double[] model, Unknown number, int steps) {
    double[] near = model.clone();
    near[number.offset()] += steps * step(model, number);
    return near;
  }

  /** The reference model's discretization. */
  DiscreteOperator frozen() {
    return frozen;
  }

  /**
   * A model's operator and cases on its mesh.
   *
   * @param anchor the mesh from which that one, and those of near models, are moved; null if none
   *     moves
   */
  record MeshedModel(
      OperatorGroup group, DiscreteOperator discretization, @Nullable FittedMesh anchor) {}

  /** Close to the reference its mesh moves with the geometry; further off, a new one is made. */
  MeshedModel discretize(double[] model) {
    OperatorGroup group = at(model);
    DiscreteOperator d = frozen.with(group.operator());
    Scheme.of(d).requireSolvable(group.cases());
    FittedMesh anchor = moving.isEmpty() ? null : fitted(movable(frozen).mesh(), at(reference));
    if (moving.stream().allMatch(own -> model[own.offset()] == reference[own.offset()])) {
      return new MeshedModel(group, d, anchor);
    }
    FittedMesh fresh = remeshed(model, group);
    boolean close =
        moving.stream()
            .allMatch(
                own ->
                    Math.abs(model[own.offset()] - reference[own.offset()])
                        < CLOSE / STEP * step(model, own));
    Mesh moved = close ? MeshMorph.of(anchor, fresh) : null;
    return new MeshedModel(
        group,
        movable(d).with(moved != null ? moved : fresh.mesh()),
        moved != null ? anchor : fresh);
  }

  private static Discretization movable(DiscreteOperator d) {
    return d.inPlane(PlaneFeature.MOVING_MESH);
  }

  private static FittedMesh fitted(Mesh mesh, OperatorGroup group) {
    return new FittedMesh(mesh, group.operator(), LoadCases.loads(group.cases()));
  }

  /** For a model's geometry in the reference's medium. */
  private FittedMesh remeshed(double[] model, OperatorGroup group) {
    double[] moved = reference.clone();
    moving.forEach(own -> moved[own.offset()] = model[own.offset()]);
    return fitted(movable(new StudyBuilds(read(moved)).discretize(0)).mesh(), group);
  }

  /** The problems by which the numbers are differenced, for a model as it was built. */
  List<NearProblem> near(double[] model, DiscreteOperator d, MeshedModel meshed) {
    return numbers.stream().flatMap(number -> near(model, d, meshed, number).stream()).toList();
  }

  private List<NearProblem> near(
      double[] model, DiscreteOperator d, MeshedModel meshed, Unknown number) {
    String fault = "";
    for (Map<Integer, Double> stencil : STENCILS) {
      try {
        List<NearProblem> near = new ArrayList<>();
        for (int steps : new TreeSet<>(stencil.keySet())) {
          double[] shifted = shifted(model, number, steps);
          OperatorGroup group = at(shifted);
          DiscreteOperator own = d.with(group.operator());
          if (moving.contains(number)) {
            Mesh moved = MeshMorph.of(meshed.anchor(), remeshed(shifted, group));
            if (moved == null) {
              throw new BadInputException(
                  "the leaves cannot follow it there, as when it moves a curve where that meets an absorbing side");
            }
            own = movable(own).with(moved);
          }
          if (!Objects.equals(own.pinnedLeaf(), d.pinnedLeaf())) {
            throw new BadInputException(
                "constants solve the problem at only one of two near values");
          }
          var problem =
              new NearProblem(
                  number.offset(),
                  stencil.get(steps) / step(model, number),
                  own,
                  group.cases(),
                  SurveyBlock.volumeOf(Scheme.of(own).geometry()));
          Scheme.of(d).requireComparable(meshed.group().cases(), problem);
          near.add(problem);
        }
        return near;
      } catch (BadInputException refusal) {
        fault = refusal.getMessage();
      }
    }
    throw request.refuse(
        "inversion.unknown",
        "there is no derivative by '%s' at %s, since %s; start from another value, or take that number as known"
            .formatted(number.name(), Formula.show(model[number.offset()]), fault));
  }
}
