package hps.internal.runtime.output;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.CaseLabels;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.OutputRequest.Format;
import hps.internal.input.model.Study;
import hps.internal.runtime.spark.Disk;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run's parts and then publishes all its files together. Closed before that, it leaves the
 * folder as it was, but for a sweep's finished parts.
 */
public final class ResultWriter implements AutoCloseable {
  /** The complex numbers that the driver holds at a time: 16 MB. */
  private static final int CAPACITY = 1 << 20;

  private static final String POINTS_CSV = "points.csv";
  private static final String POINTS_PARQUET = "points.parquet";
  private static final String GRID_PARQUET = "grid.parquet";
  private static final List<String> GRID_NPY =
      List.of("grid.npy", "grid_dx.npy", "grid_dy.npy", "grid_dz.npy");

  private final Study study;
  private final String location;
  private final OutputRequest request;
  private final int capacity;

  private final List<String> labels;
  private final List<String> names;
  private final List<String> ownWarnings = new ArrayList<>();
  private final GridPicture picture;
  private final ResultFolder folder;
  private final @Nullable ValueSink points;
  private final @Nullable ValueSink grid;
  private final @Nullable OutputGrid lattice;

  /**
   * Needs no Spark, so that a folder that cannot take the results is refused before any work.
   *
   * @param lattice of the output grid, or null if none is asked for
   * @param location an absolute local path or a Hadoop URI
   */
  public ResultWriter(Study study, @Nullable OutputGrid lattice, String location) {
    this(study, lattice, location, CAPACITY);
  }

  ResultWriter(Study study, @Nullable OutputGrid lattice, String location, int capacity) {
    this.lattice = lattice;
    this.study = study;
    this.location = location;
    this.capacity = capacity;
    request = study.output();
    labels = CaseLabels.of(study);
    names = namesFor(request);
    picture = new GridPicture(study, labels, ownWarnings::add);
    if (request.formats().contains(Format.VTK) && request.gridX() == 0) {
      ownWarnings.add("output.formats: vtk holds the grid, and there is none; add output.grid");
    }
    folder = ResultFolder.at(location, ReportFile.after(names));
    points =
        request.points().size() == 0
            ? null
            : destination(
                POINTS_PARQUET,
                request.points().size(),
                spark -> ValueRows.at(spark, request.points(), request.gradient()));
    grid =
        lattice == null
            ? null
            : destination(
                GRID_PARQUET, lattice.size(), spark -> ValueRows.on(lattice, request.gradient()));
  }

  /** Refuses results that the folder's disk cannot take. */
  public void requireRoom(ResultSize size) {
    size.require(
        size.peak(), folder.free(), "the disk of --out, " + location, "write to another disk");
  }

  /** The same for the scratch files that they take, which may share that disk. */
  public void requireScratch(ResultSize size, JavaSparkContext spark) {
    String folders = Disk.scratchFolders(spark.getConf());
    // The driver sees neither other machines' disks nor how Spark shares out several folders.
    if (spark.isLocal() && !folders.contains(",")) {
      Disk scratch = Disk.ofScratch(spark.getConf());
      Disk results = folder.disk();
      boolean shared = results != null && results.isSameAs(scratch);
      size.require(
          size.shuffled() + (shared ? size.peak() : 0),
          scratch.free(),
          "the disk of " + (shared ? "--out and of " : "") + "Spark's scratch files, " + folders,
          "move those with --conf spark.local.dir=FOLDER");
    }
  }

  private static List<String> namesFor(OutputRequest request) {
    boolean parquet = request.formats().contains(Format.PARQUET);
    List<String> names = new ArrayList<>();
    if (request.points().size() > 0) {
      names.addAll(parquet ? List.of(POINTS_CSV, POINTS_PARQUET) : List.of(POINTS_CSV));
    }
    if (request.gridX() > 0) {
      names.addAll(GRID_NPY.subList(0, request.components()));
      names.addAll(
          request.drawMedium()
              ? List.of(GridPicture.NAME, MediumPicture.NAME)
              : List.of(GridPicture.NAME));
      if (parquet) {
        names.add(GRID_PARQUET);
      }
      if (request.formats().contains(Format.VTK)) {
        names.addAll(List.of(VtkFiles.IMAGES, VtkFiles.COLLECTION));
      }
    }
    return names;
  }

  /**
   * A place for one operator's results.
   *
   * @param cases ascending
   * @param digest of all that decides the results, under which they outlast a run that does not
   *     end; or null
   */
  public ResultPart part(List<Integer> cases, @Nullable String digest) {
    boolean lasting = digest != null && !picture.drawsOver(cases);
    Path place =
        lasting ? new Path(folder.lasting(), digest) : folder.scratch("part-" + cases.get(0));
    return new ResultPart(folder.files(), place, lasting, this::write);
  }

  private void write(ResultBlock batch, Path block) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(batch.points().context());
    try {
      if (points != null) {
        spark.setJobDescription("Evaluating at the points");
        points.write(batch, batch.points(), block);
      }
      if (grid != null) {
        spark.setJobDescription("Evaluating on the grid");
        grid.write(batch, batch.onLattice(), block);
        picture.add(batch);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Opens a further result file, which is published with the others. */
  public OutputStream create(String name) throws IOException {
    names.add(name);
    return folder.create(name);
  }

  public void accept(MediumPicture medium) {
    picture.add(medium);
  }

  private ValueSink destination(
      String table, long size, Function<JavaSparkContext, ValueRows> rows) {
    return new ValueSink(
        new ValueSpool(folder.files(), table, labels.size(), size, request.components(), capacity),
        names.contains(table) ? new ParquetTable(folder, table, rows) : null);
  }

  /**
   * Writes the files and puts them in place of any earlier results.
   *
   * @param outputSeconds what the parts have taken to write
   */
  public ReportFile publish(
      List<ResultPart> parts, RunSummary run, double startupSeconds, double outputSeconds)
      throws IOException {
    long start = System.nanoTime();
    for (ResultPart part : parts) {
      part.forEachBlock(
          (entry, block) -> {
            Stream.of(points, grid)
                .filter(Objects::nonNull)
                .forEach(sink -> sink.add(entry, block));
            picture.add(entry);
          });
    }
    if (points != null) {
      try (OutputStream file = folder.create(POINTS_CSV)) {
        CsvFile.write(points.finish(), request.points(), file);
      }
    }
    if (grid != null) {
      writeGrid(grid.finish());
    }
    if (names.isEmpty() && run.error() == null) {
      ownWarnings.add(
          "no values were asked for; add output.points, output.grid or output.integrals");
    }
    Set<String> warnings = new LinkedHashSet<>(study.warnings());
    warnings.addAll(run.warnings());
    warnings.addAll(ownWarnings);
    double seconds = outputSeconds + (double) (System.nanoTime() - start) / 1e9;
    ReportFile report =
        new ReportFile(run, startupSeconds, seconds, List.copyOf(warnings), labels, lattice, names);
    try (OutputStream file = folder.create(ReportFile.NAME)) {
      report.write(file);
    }
    closeSpools();
    folder.publish(report.filesAndItself());
    return report;
  }

  private void writeGrid(ValueSpool field) throws IOException {
    for (int component = 0; component < field.components(); component++) {
      try (OutputStream file = folder.create(GRID_NPY.get(component))) {
        field.writeNpy(
            component,
            Stream.concat(Stream.of(field.cases()), lattice.shape().stream()).toList(),
            file);
      }
    }
    if (names.contains(VtkFiles.COLLECTION)) {
      new VtkFiles(field, lattice).write(folder);
    }
    if (!picture.write(field, lattice, folder)) {
      names.removeAll(List.of(GridPicture.NAME, MediumPicture.NAME));
    }
  }

  private void closeSpools() {
    for (ValueSink destination : new ValueSink[] {points, grid}) {
      if (destination != null) {
        destination.spool().close();
      }
    }
  }

  @Override
  public void close() {
    closeSpools();
    folder.close();
  }
}
