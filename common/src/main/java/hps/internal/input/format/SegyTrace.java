package hps.internal.input.format;

/**
 * A trace of a SEG-Y file, with its header's scalars applied.
 *
 * @param number in its file, from 1
 * @param dead by its flag, or since its samples are all zero or not all finite
 * @param angular whether the positions are in degrees or seconds of arc
 * @param rounding half the step in which the header gives positions
 * @param start the time of the first sample, in seconds as is the interval
 */
@SuppressWarnings("ArrayRecordComponent") // Carries data; never compared.
public record SegyTrace(
    int number,
    boolean dead,
    Station source,
    Station receiver,
    boolean angular,
    double rounding,
    double start,
    double interval,
    double[] samples) {
  /** A position by the header's X and Y, and the depth below the datum. */
  public record Station(double x, double y, double depth) {}
}
