package hps.internal.input.survey;

import java.io.Serializable;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * What data are checked against and weighted with, for one combination of swept values.
 *
 * @param frequency of a Helmholtz equation that is given with one; otherwise null
 */
public record SurveyVariant(
    Map<String, Complex> swept, @Nullable Complex frequency, @Nullable WeightFormula weights)
    implements Serializable {}
