package hps.internal.runtime.output;

import hps.internal.input.model.CaseLabels;
import hps.internal.input.model.Study;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Results other than fields, which are published all together with their report. */
public final class ResultFiles implements Closeable {
  /** Writes a file's bytes. */
  public interface FileContent {
    void writeTo(OutputStream file) throws IOException;
  }

  private final ResultFolder folder;
  private final List<String> names = new ArrayList<>();

  /** Refuses a folder that cannot take files of these names. */
  public ResultFiles(String location, List<String> expected) {
    folder = ResultFolder.at(location, ReportFile.after(expected));
  }

  public FileSystem files() {
    return folder.files();
  }

  /** A folder for what a later run may take up, which goes when results are published. */
  public Path lasting(String digest) {
    return new Path(folder.lasting(), digest);
  }

  public void write(String name, FileContent content) throws IOException {
    names.add(name);
    try (OutputStream file = folder.create(name)) {
      content.writeTo(file);
    }
  }

  /** Takes a file or a folder of the same file system among the results. */
  public void adopt(String name, Path place) throws IOException {
    names.add(name);
    files().mkdirs(folder.pathOf(name).getParent());
    if (!files().rename(place, folder.pathOf(name))) {
      throw new IOException("cannot move " + place + " among the results");
    }
  }

  /** Puts the files in place of any earlier results, with some more entries in the report. */
  public ReportFile publish(
      RunSummary run,
      double startupSeconds,
      List<String> warnings,
      Study study,
      Map<String, ?> more)
      throws IOException {
    ReportFile report =
        new ReportFile(run, startupSeconds, 0, warnings, CaseLabels.of(study), null, names);
    try (OutputStream file = folder.create(ReportFile.NAME)) {
      report.write(file, more);
    }
    folder.publish(report.filesAndItself());
    return report;
  }

  @Override
  public void close() {
    folder.close();
  }
}
