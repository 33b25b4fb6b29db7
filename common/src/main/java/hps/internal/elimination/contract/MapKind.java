package hps.internal.elimination.contract;

import java.util.Locale;

/** What goes into a box on its open faces, and what comes out. F is the outward flux. */
public enum MapKind {
  /** In: u. Out: F, weighted so that a self-adjoint operator's map is symmetric. */
  DTN,
  /** In: F - i tau u. Out: F + i tau u. This map exists at every wavenumber. */
  ITI;

  /** Its name in problem files, reports and stores. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
