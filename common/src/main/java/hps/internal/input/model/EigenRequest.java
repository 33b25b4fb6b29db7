package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import org.apache.commons.numbers.complex.Complex;

/** The {@code eigen} section: so many eigenvalues of A u = lambda w u, nearest a number. */
public record EigenRequest(int count, Complex near, Formula weight) {}
