package hps.internal.cli;

import hps.internal.format.FileAccess;
import hps.internal.hadoop.HadoopFiles;
import hps.internal.model.Study;
import hps.internal.reader.Document;
import hps.internal.reader.StudyReader;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of every command that reads a problem. */
final class ProblemOptions {
  @Parameters(paramLabel = "PROBLEM", description = "The problem file: a path or a Hadoop URI.")
  private String location;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Replace an entry of define.")
  private Map<String, String> definitions = new LinkedHashMap<>();

  Study read() {
    FileAccess files = new HadoopFiles();
    return StudyReader.read(Document.read(files, location), files, definitions);
  }
}
