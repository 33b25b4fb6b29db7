package hps.internal.input.survey;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.FormulaSyntax;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Variable;
import hps.internal.input.shape.PointList;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The weights of traces as a formula of the positions of the receiver and of the source.
 *
 * @param names the other names that it mentions
 */
public record WeightFormula(
    String text, Map<String, Formula> names, int dimension, KeyLocation origin)
    implements Serializable {
  /** The names that depend on the source. */
  public static List<String> ofSource(int dimension) {
    return Stream.concat(
            SurveyPoint.AXES.stream().limit(dimension).map(axis -> "source_" + axis),
            Stream.of("offset"))
        .toList();
  }

  private static final Formula OFFSET = Formula.parse("hypot(x, y)");

  /** Refuses a formula that no survey could use. */
  public WeightFormula checked() {
    Map<String, Formula> all = new HashMap<>(names);
    ofSource(dimension).forEach(name -> all.put(name, OFFSET));
    Formula formula = Formula.parse(text, all, origin);
    if (formula.isComplex()) {
      throw origin.refuse("'" + formula + "' is complex; give a real weight, or take abs(...)");
    }
    if (Stream.of(Variable.NX, Variable.NY, Variable.NZ, Variable.S, Variable.T)
        .anyMatch(formula::uses)) {
      throw origin.refuse(
          "a weight cannot use nx, ny, s or t; write it in x, y, offset, source_x and source_y");
    }
    return this;
  }

  /** At a case's receivers; the source is null if the case has none, or several. */
  double[] at(PointList receivers, @Nullable SurveyPoint source) {
    Map<String, Formula> all = new HashMap<>(names);
    if (source != null) {
      for (int axis = 0; axis < dimension; axis++) {
        all.put(ofSource(dimension).get(axis), Formula.constant(source.along(axis), 0));
      }
      String flat = "hypot(x - source_x, y - source_y)";
      all.put(
          "offset",
          dimension == 2
              ? Formula.parse(flat, all, origin)
              : Formula.parse("hypot(" + flat + ", z - source_z)", withZ(all), origin));
    } else if (FormulaSyntax.names(text, origin).stream().anyMatch(ofSource(dimension)::contains)) {
      throw origin.refuse(
          "offset, source_x and source_y need one source in each case; weight by x and y alone");
    }
    double[] weights = Formula.parse(text, all, origin).at(SamplePoints.of(receivers)).re();
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] < 0) {
        throw origin.refuse(
            "the weight is %s at the receiver %s; give one that is not negative"
                .formatted(Formula.show(weights[k]), SurveyPoint.of(receivers, k)));
      }
    }
    return weights;
  }

  private static Map<String, Formula> withZ(Map<String, Formula> names) {
    Map<String, Formula> all = new HashMap<>(names);
    all.put("z", Formula.of(Variable.Z));
    return all;
  }
}
