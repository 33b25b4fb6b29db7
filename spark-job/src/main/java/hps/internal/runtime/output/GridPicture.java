package hps.internal.runtime.output;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.Study;
import hps.internal.runtime.output.ResultPart.BlockEntry;
import hps.internal.runtime.picture.Figure;
import hps.internal.runtime.picture.Figure.FieldKind;
import hps.internal.runtime.picture.Panel;
import hps.internal.runtime.picture.Slice;
import java.awt.AWTError;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses what the picture of the lattice shows. */
final class GridPicture {
  static final String NAME = "grid.png";
  private static final int MOST_PANELS = 6;

  /** A sample is at a source if it is so many times its neighbours. */
  private static final double POLE = 1000;

  /** More leaves than this would cover the field with their lines. */
  private static final int MOST_OUTLINES = 100_000;

  private final OutputRequest request;
  private final boolean hasSources;
  private final List<String> labels;
  private final Consumer<String> warnings;
  private final Map<Integer, List<double[]>> meshes = new HashMap<>();
  private boolean oscillatory;
  private @Nullable MediumPicture medium;

  GridPicture(Study study, List<String> labels, Consumer<String> warnings) {
    request = study.output();
    hasSources = study.variants().stream().anyMatch(variant -> variant.sources().size() > 0);
    this.labels = labels;
    this.warnings = warnings;
  }

  /** Whether it needs more of these cases than their values. */
  boolean drawsOver(List<Integer> cases) {
    return (request.drawMesh() || request.drawMedium()) && cases.get(0) < MOST_PANELS;
  }

  void add(BlockEntry entry) {
    oscillatory |= entry.oscillatory() && entry.cases().get(0) < MOST_PANELS;
  }

  /** Keeps the lines to draw over a block's cases. */
  synchronized void add(ResultBlock batch) {
    List<Integer> shown = batch.cases().stream().filter(number -> number < MOST_PANELS).toList();
    if (drawsOver(batch.cases())) {
      List<double[]> outlines = batch.outlines().take(MOST_OUTLINES + 1);
      if (outlines.size() > MOST_OUTLINES) {
        warnings.accept(NAME + " leaves out the mesh, whose lines would hide the field");
      } else {
        shown.forEach(number -> meshes.put(number, outlines));
      }
    }
  }

  void add(MediumPicture first) {
    medium = first;
  }

  /** Returns false, with a warning, if this Java cannot draw. */
  boolean write(ValueSpool field, OutputGrid lattice, ResultFolder folder) throws IOException {
    List<Panel> panels = new ArrayList<>();
    for (int number = 0; number < Math.min(MOST_PANELS, field.cases()); number++) {
      panels.add(panel(field, lattice.ny(), number));
    }
    String note =
        panels.size() < field.cases()
            ? "The first " + panels.size() + " of " + field.cases() + " cases."
            : "";
    try (OutputStream file = folder.create(NAME)) {
      if (lattice.nz() == 0) {
        new Figure(lattice, panels, quantity(field), kind(), request.depthDown(), note)
            .writePng(file);
      } else {
        Figure.writePng(Slice.ALL.stream().map(cut -> slice(field, lattice, cut)).toList(), file);
      }
      if (medium != null) {
        try (OutputStream second = folder.create(MediumPicture.NAME)) {
          medium
              .figure(
                  request.drawMesh() ? panels.get(0).outlines() : List.of(), request.depthDown())
              .writePng(second);
        }
      }
      return true;
    } catch (LinkageError | AWTError e) {
      warnings.accept(NAME + " is left out, as this Java lacks its image libraries: " + e);
      return false;
    }
  }

  private Panel panel(ValueSpool field, int ny, int number) {
    String label = labels.get(number);
    return new Panel(
        labels.size() == 1 ? label : number + ":  " + label,
        i -> shownPart(field.read(number, 0, (long) i * ny, ny)),
        meshes.getOrDefault(number, List.of()));
  }

  /** The first case on the middle plane across an axis of a lattice in space. */
  private Figure slice(ValueSpool field, OutputGrid lattice, Slice cut) {
    int normal = cut.normal();
    int across = cut.across();
    int along = cut.along();
    List<Integer> counts = lattice.shape();
    long[] strides = {(long) lattice.ny() * lattice.nz(), lattice.nz(), 1};
    int middle = counts.get(normal) / 2;
    int step = (int) strides[along];
    Panel.ColumnReader column =
        i -> {
          double[] run =
              shownPart(
                  field.read(
                      0,
                      0,
                      middle * strides[normal] + i * strides[across],
                      (counts.get(along) - 1) * step + 1));
          double[] line =
              IntStream.range(0, counts.get(along)).mapToDouble(k -> run[k * step]).toArray();
          return hasSources ? withoutPoles(line) : line;
        };
    Rectangle bounds =
        new Rectangle(
            lattice.along(across, 0),
            lattice.along(across, counts.get(across) - 1),
            lattice.along(along, 0),
            lattice.along(along, counts.get(along) - 1));
    String title = cut.title(lattice.along(normal, middle));
    return new Figure(
        new OutputGrid(bounds, counts.get(across), counts.get(along)),
        List.of(new Panel(title, column, List.of())),
        quantity(field),
        kind(),
        request.depthDown() && along == 2,
        field.cases() > 1 ? "The first of " + field.cases() + " cases." : "",
        cut.axisNames());
  }

  /** In space a sample on a source is so large that no colour scale would show anything else. */
  private static double[] withoutPoles(double[] line) {
    return IntStream.range(0, line.length)
        .mapToDouble(
            k -> {
              double beside = line[k == 0 ? 1 : k - 1];
              return Math.abs(line[k]) > POLE * Math.abs(beside)
                      && Math.abs(line[k])
                          > POLE * Math.abs(line[k + 1 < line.length ? k + 1 : k - 1])
                  ? beside
                  : line[k];
            })
        .toArray();
  }

  private double[] shownPart(double[] values) {
    double[] part = new double[values.length / 2];
    Arrays.setAll(
        part,
        j ->
            switch (request.part()) {
              case RE -> values[2 * j];
              case IM -> values[2 * j + 1];
              case ABS -> Math.hypot(values[2 * j], values[2 * j + 1]);
            });
    return part;
  }

  private String quantity(ValueSpool field) {
    return switch (request.part()) {
      case RE -> field.isComplex() ? "Re u" : "u";
      case IM -> "Im u";
      case ABS -> "|u|";
    };
  }

  private FieldKind kind() {
    if (oscillatory && request.part() != OutputRequest.Part.ABS) {
      return FieldKind.WAVE;
    }
    return hasSources ? FieldKind.PEAKED : FieldKind.LEVEL;
  }
}
