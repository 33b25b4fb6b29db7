package hps.internal.input.survey;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.FormulaSyntax;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Variable;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The weights of traces as a formula of the receiver's x and y and of the source's position.
 *
 * @param names the other names that it mentions
 */
public record WeightFormula(String text, Map<String, Formula> names, KeyLocation origin)
    implements Serializable {
  /** The names that depend on the source. */
  public static final List<String> OF_SOURCE = List.of("source_x", "source_y", "offset");

  private static final Formula OFFSET = Formula.parse("hypot(x, y)");

  /** Refuses a formula that no survey could use. */
  public WeightFormula checked() {
    Map<String, Formula> all = new HashMap<>(names);
    OF_SOURCE.forEach(name -> all.put(name, OFFSET));
    Formula formula = Formula.parse(text, all, origin);
    if (formula.isComplex()) {
      throw origin.refuse("'" + formula + "' is complex; give a real weight, or take abs(...)");
    }
    if (Stream.of(Variable.NX, Variable.NY, Variable.S, Variable.T).anyMatch(formula::uses)) {
      throw origin.refuse(
          "a weight cannot use nx, ny, s or t; write it in x, y, offset, source_x and source_y");
    }
    return this;
  }

  /** At a case's receivers; the source is null if the case has none, or several. */
  double[] at(PointList receivers, @Nullable Vec source) {
    Map<String, Formula> all = new HashMap<>(names);
    if (source != null) {
      all.put("source_x", Formula.constant(source.x(), 0));
      all.put("source_y", Formula.constant(source.y(), 0));
      all.put("offset", Formula.parse("hypot(x - source_x, y - source_y)", all, origin));
    } else if (FormulaSyntax.names(text, origin).stream().anyMatch(OF_SOURCE::contains)) {
      throw origin.refuse(
          "offset, source_x and source_y need one source in each case; weight by x and y alone");
    }
    double[] weights =
        Formula.parse(text, all, origin)
            .at(SamplePoints.scattered(receivers.x(), receivers.y()))
            .re();
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] < 0) {
        throw origin.refuse(
            "the weight is %s at the receiver %s; give one that is not negative"
                .formatted(
                    Formula.show(weights[k]),
                    SurveyCases.show(new Vec(receivers.x()[k], receivers.y()[k]))));
      }
    }
    return weights;
  }
}
