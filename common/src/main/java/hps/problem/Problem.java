package hps.problem;

import hps.error.BadInputException;
import hps.internal.format.FileAccess;
import hps.internal.format.LocalFiles;
import hps.internal.model.Study;
import hps.internal.model.Variant;
import hps.internal.reader.Document;
import hps.internal.reader.OpenGrids;
import hps.internal.reader.StudyReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;

/**
 * A checked, immutable boundary value problem: all that a problem file can say. Every way to make
 * one throws {@link BadInputException}, with the key and the remedy, if the problem is faulty.
 *
 * <pre>{@code
 * Problem lens =
 *     Problem.builder()
 *         .domain(-1, 1, -1, 1)
 *         .leaves(16, 16)
 *         .helmholtz((x, y) -> 40 * (1 + Math.exp(-20 * (x * x + y * y))))
 *         .boundary(Side.ALL, Boundary.absorbing())
 *         .sources(Points.of(-0.8, 0))
 *         .build();
 * }</pre>
 */
public final class Problem {
  private final Document document;
  private final FileAccess files;
  private final Map<String, String> sets;
  private final OpenGrids grids;
  private final Study study;

  Problem(Document document, FileAccess files, Map<String, String> sets, OpenGrids alreadyOpen) {
    this.document = document;
    this.files = files;
    this.sets = Map.copyOf(sets);
    this.grids = alreadyOpen.copy();
    this.study = StudyReader.read(document, files, sets, grids);
  }

  /** Starts an empty problem. It needs a domain, a mesh, an equation and boundary conditions. */
  public static ProblemBuilder builder() {
    return new ProblemBuilder(Document.EMPTY, fileAccess(), Map.of(), new OpenGrids());
  }

  /** Reads a problem file from a path or a Hadoop URI. Paths inside it are relative to it. */
  public static Problem read(String location) {
    FileAccess files = fileAccess();
    return new Problem(Document.read(files, location), files, Map.of(), new OpenGrids());
  }

  /** Reads a local problem file. Paths inside it are relative to it. */
  public static Problem read(Path file) {
    FileAccess files = fileAccess();
    // Without a scheme, Hadoop would look on the cluster's default file system.
    return read(files instanceof LocalFiles ? file.toString() : "file:" + file.toUri().getPath());
  }

  /** Reads YAML or JSON text. Paths inside it are relative to the working folder. */
  public static Problem parse(String text) {
    return new Problem(
        Document.parse(text, "problem text", null), fileAccess(), Map.of(), new OpenGrids());
  }

  /**
   * Starts a changed copy. If only loads, sources or boundary values change, the copy can be solved
   * on this problem's build. It keeps this problem's grids; to see a changed file, read anew.
   */
  public ProblemBuilder toBuilder() {
    return new ProblemBuilder(document, files, sets, grids);
  }

  /** The number of cases: sweeps in the order given, the first outermost, and sources innermost. */
  public int cases() {
    return study.variants().stream().mapToInt(Variant::cases).sum();
  }

  /** What looked odd in the input. */
  public List<String> warnings() {
    return study.warnings();
  }

  Study study() {
    return study;
  }

  private static FileAccess fileAccess() {
    return ServiceLoader.load(FileAccess.class, Problem.class.getClassLoader())
        .findFirst()
        .orElseGet(LocalFiles::new);
  }
}
