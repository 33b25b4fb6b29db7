package hps.internal.discretization.adjoint;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;

/** Some rows of the readings of a {@link SurveyBlock}, with a column for each case. */
@SuppressWarnings("ArrayRecordComponent")
public record Readings(int[] rows, Matrix values) implements Serializable {}
