package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.KeyLocations;
import hps.internal.input.model.MeshRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.reader.BoundaryReader.ConditionWithValue;
import hps.internal.input.reader.EquationReader.Scattering;
import hps.internal.input.shape.PointList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the sections that may depend on a swept name, once for each combination of values. */
final class VariantReader {
  /** A domain, and the checks that remember what they have seen on it. */
  private record Setting(FunctionReader fields, MediumChecks checks, boolean swept) {}

  /** The error is estimated at so many of the output's points. */
  private static final int MOST_RECEIVERS = 2000;

  private final DocumentKey root;
  private final KeyLocations origins;
  private final NameScope scope;
  private final PointsReader points;
  private final OpenGrids grids;
  private final InputWarnings warnings;
  private final @Nullable ElementMesh elements;
  private @Nullable Setting setting;

  VariantReader(
      Document document,
      NameScope scope,
      PointsReader points,
      OpenGrids grids,
      @Nullable ElementMesh elements,
      InputWarnings warnings) {
    this.root = document.root();
    this.origins = document.origins();
    this.scope = scope;
    this.points = points;
    this.grids = grids;
    this.warnings = warnings;
    this.elements = elements;
  }

  /** The problem at the scope's present values. */
  StudyVariant read(String label, PointList receivers) {
    if (setting == null || setting.swept()) {
      setting = setting(receivers);
    }
    FunctionReader fields = setting.fields();
    DomainSamples survey = fields.survey();
    MeshRequest mesh = MeshReader.read(root.get("mesh"), scope, survey);
    EquationReader.Posed posed =
        EquationReader.read(root.get("equation"), fields, setting.checks());
    List<ConditionWithValue> rules =
        BoundariesOfDomain.read(root.get("boundary"), root.get("domain"), fields);
    var operator =
        new Operator(
            survey.domain(),
            mesh,
            posed.equation(),
            rules.stream().map(ConditionWithValue::condition).toList(),
            origins);
    refuseStaticsInOpenSpace(operator);
    Forcing forcing =
        forcing(operator, rules, posed.scattering(), fields, receivers.thinned(MOST_RECEIVERS));
    ShapeChecks.requireInDomain(operator, forcing.load(), root.get("shapes"), scope, survey);
    PointList sources = SourcesReader.points(root.get("sources"), points, survey);
    return new StudyVariant(
        label,
        operator,
        forcing,
        sources,
        SourcesReader.firing(root.get("sources"), sources, scope));
  }

  private Forcing forcing(
      Operator operator,
      List<ConditionWithValue> rules,
      @Nullable Scattering given,
      FunctionReader fields,
      PointList receivers) {
    Formula load = fields.insideOrZero(root.get("load"));
    Formula exact = root.has("exact") ? fields.inside(root.get("exact")) : null;
    if (given == null) {
      return new Forcing(
          load, rules.stream().map(ConditionWithValue::value).toList(), null, exact, receivers);
    }
    InvisibleWalls.warn(operator, rules, given.wave(), warnings);
    Scattering known = LayeredBackground.of(operator, rules, given);
    return new Forcing(
        load.plus(known.load(operator.equation())),
        rules.stream().map(rule -> rule.lessKnown(known.wave(), given.wave())).toList(),
        known.wave(),
        exact,
        receivers);
  }

  private void refuseStaticsInOpenSpace(Operator operator) {
    if (root.get("equation").has("helmholtz")
        && operator.equation().c().isZero()
        && operator.conditions().stream()
            .anyMatch(own -> own.kind() == BoundaryCondition.Kind.ABSORBING)) {
      throw operator.refuse(
          "equation.helmholtz",
          "at the frequency 0 no wave leaves through an absorbing side, and open space has no solution that decays; leave that value out, or make the frequency complex, as in f + 0.5*i");
    }
  }

  private Setting setting(PointList receivers) {
    long before = scope.sweptReads();
    Domain domain = DomainReader.read(root.get("domain"), scope, elements);
    DomainSamples survey = new DomainSamples(domain);
    if (domain.axisymmetric() && survey.extent().xMin() < -1e-12 * survey.extent().length(0)) {
      throw root.get("domain")
          .refuse(
              "x is the radius of an axisymmetric domain, and cannot be negative; keep the half with x >= 0");
    }
    survey.requireInside(receivers, root.get("output").get("points"));
    return new Setting(
        new FunctionReader(scope, survey, warnings),
        new MediumChecks(survey, grids, warnings),
        scope.sweptReads() != before);
  }
}
