package hps.internal.serve;

import hps.internal.reader.Document;
import hps.problem.Internals;
import hps.problem.Problem;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;

/** A problem to build: as it was sent, parsed and checked. */
record Order(String text, Document document, Problem problem, Forecast forecast) {

  static Order read(String text, Root root, JavaSparkContext spark) {
    Document document = Document.parse(text, "problem", null);
    Problem problem = Internals.problem(document, root, Map.of());
    return new Order(text, document, problem, Forecast.of(spark, problem));
  }
}
