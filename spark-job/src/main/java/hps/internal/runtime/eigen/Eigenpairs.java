package hps.internal.runtime.eigen;

import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.field.DistributedField;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;

/**
 * The answer to an eigenproblem, by rising real part. The caller closes the operator and releases
 * the modes.
 *
 * @param operator the shifted one, on the last mesh
 * @param errors estimated and relative; NaN without an estimate
 */
@SuppressWarnings("ArrayRecordComponent")
public record Eigenpairs(
    FactoredOperator operator,
    List<Complex> values,
    double[] errors,
    DistributedField modes,
    List<String> warnings,
    double buildSeconds) {}
