package hps.internal.runtime.output;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.Rectangle;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The lattice as VTK image data: a file for each case, and a collection with the case as its time.
 * VTK wants x fastest where the spool has the last axis, so an image is a row of strips, each
 * turned in memory.
 */
final class VtkFiles {
  static final String COLLECTION = "grid.pvd";
  static final String IMAGES = "grid_vtk";

  private final ValueSpool field;
  private final OutputGrid lattice;
  private final int parts;
  private final int nz;
  private final List<RowRange> strips = new ArrayList<>();

  /** Columns of the lattice; a strip's last is the next one's first. */
  private record RowRange(int first, int last) {
    int width() {
      return last - first + 1;
    }
  }

  VtkFiles(ValueSpool field, OutputGrid lattice) {
    this.field = field;
    this.lattice = lattice;
    parts = field.isComplex() ? 2 : 1;
    nz = Math.max(1, lattice.nz());
    int step = Math.max(1, field.capacity() / lattice.ny() / nz);
    for (int first = 0; first < lattice.nx() - 1; first += step) {
      strips.add(new RowRange(first, Math.min(first + step, lattice.nx() - 1)));
    }
  }

  void write(ResultFolder folder) throws IOException {
    try (OutputStream collection = folder.create(COLLECTION)) {
      begin(collection, "Collection");
      line(collection, "<Collection>");
      for (int caseNumber = 0; caseNumber < field.cases(); caseNumber++) {
        String name = String.format(Locale.ROOT, "%s/case_%04d.vti", IMAGES, caseNumber);
        line(collection, "<DataSet timestep=\"" + caseNumber + "\" file=\"" + name + "\"/>");
        try (OutputStream image = folder.create(name)) {
          describeImage(image);
          appendValues(image, caseNumber);
        }
      }
      line(collection, "</Collection>\n</VTKFile>");
    }
  }

  private void describeImage(OutputStream image) throws IOException {
    Rectangle bounds = lattice.bounds();
    begin(image, "ImageData");
    line(
        image,
        "<ImageData WholeExtent=\"%s\" Origin=\"%s %s %s\" Spacing=\"%s %s %s\">"
            .formatted(
                extent(new RowRange(0, lattice.nx() - 1)),
                bounds.xMin(),
                bounds.yMin(),
                nz == 1 ? "0" : lattice.z(0),
                bounds.length(0) / (lattice.nx() - 1),
                bounds.length(1) / (lattice.ny() - 1),
                nz == 1 ? "1" : (lattice.z(nz - 1) - lattice.z(0)) / (nz - 1)));
    long offset = 0;
    for (RowRange strip : strips) {
      line(image, "<Piece Extent=\"" + extent(strip) + "\">\n<PointData Scalars=\"re\">");
      for (int component = 0; component < field.components(); component++) {
        for (int part = 0; part < parts; part++) {
          line(
              image,
              "<DataArray type=\"Float64\" Name=\"%s\" format=\"appended\" offset=\"%s\"/>"
                  .formatted(ValueSpool.COLUMNS.get(2 * component + part), offset));
          offset += Long.BYTES + (long) Double.BYTES * strip.width() * lattice.ny() * nz;
        }
      }
      line(image, "</PointData>\n</Piece>");
    }
    line(image, "</ImageData>");
  }

  private void appendValues(OutputStream image, int caseNumber) throws IOException {
    int ny = lattice.ny();
    line(image, "<AppendedData encoding=\"raw\">");
    image.write('_');
    for (RowRange strip : strips) {
      int count = strip.width() * ny * nz;
      for (int component = 0; component < field.components(); component++) {
        double[] values = field.read(caseNumber, component, (long) strip.first * ny * nz, count);
        for (int part = 0; part < parts; part++) {
          byte[] bytes = new byte[Long.BYTES + count * Double.BYTES];
          ByteBuffer array = ValueSpool.littleEndian(bytes).putLong((long) count * Double.BYTES);
          for (int line = 0; line < ny * nz; line++) {
            for (int i = 0; i < strip.width(); i++) {
              array.putDouble(values[2 * ((i * ny + line % ny) * nz + line / ny) + part]);
            }
          }
          image.write(bytes);
        }
      }
    }
    line(image, "\n</AppendedData>\n</VTKFile>");
  }

  private String extent(RowRange strip) {
    return strip.first + " " + strip.last + " 0 " + (lattice.ny() - 1) + " 0 " + (nz - 1);
  }

  private static void begin(OutputStream file, String type) throws IOException {
    line(file, "<?xml version=\"1.0\"?>");
    line(
        file,
        "<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">"
            .formatted(type));
  }

  private static void line(OutputStream file, String text) throws IOException {
    file.write((text + "\n").getBytes(StandardCharsets.US_ASCII));
  }
}
