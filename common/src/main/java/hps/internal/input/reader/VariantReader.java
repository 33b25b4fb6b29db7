package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.KeyLocations;
import hps.internal.input.model.MeshRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.PointList;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.reader.BoundaryReader.ConditionWithValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the sections that may depend on a swept name, once for each combination of values. */
final class VariantReader {
  /** A domain, and the checks that remember what they have seen on it. */
  private record Setting(FunctionReader fields, MediumChecks checks, boolean swept) {}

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
    List<BoundaryReader.ConditionWithValue> rules =
        BoundaryReader.read(root.get("boundary"), root.get("domain"), fields, posed.incident());
    Formula load = fields.insideOrZero(root.get("load")).plus(posed.scatteringLoad());
    var conditions = rules.stream().map(ConditionWithValue::condition).toList();
    var values = rules.stream().map(ConditionWithValue::value).toList();
    var operator = new Operator(survey.domain(), mesh, posed.equation(), conditions, origins);
    ShapeChecks.requireInDomain(operator, load, root.get("shapes"), scope, survey);
    Formula exact = root.has("exact") ? fields.inside(root.get("exact")) : null;
    return new StudyVariant(
        label, operator, new Forcing(load, values, posed.incident(), exact), sources(survey));
  }

  private Setting setting(PointList receivers) {
    long before = scope.sweptReads();
    Domain domain = DomainReader.read(root.get("domain"), scope, elements);
    DomainSamples survey = new DomainSamples(domain);
    survey.requireInside(receivers, root.get("output").get("points"));
    return new Setting(
        new FunctionReader(scope, survey, warnings),
        new MediumChecks(survey, grids, warnings),
        scope.sweptReads() != before);
  }

  private PointList sources(DomainSamples survey) {
    DocumentKey entry = root.get("sources");
    if (entry.isMapping()) {
      entry
          .allow("points", "file", "from", "to", "count")
          .exclude("points", "file", "from", "to", "count");
      entry = entry.has("points") ? entry.get("points") : entry;
    }
    PointList sources = points.read(entry);
    if (entry.isPresent() && sources.size() == 0) {
      throw entry.refuse("there are no points; give some, or leave out sources");
    }
    survey.requireInside(sources, entry);
    return sources;
  }
}
