package hps.internal.reader;

import hps.internal.formula.Formula;
import hps.internal.model.Domain;
import hps.internal.model.Forcing;
import hps.internal.model.MeshRequest;
import hps.internal.model.Operator;
import hps.internal.model.Origins;
import hps.internal.model.PointList;
import hps.internal.model.Variant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the sections that may depend on a swept name, once for each combination of values. */
final class VariantReader {
  /** A domain, and the checks that remember what they have seen on it. */
  private record Setting(Fields fields, MediumChecks checks, boolean swept) {}

  private final Entry root;
  private final Origins origins;
  private final Scope scope;
  private final PointsReader points;
  private final OpenGrids grids;
  private final Warnings warnings;
  private @Nullable Setting setting;

  VariantReader(
      Document document, Scope scope, PointsReader points, OpenGrids grids, Warnings warnings) {
    this.root = document.root();
    this.origins = document.origins();
    this.scope = scope;
    this.points = points;
    this.grids = grids;
    this.warnings = warnings;
  }

  /** The problem at the scope's present values. */
  Variant read(String label, PointList receivers) {
    if (setting == null || setting.swept()) {
      setting = setting(receivers);
    }
    Fields fields = setting.fields();
    Survey survey = fields.survey();
    MeshRequest mesh = MeshReader.read(root.get("mesh"), scope, survey);
    EquationReader.Posed posed =
        EquationReader.read(root.get("equation"), fields, setting.checks());
    List<BoundaryReader.Rule> rules =
        BoundaryReader.read(root.get("boundary"), root.get("domain").get("remove").items(), fields);
    Formula load = fields.insideOrZero(root.get("load")).plus(posed.scatteringLoad());
    return new Variant(
        label,
        new Operator(
            survey.domain(),
            mesh,
            posed.equation(),
            rules.stream().map(BoundaryReader.Rule::condition).toList(),
            origins),
        new Forcing(
            load,
            rules.stream().map(BoundaryReader.Rule::value).toList(),
            posed.incident(),
            root.has("exact") ? fields.inside(root.get("exact")) : null),
        sources(survey));
  }

  private Setting setting(PointList receivers) {
    long before = scope.sweptReads();
    Domain domain = DomainReader.read(root.get("domain"), scope);
    Survey survey = new Survey(domain);
    survey.requireInside(receivers, root.get("output").get("points"));
    return new Setting(
        new Fields(scope, survey, warnings),
        new MediumChecks(survey, grids, warnings),
        scope.sweptReads() != before);
  }

  private PointList sources(Survey survey) {
    Entry entry = root.get("sources");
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
