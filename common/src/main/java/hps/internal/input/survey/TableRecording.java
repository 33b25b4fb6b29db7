package hps.internal.input.survey;

import hps.internal.input.survey.GatherAssembler.Datum;
import java.util.List;
import java.util.stream.IntStream;

/** Data in a table with the columns of {@code points.csv}. */
record TableRecording(SurveyFile file) implements Recording {
  private static final List<String> REQUIRED = List.of("case", "re", "im");

  @Override
  public GatherAssembler read(SurveyCases cases) {
    boolean counted = SolveReport.confirms(file, cases);
    CaseTable table = new CaseTable(file, cases, REQUIRED, List.of("weight"));
    GatherAssembler gathers = new GatherAssembler(cases, file.origin(), 0);
    for (int row = 0; row < table.rows(); row++) {
      gathers.add(
          table.caseOf(row),
          table.position(row),
          new Datum(
              table.get("re", row),
              table.get("im", row),
              table.has("weight") ? table.get("weight", row) : 1),
          table.place(row));
    }
    int last = IntStream.range(0, cases.count()).filter(gathers::has).max().orElse(-1);
    if (last < cases.count() - 1 && !counted) {
      throw file.refuse(
          "ends with case %s, but the problem has %s, numbered from 0. Make the sweep and the sources those of the data. If the last case has no data, give it one row with empty values."
              .formatted(last, cases.describe()));
    }
    return gathers;
  }
}
