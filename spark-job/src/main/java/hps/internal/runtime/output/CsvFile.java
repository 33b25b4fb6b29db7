package hps.internal.runtime.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import hps.internal.input.shape.PointList;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** The values at the listed points as a table, by case and then in the order asked. */
final class CsvFile {
  private CsvFile() {}

  static void write(ValueSpool field, PointList points, OutputStream file) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(file, StandardCharsets.US_ASCII));
    int components = field.components();
    text.write(
        (points.dimension() == 2 ? "case,x,y," : "case,x,y,z,")
            + String.join(",", ValueSpool.COLUMNS.subList(0, 2 * components))
            + "\n");
    int step = field.capacity() / components;
    double[][] values = new double[components][];
    for (int caseNumber = 0; caseNumber < field.cases(); caseNumber++) {
      for (int first = 0; first < points.size(); first += step) {
        int count = Math.min(step, points.size() - first);
        for (int component = 0; component < components; component++) {
          values[component] = field.read(caseNumber, component, first, count);
        }
        for (int n = 0; n < count; n++) {
          text.write(Integer.toString(caseNumber));
          write(text, points.position(first + n));
          for (double[] component : values) {
            write(text, component[2 * n], component[2 * n + 1]);
          }
          text.write('\n');
        }
      }
    }
    text.flush();
  }

  /** Jackson gives the shortest digits that parse to the same double, faster than Java 17. */
  private static void write(Writer text, double... numbers) throws IOException {
    for (double number : numbers) {
      text.append(',').append(NumberOutput.toString(number, true));
    }
  }
}
