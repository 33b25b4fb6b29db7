package hps.internal.runtime.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Study;
import hps.internal.numerics.dense.Matrix;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Gathers a run's integrals and far fields, and writes them in the order of the cases. */
public final class DerivedTables {
  private static final String INTEGRALS = "integrals.csv";
  private static final String FAR_FIELD = "far_field.csv";

  /** The share of the driver's memory that the values may fill. */
  private static final double MEMORY_SHARE = 0.25;

  private final List<String> names;
  private final double[] angles;
  private final Matrix integrals;
  private final Matrix farField;

  /** Refuses more values than the driver can hold. */
  public DerivedTables(Study study) {
    OutputRequest output = study.output();
    names = output.integralNames();
    angles = output.farFieldAngles();
    double values = (double) study.cases() * (names.size() + angles.length);
    double most = Math.min(1e9, MEMORY_SHARE * (double) Runtime.getRuntime().maxMemory() / 16);
    if (values > most) {
      throw study
          .variants()
          .get(0)
          .operator()
          .refuse(
              angles.length > names.size() ? "output.far_field" : "output.integrals",
              String.format(
                  Locale.ROOT,
                  "the cases have %,.0f such values, and the driver can hold %,.0f; ask for fewer, or raise spark.driver.memory",
                  values,
                  most));
    }
    integrals = Matrix.zeros(names.size(), study.cases(), true);
    farField = Matrix.zeros(angles.length, study.cases(), true);
  }

  /** Gives a part one integral of all its cases, as a row. */
  public static void putIntegral(ResultPart part, String name, Matrix values) {
    part.tables().put(INTEGRALS + name, values);
  }

  /** Gives a part of so many cases the far fields of a block of them, a column each. */
  public static void putFarField(ResultPart part, int cases, int firstCase, Matrix values) {
    part.tables()
        .computeIfAbsent(FAR_FIELD, name -> Matrix.zeros(values.rows(), cases, true))
        .add(0, firstCase, values);
  }

  /** Takes the tables of a part, whose cases have these numbers. */
  public void add(List<Integer> cases, Map<String, Matrix> tables) {
    for (int row = 0; row < names.size(); row++) {
      add(integrals, row, cases, tables.get(INTEGRALS + names.get(row)));
    }
    if (angles.length > 0) {
      add(farField, 0, cases, tables.get(FAR_FIELD));
    }
  }

  private static void add(Matrix table, int row, List<Integer> cases, Matrix values) {
    for (int k = 0; k < cases.size(); k++) {
      table.add(row, cases.get(k), values.columnRange(k, k + 1));
    }
  }

  public void write(ResultWriter results) throws IOException {
    write(
        results, INTEGRALS, "name", names.stream().map(DerivedTables::quoted).toList(), integrals);
    List<String> shown = Arrays.stream(angles).mapToObj(DerivedTables::digits).toList();
    write(results, FAR_FIELD, "angle", shown, farField);
  }

  private static void write(
      ResultWriter results, String file, String heading, List<String> keys, Matrix values)
      throws IOException {
    if (keys.isEmpty()) {
      return;
    }
    try (Writer text =
        new BufferedWriter(new OutputStreamWriter(results.create(file), StandardCharsets.UTF_8))) {
      text.write("case," + heading + ",re,im\n");
      for (int k = 0; k < values.size(); k++) {
        text.write(k / keys.size() + "," + keys.get(k % keys.size()));
        text.write("," + digits(values.re(k)) + "," + digits(values.im(k)) + "\n");
      }
    }
  }

  private static String digits(double value) {
    return NumberOutput.toString(value, true);
  }

  private static String quoted(String name) {
    return name.matches("[^,\"\\r\\n]*") ? name : '"' + name.replace("\"", "\"\"") + '"';
  }
}
