package hps.internal.discretization.leaf;

import hps.internal.discretization.mesh.Bisection;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import java.util.ArrayList;
import java.util.List;

/** The leaves of a mesh in the plane, as the elimination takes them. A face is an edge. */
public record MeshLeaves(Discretization discretization, DomainPartition partition)
    implements PartitionedLeaves {

  public static MeshLeaves of(Discretization discretization, int depth) {
    return new MeshLeaves(discretization, DomainPartition.of(discretization.mesh(), depth));
  }

  /** The same list, of leaves that came from a mesh. */
  @SuppressWarnings("unchecked")
  public static List<Cell> cells(List<? extends LeafId> leaves) {
    return (List<Cell>) leaves;
  }

  @Override
  public MeshLeaves with(Operator other) {
    return new MeshLeaves(discretization.with(other), partition);
  }

  @Override
  public int subtreeOf(LeafId leaf) {
    return partition.regionOf((Cell) leaf);
  }

  @Override
  public boolean isDividedAs(PartitionedLeaves other) {
    return other instanceof MeshLeaves same && same.partition.equals(partition);
  }

  @Override
  public LeafSides sides(LeafId leaf) {
    return new LeafBoundary(discretization, (Cell) leaf);
  }

  @Override
  public List<Cell> inSubtree(int index) {
    return discretization.mesh().leavesIn(partition.regions().get(index));
  }

  @Override
  public int split(List<LeafId> leaves) {
    return Bisection.split(cells(leaves));
  }

  @Override
  public List<FaceId> faces(LeafId leaf) {
    List<FaceId> edges = new ArrayList<>(4);
    for (RectangleSide side : RectangleSide.ALL) {
      discretization.across((Cell) leaf, side).contacts().forEach(other -> edges.add(other.edge()));
    }
    return edges;
  }

  @Override
  public LeafRecipe recipe(LeafId leaf) {
    LeafBuild build = new LeafBuild(discretization, (Cell) leaf);
    return new LeafRecipe(build.likeness(), build::run);
  }

  @Override
  public LeafOperators operatorsForOnePass(LeafId leaf) {
    return new LeafBuild(discretization, (Cell) leaf).forOnePass();
  }

  @Override
  public LeafCodec codec() {
    return new MeshLeafCodec();
  }

  @Override
  public List<Cell> inDomain(int index) {
    return inSubtree(index).stream()
        .filter(leaf -> discretization.mesh().isInDomain(leaf))
        .toList();
  }
}
