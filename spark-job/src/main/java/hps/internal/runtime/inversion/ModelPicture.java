package hps.internal.runtime.inversion;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.format.ArrayGrid;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.model.Rectangle;
import hps.internal.input.survey.Unknown;
import hps.internal.runtime.picture.Figure;
import hps.internal.runtime.picture.Panel;
import hps.internal.runtime.picture.Slice;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Draws one grid's part of some vectors of the model: all of it in the plane, and a cube's three
 * middle planes.
 */
record ModelPicture(Unknown own, String quantity, Figure.FieldKind kind, boolean depthDown) {
  /** Along each axis; a picture shows no more. */
  private static final int MOST_SAMPLES = 1200;

  void write(List<String> titles, List<double[]> vectors, OutputStream file) throws IOException {
    if (own.grid().dimension() == 2) {
      new Figure(lattice(0, 1), panels(titles, vectors, 0, 1, 0), quantity, kind, depthDown, "")
          .writePng(file);
    } else {
      Figure.writePng(Slice.ALL.stream().map(cut -> slice(titles, vectors, cut)).toList(), file);
    }
  }

  private Figure slice(List<String> titles, List<double[]> vectors, Slice cut) {
    int normal = cut.normal();
    int across = cut.across();
    int along = cut.along();
    int middle = axis(normal).count() / 2;
    String plane = cut.title(axis(normal).coordinate(middle));
    List<String> placed =
        titles.stream().map(title -> title.isEmpty() ? plane : title + ", " + plane).toList();
    return new Figure(
        lattice(across, along),
        panels(placed, vectors, across, along, middle * own.stride(normal)),
        quantity,
        kind,
        depthDown && along == 2,
        "",
        cut.axisNames());
  }

  private SampledGrid.Axis axis(int index) {
    return own.grid().axes().get(index);
  }

  private OutputGrid lattice(int across, int along) {
    SampledGrid.Axis x = axis(across);
    SampledGrid.Axis y = axis(along);
    return new OutputGrid(
        new Rectangle(
            x.origin(), x.coordinate(x.count() - 1), y.origin(), y.coordinate(y.count() - 1)),
        Math.min(MOST_SAMPLES, x.count()),
        Math.min(MOST_SAMPLES, y.count()));
  }

  /** Of the plane along two axes through one sample. */
  private List<Panel> panels(
      List<String> titles, List<double[]> vectors, int across, int along, int corner) {
    OutputGrid lattice = lattice(across, along);
    double[] ys = Vectors.of(lattice.ny(), lattice::y);
    int count = axis(along).count();
    int stepAcross = own.stride(across);
    int stepAlong = own.stride(along);
    List<Panel> panels = new ArrayList<>();
    for (double[] vector : vectors) {
      SampledGrid values =
          new ArrayGrid(
              own.name(),
              axis(across),
              axis(along),
              Vectors.of(
                  axis(across).count() * count,
                  k ->
                      vector[
                          own.offset() + corner + k / count * stepAcross + k % count * stepAlong]));
      panels.add(
          new Panel(
              titles.get(panels.size()),
              i -> values.onTensor(new double[] {lattice.x(i)}, ys),
              List.of()));
    }
    return panels;
  }
}
