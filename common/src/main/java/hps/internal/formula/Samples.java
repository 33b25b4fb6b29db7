package hps.internal.formula;

import org.jspecify.annotations.Nullable;

/** Values at some sites; {@code im} is null when they are real. */
@SuppressWarnings("ArrayRecordComponent") // Carries results; never compared.
public record Samples(double[] re, double @Nullable [] im) {}
