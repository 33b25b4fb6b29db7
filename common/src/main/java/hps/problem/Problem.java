package hps.problem;

import hps.error.BadInputException;
import hps.internal.discretization.geometry.Chart;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.input.format.FileAccess;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.model.Domain;
import hps.internal.input.model.EigenRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Rectangle;
import hps.internal.input.reader.CheckedInput;
import hps.internal.input.reader.Document;
import hps.internal.input.reader.OpenGrids;
import hps.internal.input.reader.StudySource;
import hps.internal.input.shape.PointList;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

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
public final class Problem extends CheckedInput {

  Problem(Document document, FileAccess files, Map<String, String> sets, OpenGrids grids) {
    super(new StudySource(document, files, Map.copyOf(sets), grids));
  }

  /** Starts an empty problem. It needs a domain, a mesh, an equation and boundary conditions. */
  public static ProblemBuilder builder() {
    return new ProblemBuilder(Document.EMPTY, fileAccess(), Map.of(), new OpenGrids());
  }

  /** Starts from a problem file, which need not be complete until {@link ProblemBuilder#build}. */
  public static ProblemBuilder builder(String location) {
    FileAccess files = fileAccess();
    return new ProblemBuilder(Document.read(files, location), files, Map.of(), new OpenGrids());
  }

  /** Reads a problem file from a path or a Hadoop URI. Paths inside it are relative to it. */
  public static Problem read(String location) {
    return builder(location).build();
  }

  /** Reads a problem file with other formulas for some of its names, as {@code --set} does. */
  public static Problem read(String location, Map<String, String> definitions) {
    FileAccess files = fileAccess();
    return new Problem(Document.read(files, location), files, definitions, new OpenGrids());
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
   * Reads text that may come from others. It and its changed copies reach only files under a
   * folder.
   *
   * @param root a path or a Hadoop URI, to which paths are relative; null for no files at all
   */
  public static Problem parse(String text, @Nullable String root) {
    FileAccess files = ConfinedFiles.at(fileAccess(), root);
    return new Problem(Document.parse(text, "problem", null), files, Map.of(), new OpenGrids());
  }

  /**
   * Starts a changed copy. If only loads, sources or boundary values change, the copy can be solved
   * on this problem's build. It keeps this problem's grids; to see a changed file, read anew.
   */
  public ProblemBuilder toBuilder() {
    return new ProblemBuilder(
        source().document(), source().files(), source().sets(), source().grids());
  }

  /** The number of cases: sweeps in the order given, the first outermost, and sources innermost. */
  public int cases() {
    return study().cases();
  }

  /** How many eigenvalues its {@code eigen} section asks for, over all swept values; or 0. */
  public int eigenvalueCount() {
    return study().eigen().stream().mapToInt(EigenRequest::count).sum();
  }

  /**
   * The sweep over frequency that hps chooses for its {@code seismograms} section.
   *
   * @throws BadInputException if that section is missing or faulty
   */
  public SeismogramSweep seismogramSweep() {
    return new SeismogramSweep(
        source().document(), source().files(), source().sets(), source().grids());
  }

  /** What looked odd in the input. */
  public List<String> warnings() {
    return study().warnings();
  }

  /**
   * The smallest box around the domain, as xmin, xmax, ymin and ymax; in space then zmin and zmax.
   */
  public double[] extent() {
    Operator operator = study().variants().get(0).operator();
    Rectangle box = Chart.of(operator.domain(), operator.origins().of("domain.map")).extent();
    Domain.AxisRange alongZ = operator.domain().alongZ();
    return DoubleStream.concat(
            DoubleStream.of(box.xMin(), box.xMax(), box.yMin(), box.yMax()),
            alongZ == null ? DoubleStream.empty() : DoubleStream.of(alongZ.min(), alongZ.max()))
        .toArray();
  }

  /** The points of {@code output.points}, perhaps none. */
  public Points outputPoints() {
    PointList points = study().output().points();
    return Points.of(
        points.size() > 0 ? points : PointList.of(study().dimension(), axis -> new double[0]));
  }

  /** The counts nx, ny and in space nz of {@code output.grid}; empty without one. */
  public List<Integer> outputGrid() {
    OutputRequest output = study().output();
    return output.gridX() == 0 ? List.of() : output.gridShape();
  }

  /** The names of {@code output.integrals}, perhaps none. */
  public List<String> outputIntegrals() {
    return List.copyOf(study().output().integralNames());
  }

  /** The angles of {@code output.far_field}, perhaps none. */
  public double[] outputAngles() {
    return study().output().farFieldAngles();
  }

  /** The value of {@code output.gradient}. */
  public boolean outputGradient() {
    return study().output().gradient();
  }

  /** Whether {@code define}, {@code grids}, {@code shapes} or {@code sweep} gives a name. */
  public boolean defines(String name) {
    return ProblemBuilder.NAMING.stream()
        .anyMatch(section -> source().document().has(section + "." + name));
  }

  /** Whether any formula has a name in it. A name that none has is likely misspelt. */
  public boolean uses(String name) {
    return source().document().mentions(name);
  }

  private static FileAccess fileAccess() {
    return ServiceLoader.load(FileAccess.class, Problem.class.getClassLoader())
        .findFirst()
        .orElseGet(LocalFiles::new);
  }
}
