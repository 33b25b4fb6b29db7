package hps.problem;

/**
 * A side of the domain. A mapped domain has the sides in s and t, any other those in x and y, and a
 * box also in z.
 */
public enum Side {
  /** Every side that has no condition of its own, those of removed rectangles included. */
  ALL,
  /** Where x is least. */
  XMIN,
  /** Where x is greatest. */
  XMAX,
  /** Where y is least. */
  YMIN,
  /** Where y is greatest. */
  YMAX,
  /** Where s is least. */
  SMIN,
  /** Where s is greatest. */
  SMAX,
  /** Where t is least. */
  TMIN,
  /** Where t is greatest. */
  TMAX,
  /** Where z is least. */
  ZMIN,
  /** Where z is greatest. */
  ZMAX
}
