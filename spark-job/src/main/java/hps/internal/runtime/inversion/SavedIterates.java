package hps.internal.runtime.inversion;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.internal.input.formula.Digests;
import hps.internal.input.model.ContentDigest;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import hps.internal.runtime.output.ResultFiles;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The last iterate of a search, in the results' folder under a digest of all that decides it. A
 * later run with the same inputs goes on from there.
 */
public final class SavedIterates {
  /** The results' folder of every iterate's model, if those are kept. */
  public static final String KEPT = "iterates";

  private static final String STATE = "state-";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final InverseProblem problem;
  private final ResultFiles results;
  private final FileSystem files;
  private final Path folder;

  public SavedIterates(InverseProblem problem, ResultFiles results) {
    this.problem = problem;
    this.results = results;
    files = results.files();
    folder = results.lasting(digest(problem));
  }

  /**
   * A problem with a lambda cannot be known again. The limit of iterations may change between runs.
   */
  private static String digest(InverseProblem problem) {
    InversionRequest request = problem.request();
    List<String> data =
        problem.observed().gathers().stream()
            .map(
                own ->
                    Digests.of(
                        Arrays.toString(own.receivers()),
                        own.real(),
                        own.imaginary(),
                        own.weights()))
            .toList();
    String digest =
        new ContentDigest()
            .of(
                SavedIterates.class.getPackage().getImplementationVersion(),
                problem.groups(),
                problem.study().solver(),
                problem.points(),
                data,
                request.unknowns().stream()
                    .map(
                        own ->
                            List.of(own.name(), own.value(), own.lower(), own.upper(), own.fixed()))
                    .toList(),
                request.together(),
                request.estimateSources(),
                request.smoothing(),
                request.penalty());
    return digest != null ? digest : UUID.randomUUID().toString();
  }

  /** The newest first. */
  private List<Path> states() throws IOException {
    return !files.exists(folder)
        ? List.of()
        : Arrays.stream(files.listStatus(folder, path -> path.getName().startsWith(STATE)))
            .map(FileStatus::getPath)
            .sorted(Comparator.comparing(Path::getName).reversed())
            .toList();
  }

  /**
   * Null if there is none. A kill may have cut the newest short, and then the one before serves.
   */
  public @Nullable Iterate load() throws IOException {
    for (Path state : states()) {
      Iterate whole = read(state);
      if (whole != null) {
        return whole;
      }
    }
    return null;
  }

  private @Nullable Iterate read(Path state) throws IOException {
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(files.open(state)))) {
      double[] model = new double[problem.request().size()];
      for (int k = 0; k < model.length; k++) {
        model[k] = in.readDouble();
      }
      Iterate rest = JSON.readValue(in.readAllBytes(), Iterate.class);
      return new Iterate(rest.stage(), model, rest.history(), rest.checks(), rest.amplitudes());
    } catch (EOFException | JsonProcessingException cutShort) {
      return null;
    }
  }

  public void save(Iterate iterate) {
    try {
      if (problem.request().keepIterates() && iterate.reached() != null) {
        keep(iterate);
      }
      List<Path> earlier = states();
      Path state =
          new Path(
              folder,
              String.format(
                  Locale.ROOT, "%s%09d", STATE, iterate.history().size() + iterate.stage()));
      try (DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(files.create(state)))) {
        for (double value : iterate.model()) {
          out.writeDouble(value);
        }
        out.write(
            JSON.writeValueAsBytes(
                new Iterate(
                    iterate.stage(),
                    new double[0],
                    iterate.history(),
                    iterate.checks(),
                    iterate.amplitudes())));
      }
      for (Path old : earlier) {
        if (!old.getName().equals(state.getName())) {
          files.delete(old, false);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Numbered as the rows of the history. */
  private void keep(Iterate iterate) throws IOException {
    for (Unknown own : problem.request().unknowns()) {
      String name =
          new ModelFiles(problem)
              .name(
                  "model",
                  own,
                  String.format(Locale.ROOT, "-%04d.npy", iterate.history().size() - 1));
      try (OutputStream file = files.create(new Path(new Path(folder, KEPT), name))) {
        ModelFiles.writeNpy(own, iterate.model(), file);
      }
    }
  }

  /** Moves the kept models among the results. */
  public void publishKept() throws IOException {
    if (problem.request().keepIterates() && files.exists(new Path(folder, KEPT))) {
      results.adopt(KEPT, new Path(folder, KEPT));
    }
  }
}
