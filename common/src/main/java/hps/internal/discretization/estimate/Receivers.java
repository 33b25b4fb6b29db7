package hps.internal.discretization.estimate;

import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.MeshGeometry;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.mesh.Cell;
import hps.internal.input.shape.PointList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The points of a subtree's leaves at which some cases' results are wanted. */
final class Receivers {
  private final Map<Cell, List<LeafProbe>> byLeaf;

  /**
   * Cases that are solved together nearly always share their points, so those of the first count
   * for all.
   */
  Receivers(LoadAssembler loads) {
    PointList points =
        loads.cases().isEmpty() ? PointList.EMPTY : loads.cases().get(0).forcing().receivers();
    byLeaf =
        new MeshGeometry(loads.discretization())
            .locate(points, k -> k).stream()
                .filter(probe -> probe.cell() != null)
                .collect(Collectors.groupingBy(LeafProbe::cell));
  }

  List<LeafProbe> in(Cell leaf) {
    return byLeaf.getOrDefault(leaf, List.of());
  }
}
