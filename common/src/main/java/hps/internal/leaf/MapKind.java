package hps.internal.leaf;

/**
 * What goes into a box on its open edges, and what comes out. F is the outward flux per unit of the
 * edge's reference coordinate, so that a map's entries have one size at every level of refinement.
 */
public enum MapKind {
  /** In: u. Out: F times the Gauss weights, which makes a self-adjoint operator's map symmetric. */
  DTN,

  /** In: F - i tau u. Out: F + i tau u. This map exists at every wavenumber. */
  ITI
}
