package hps.internal.discretization.scheme;

import hps.internal.discretization.adjoint.NearProblem;
import hps.internal.discretization.adjoint.SurveyLeaves;
import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.MeshAdvice;
import hps.internal.discretization.estimate.ModeNorms;
import hps.internal.discretization.estimate.SubtreeCases;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.load.SourceRefinement;
import hps.internal.discretization.space.SpaceDiscretization;
import hps.internal.discretization.space.SpaceMesher;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the runtime asks of a discretization beyond its build: to pose cases on it, and to read and
 * judge their solutions.
 */
public sealed interface Scheme permits PlaneScheme, SpaceScheme {
  /**
   * The leaf in which the largest error arises, and how many have a tenth of that error or more.
   */
  record PoorLeaves(LeafId worst, long alike) {}

  static Scheme of(DiscreteOperator d) {
    return d instanceof Discretization plane
        ? new PlaneScheme(plane)
        : new SpaceScheme((SpaceDiscretization) d);
  }

  static Scheme of(PartitionedLeaves leaves) {
    return of(leaves.discretization());
  }

  /** With DtN maps, on a mesh that suits some cases. */
  static DiscreteOperator discretize(Operator operator, List<LoadCase> cases) {
    List<Formula> loads = LoadCases.loads(cases);
    return operator.domain().dimension() == 2
        ? SourceRefinement.refine(Discretization.of(operator, loads), cases)
        : SpaceMesher.discretize(operator, loads);
  }

  LeafGeometry geometry();

  /** Refuses cases that it cannot solve. */
  void requireSolvable(List<LoadCase> cases);

  /** Whether a source lies on a side whose condition is about the value alone. */
  boolean isMute(LoadCase.PointSource source);

  /** About data that are likely not what the user meant. */
  List<String> warnings(Forcing forcing);

  /** The leaves near the cases' point sources, or null if other leaves have data too. */
  @Nullable List<? extends LeafId> onlyDriven(List<LoadCase> cases);

  /**
   * Poses cases on a subtree's leaves.
   *
   * @param tabulated nothing, or a further load at the Gauss nodes of each leaf of the domain
   */
  SubtreeCases cases(
      List<? extends LeafId> leaves, List<LoadCase> cases, Map<LeafId, Matrix> tabulated);

  /** The whole field of some cases, or of none, from the nodal columns for each index of a leaf. */
  SubtreeFunction function(
      List<? extends LeafId> leaves, List<LoadCase> cases, IntFunction<Matrix> nodal);

  /** Poses cases on a subtree's leaves for their derivatives. */
  SurveyLeaves survey(List<? extends LeafId> leaves, List<LoadCase> cases);

  /** Refuses a near problem whose leaves cannot be differenced with those of these cases. */
  void requireComparable(List<LoadCase> cases, NearProblem near);

  ErrorNorms norms(List<LoadCase> cases, SubtreeSolution field);

  ModeNorms modeNorms(SubtreeSolution field);

  /** Of an operator that has a {@link DiscreteOperator#pinnedLeaf}. */
  MeanPin pin();

  /**
   * What to do about a poor estimate.
   *
   * @param poor null if every leaf of the domain resolves the solution
   */
  String advice(List<LoadCase> cases, MeshAdvice.Estimates estimates, @Nullable PoorLeaves poor);

  /** For the planner, from a look at the medium on about so many leaves. */
  TreeModel model(int samples, TreeModel.MergeModel merges);

  /** The work of a solve on one leaf, against that on a plane one of order 20. */
  double leafWork();

  /** Empty if nothing oscillates. */
  DoubleSummaryStatistics pointsPerWavelength();
}
