package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.survey.DataSource;
import hps.internal.input.survey.ObservedData;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Loads the data that a problem's {@code inversion} section names. */
public final class Surveys {
  private Surveys() {}

  /** Paths are relative to the folder. */
  public static ObservedData load(String problem, Path folder) {
    FileAccess files = new LocalFiles();
    Document document = Document.parse(problem, "p.yaml", folder.resolve("p.yaml").toString());
    DocumentKey root = document.root();
    List<String> swept = root.get("sweep").keys();
    NameScope scope =
        new NameScope(
            new Definitions(root, Map.of()),
            swept,
            List.of(),
            false,
            Map.of(),
            names -> new PointsReader(names, files, null, new InputWarnings()));
    DataSource source = SurveyReader.read(root, scope, files, document.besideFile());
    ParameterSweep.combinations(root.get("sweep"), swept, scope).forEach(scope::sweepTo);
    return source.load(
        StudyReader.read(document.with("inversion", null), files, Map.of(), new OpenGrids()));
  }
}
