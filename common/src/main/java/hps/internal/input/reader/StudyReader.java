package hps.internal.input.reader;

import hps.error.BadInputException;
import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.Formula;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.EigenRequest;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.SolverOptions;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one way from a document to a checked study, whether a file or code made the document. */
public final class StudyReader {
  private StudyReader() {}

  /**
   * Checks a problem.
   *
   * @param sets replaces defined names, and ends their sweeps
   * @param grids those that are already open; it is left with those that were used
   */
  public static Study read(
      Document document, FileAccess files, Map<String, String> sets, OpenGrids grids) {
    return read(document, files, sets, grids, variant -> true, scope -> {});
  }

  /** The same for some variants, with a further reader of the names before they are swept. */
  static Study read(
      Document document,
      FileAccess files,
      Map<String, String> sets,
      OpenGrids grids,
      IntPredicate wanted,
      Consumer<NameScope> further) {
    DocumentKey root = document.root();
    root.allow(
        "define",
        "grids",
        "shapes",
        "domain",
        "mesh",
        "equation",
        "load",
        "sources",
        "boundary",
        "sweep",
        "exact",
        "seismograms",
        "solver",
        "eigen",
        "inversion",
        "output");
    if (root.get("domain").has("z")) {
      SpaceLimits.check(root);
    }
    List<String> swept =
        root.get("sweep").keys().stream().filter(name -> !sets.containsKey(name)).toList();
    InputWarnings warnings = new InputWarnings();
    ElementMesh elements = grids.mesh(root.get("mesh").get("file"), files, document.besideFile());
    NameScope scope =
        new NameScope(
            new Definitions(root, sets),
            swept,
            root.get("grids").keys(),
            root.get("domain").has("map"),
            surfaces(root, elements),
            names -> new PointsReader(names, files, document.besideFile(), warnings));
    scope.addGrids(grids.open(root.get("grids"), scope, files, document.besideFile()));

    PointsReader points = new PointsReader(scope, files, document.besideFile(), warnings);
    SolverOptions solver = OptionsReader.solver(root.get("solver"), scope);
    OutputRequest output = OptionsReader.output(root.get("output"), scope, points);
    List<Map<String, Formula>> combinations =
        ParameterSweep.combinations(root.get("sweep"), swept, scope);

    further.accept(scope);
    VariantReader reader = new VariantReader(document, scope, points, grids, elements, warnings);
    List<StudyVariant> variants = new ArrayList<>();
    List<EigenRequest> eigen = new ArrayList<>();
    long cases = 0;
    for (int index : IntStream.range(0, combinations.size()).filter(wanted).toArray()) {
      Map<String, Formula> combination = combinations.get(index);
      String label = ParameterSweep.label(combination);
      try {
        scope.sweepTo(combination);
        StudyVariant variant = reader.read(label, output.points());
        variants.add(variant);
        if (root.has("eigen")) {
          eigen.add(EigenReader.read(root, variant.operator(), scope, warnings));
        }
      } catch (BadInputException refusal) {
        throw label.isEmpty()
            ? refusal
            : new BadInputException(refusal.getMessage() + " (with " + label + ")", refusal);
      }
      cases += variants.get(variants.size() - 1).cases();
      CaseLimit.check(cases, root.get("sources"), Runtime.getRuntime().maxMemory());
    }
    swept.forEach(name -> ParameterSweep.checkUsed(root, name, scope, warnings));
    grids.keepOnly(scope.grids());
    return new Study(
        List.copyOf(variants), scope.grids(), solver, output, warnings.list(), List.copyOf(eigen));
  }

  private static Map<String, Formula> surfaces(DocumentKey root, @Nullable ElementMesh elements) {
    Map<String, Formula> named = elements == null ? Map.of() : PhysicalSurface.all(elements);
    for (String section : List.of("define", "grids", "sweep", "shapes")) {
      for (String name : root.get(section).keys()) {
        if (named.containsKey(name)) {
          throw root.get(section)
              .get(name)
              .refuse(
                  "'"
                      + name
                      + "' is also a physical surface of the mesh file; choose another name");
        }
      }
    }
    return named;
  }

  /** Where the file that an entry names lies. */
  static String locate(DocumentKey entry, FileAccess files, @Nullable String besideFile) {
    String name = entry.text("a file name");
    try {
      return files.resolve(besideFile, name);
    } catch (IllegalArgumentException | BadInputException invalid) {
      throw entry.refuse(
          "cannot use the path '" + Formula.shorten(name) + "': " + invalid.getMessage());
    }
  }

  public static Study studyOf(CheckedInput problem) {
    return problem.study();
  }

  public static StudySource sourceOf(CheckedInput problem) {
    return problem.source();
  }
}
