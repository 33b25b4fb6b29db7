package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.model.EigenRequest;
import hps.internal.input.model.Operator;
import org.apache.commons.numbers.complex.Complex;

/** The {@code eigen} section. */
final class EigenReader {
  /** The dense problems on the driver grow as the cube of the count. */
  private static final int MOST_EIGENVALUES = 1000;

  private EigenReader() {}

  /** At the scope's present values. */
  static EigenRequest read(
      DocumentKey root, Operator operator, NameScope scope, InputWarnings warnings) {
    DocumentKey entry = root.get("eigen").allow("count", "near", "weight");
    int count =
        scope.whole(
            entry.get("count").require("give the number of eigenvalues, such as 6"),
            1,
            MOST_EIGENVALUES);
    Formula weight = Formula.ONE;
    if (entry.has("weight")) {
      DomainSamples survey = new DomainSamples(operator.domain());
      weight = new FunctionReader(scope, survey, warnings).inside(entry.get("weight"));
      ShapeChecks.requireInDomain(operator, weight, root.get("shapes"), scope, survey);
      if (weight.isZero()) {
        throw entry
            .get("weight")
            .refuse("with a weight of zero there are no eigenvalues; give another");
      }
    }
    return new EigenRequest(
        count, entry.has("near") ? scope.complex(entry.get("near")) : Complex.ZERO, weight);
  }
}
