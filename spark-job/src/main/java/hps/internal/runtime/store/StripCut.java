package hps.internal.runtime.store;

import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.merge.Coupling;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.tile.Tiling;
import java.io.Serializable;
import java.util.List;

/**
 * How format versions 1 and 2 cut a tiled merge: into panels of whole columns, which were dealt to
 * strips. Widths count faces.
 */
public record StripCut(int innerWidth, int outerWidth, int strips) implements Serializable {

  /** Those of one depth, from a list by depth and then by box. */
  static List<StripCut> atDepth(List<StripCut> all, int depth) {
    return all.isEmpty() ? all : all.subList((1 << depth) - 1, (2 << depth) - 1);
  }

  /**
   * The tiling of a depth whose strips must be built again. No manifest records it, so this rule is
   * part of the format.
   */
  static Tiling tiling(List<StripCut> cuts, List<SharedFaces> merges, MapKind kind) {
    int steps = 1;
    int outerPanels = 1;
    int columns = 1;
    for (int box = 0; box < cuts.size(); box++) {
      StripCut cut = cuts.get(box);
      steps =
          Math.max(
              steps,
              (merges.get(box).a().shared().length * Coupling.unknownsPerFace(kind)
                      + cut.innerWidth
                      - 1)
                  / cut.innerWidth);
      outerPanels =
          Math.max(
              outerPanels, (merges.get(box).outerFaces() + cut.outerWidth - 1) / cut.outerWidth);
      columns = Math.max(columns, cut.strips);
    }
    return new Tiling(steps, outerPanels, 1, columns);
  }
}
