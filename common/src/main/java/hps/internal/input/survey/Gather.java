package hps.internal.input.survey;

import java.io.Serializable;

/**
 * The live traces of one case, by ascending receiver. Their misfit is half the sum of weight times
 * |u - d|^2. The arrays are shared and never written to.
 *
 * @param receivers indices into the survey's points, each at most once
 * @param weights positive; a trace of weight 0 is left out
 */
@SuppressWarnings("ArrayRecordComponent") // Carries data; never compared.
public record Gather(int[] receivers, double[] real, double[] imaginary, double[] weights)
    implements Serializable {}
