package hps.internal.discretization.estimate;

import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafOperators;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/** The cases of a subtree in the plane. */
public final class MeshCases implements SubtreeCases {
  private final LoadAssembler loads;
  private final ResidualEstimator meter;

  public MeshCases(LoadAssembler loads) {
    this.loads = loads;
    meter = new ResidualEstimator(loads);
  }

  @Override
  public List<Cell> leaves() {
    return loads.cells();
  }

  @Override
  public int count() {
    return loads.cases().size();
  }

  @Override
  public BitSet loaded() {
    return loads.loaded();
  }

  @Override
  public PosedLeaf on(int index, Supplier<LeafOperators> operators) {
    var leaf = new LeafSolver(loads.discretization(), loads.cells().get(index), operators);
    return new PosedLeaf(
        leaf, () -> loads.on(index, leaf.boundary()), piece -> meter.measured(index, leaf, piece));
  }
}
