package hps.internal.input.formula;

import org.jspecify.annotations.Nullable;

/** Values at some sites; {@code im} is null when they are real. */
@SuppressWarnings("ArrayRecordComponent") // Carries results; never compared.
public record SampleValues(double[] re, double @Nullable [] im) {}
