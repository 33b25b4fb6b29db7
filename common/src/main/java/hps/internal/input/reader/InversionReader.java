package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.Spelling;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code inversion} section, which only an inversion reads. It opens no data. */
final class InversionReader {
  private static final int DEFAULT_ITERATIONS = 20;
  private static final double DEFAULT_GAIN = 0.01;

  /** The driver holds some tens of such vectors. */
  private static final long MOST_UNKNOWNS = 200_000_000;

  /** No derivative by a grid is taken of these keys. */
  private static final List<String> WITHOUT_GRIDS = List.of("domain", "shapes", "mesh", "sources");

  private final Document document;
  private final DocumentKey section;
  private final NameScope scope;
  private final InversionRequest request;

  /** Must be called before the scope is swept. */
  InversionReader(Document document, NameScope scope, FileAccess files) {
    this.document = document;
    this.scope = scope;
    section =
        document
            .root()
            .get("inversion")
            .require("give a section such as inversion: {unknown: vp, data: observed/points.csv}")
            .allow(
                "unknown",
                "data",
                "weights",
                "bounds",
                "fixed",
                "iterations",
                "least_gain",
                "together",
                "estimate_sources",
                "smoothing",
                "penalty",
                "keep_iterates");
    if (section.has("weights") && !section.has("data")) {
      throw section.get("weights").refuse("there are no data to weigh; give inversion.data");
    }
    request =
        new InversionRequest(
            unknowns(),
            section.has("data")
                ? SurveyReader.read(document.root(), scope, files, document.besideFile())
                : null,
            section.has("iterations")
                ? scope.whole(section.get("iterations"), 1, 1_000_000)
                : DEFAULT_ITERATIONS,
            section.has("least_gain") ? scope.real(section.get("least_gain"), 0, 1) : DEFAULT_GAIN,
            section.get("together").flag(false),
            section.get("estimate_sources").flag(false),
            section.has("smoothing") ? notNegative(section.get("smoothing")) : null,
            section.has("penalty") ? notNegative(section.get("penalty")) : 0,
            section.get("keep_iterates").flag(false),
            document.origins());
  }

  private Double notNegative(DocumentKey entry) {
    double value = scope.real(entry);
    if (value < 0) {
      throw entry.refuse(
          "must not be negative, and is " + Formula.show(value) + "; give 0 for none");
    }
    return value;
  }

  private List<Unknown> unknowns() {
    DocumentKey entry = section.get("unknown");
    List<String> names =
        entry.items().stream()
            .map(item -> item.text("the name of a grid or of a defined number"))
            .toList();
    if (names.isEmpty()) {
      throw entry.refuse("missing; name a grid or a defined number, or give a list of them");
    }
    List<Unknown> unknowns = new ArrayList<>();
    long offset = 0;
    for (String name : names) {
      if (names.indexOf(name) != unknowns.size()) {
        throw entry.refuse("'" + name + "' is named twice; name it once");
      }
      SampledGrid grid = grid(name, entry);
      double[] bounds = bounds(own("bounds", name, names));
      DocumentKey fixed = own("fixed", name, names);
      unknowns.add(
          new Unknown(
              name,
              grid,
              grid == null ? number(name, entry) : 0,
              (int) offset,
              bounds[0],
              bounds[1],
              fixed.isPresent() ? NameScope.real(scope.ofPosition(fixed)) : Formula.ZERO));
      offset +=
          grid == null
              ? 1
              : grid.shape().stream().mapToLong(count -> count).reduce(1, (a, b) -> a * b);
      if (offset > MOST_UNKNOWNS) {
        throw entry.refuse(
            "more than the limit of " + MOST_UNKNOWNS + " unknown samples; use a coarser grid");
      }
    }
    return List.copyOf(unknowns);
  }

  /** A key that holds for all unknowns, or has an entry for each by its name. */
  private DocumentKey own(String key, String name, List<String> names) {
    DocumentKey entry = section.get(key);
    return entry.isMapping() ? entry.allow(names).get(name) : entry;
  }

  private double[] bounds(DocumentKey entry) {
    if (!entry.isPresent()) {
      return new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    }
    double[] pair =
        entry.pair("the bounds [lowest, highest]").stream().mapToDouble(this::bound).toArray();
    if (!(pair[0] < pair[1])) {
      throw entry.refuse("the first bound must be below the second; give [lowest, highest]");
    }
    return pair;
  }

  private double bound(DocumentKey entry) {
    String text = entry.isText() ? entry.text("a number") : "";
    if (text.matches("(?i)[-+]?\\.?inf(inity)?")) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return scope.real(entry);
  }

  /** Null if the name is not a grid's. */
  private @Nullable SampledGrid grid(String name, DocumentKey entry) {
    DocumentKey root = document.root();
    if (!root.get("grids").has(name)
        && !root.get("define").has(name)
        && !root.get("sweep").has(name)) {
      List<String> known =
          Stream.of("grids", "define").flatMap(key -> root.get(key).keys().stream()).toList();
      throw entry.refuse(
          "no '"
              + name
              + "' under grids or define"
              + Spelling.suggestion(name, known)
              + "; give it there, with its starting values");
    }
    boolean isGrid = root.get("grids").has(name) || scope.isSuppliedGrid(name);
    for (String key : isGrid ? WITHOUT_GRIDS : List.<String>of()) {
      refuseUse(name, key, "no derivative by a grid is taken there; use a defined number");
    }
    refuseUse(name, "output.points", "the receivers must stay where the data were taken");
    for (DocumentKey other : section.get("unknown").items()) {
      String otherName = other.text("a name");
      if (!otherName.equals(name)) {
        refuseUse(
            name, "grids." + otherName, "an unknown grid's samples must stay in their places");
        refuseUse(name, "define." + otherName, "one unknown cannot follow from another");
      }
    }
    return isGrid ? scope.valueOf(name).grids().get(0) : null;
  }

  private void refuseUse(String name, String key, String reason) {
    if (scope.dependentsOf(name).stream().anyMatch(word -> document.mentions(key, word))) {
      throw section.get("unknown").refuse(key + " depends on '" + name + "', but " + reason);
    }
  }

  private double number(String name, DocumentKey entry) {
    Formula value = scope.valueOf(name);
    if (value == null) {
      throw entry.refuse(
          "'" + name + "' changes with the sweep; an unknown is the same for all cases");
    }
    if (value.isComplex()) {
      throw entry.refuse(
          "'" + name + "' is complex; define its real and imaginary parts as two unknowns");
    }
    if (!value.isConstant()) {
      throw entry.refuse(
          "'"
              + name
              + "' is a formula of position; name a grid, or a number that the formula uses");
    }
    return value.constantValue().getReal();
  }

  /** Once the whole study has been read. */
  InversionRequest finish(Study study) {
    for (Unknown own : request.unknowns()) {
      boolean used =
          scope.dependentsOf(own.name()).stream()
              .anyMatch(
                  word ->
                      Stream.of(
                              "equation",
                              "load",
                              "boundary",
                              "sources",
                              "domain",
                              "shapes",
                              "grids",
                              "sweep")
                          .anyMatch(key -> document.mentions(key, word)));
      if (!used) {
        throw section
            .get("unknown")
            .refuse(
                "the field does not depend on '"
                    + own.name()
                    + "'; use it in the equation, the load or a boundary condition");
      }
      for (StudyVariant variant : study.variants()) {
        Formula incident = variant.forcing().incident();
        if (own.grid() != null && incident != null && incident.grids().contains(own.grid())) {
          throw section
              .get("unknown")
              .refuse("the incident wave reads '" + own.name() + "'; the wave must be known");
        }
      }
      if (study.grids().stream()
          .anyMatch(
              grid ->
                  grid.name().equals(own.name())
                      && own.grid() != null
                      && !grid.equals(own.grid()))) {
        throw section
            .get("unknown")
            .refuse("another grid is also called '" + own.name() + "'; choose another name");
      }
    }
    return request;
  }
}
