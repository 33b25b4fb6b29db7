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
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.space.Brick;
import hps.internal.discretization.space.BrickCases;
import hps.internal.discretization.space.BrickField;
import hps.internal.discretization.space.BrickGeometry;
import hps.internal.discretization.space.BrickNorms;
import hps.internal.discretization.space.BrickSurvey;
import hps.internal.discretization.space.BrickTreeModel;
import hps.internal.discretization.space.SpaceCaseChecks;
import hps.internal.discretization.space.SpaceDiscretization;
import hps.internal.discretization.space.SpaceMesher;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.input.model.Forcing;
import hps.internal.numerics.dense.Matrix;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The scheme of a lattice in space. */
record SpaceScheme(SpaceDiscretization d) implements Scheme {
  /** The {@link #leafWork} at order 10. */
  private static final double BRICK_WORK = 10;

  @Override
  public LeafGeometry geometry() {
    return new BrickGeometry(d);
  }

  @Override
  public void requireSolvable(List<LoadCase> cases) {
    SpaceCaseChecks.requireSolvable(d, cases);
  }

  @Override
  public boolean isMute(LoadCase.PointSource source) {
    return SpaceCaseChecks.isMute(d, source);
  }

  @Override
  public List<String> warnings(Forcing forcing) {
    return SpaceCaseChecks.onScatterers(d.operator(), forcing);
  }

  @Override
  public @Nullable List<Brick> onlyDriven(List<LoadCase> cases) {
    return BrickCases.onlyDriven(d, cases);
  }

  @Override
  public SubtreeCases cases(
      List<? extends LeafId> leaves, List<LoadCase> cases, Map<LeafId, Matrix> tabulated) {
    return new BrickCases(d, leaves, cases, tabulated);
  }

  @Override
  public SubtreeFunction function(
      List<? extends LeafId> leaves, List<LoadCase> cases, IntFunction<Matrix> nodal) {
    return BrickField.of(d, leaves, cases, nodal);
  }

  @Override
  public SurveyLeaves survey(List<? extends LeafId> leaves, List<LoadCase> cases) {
    return new BrickSurvey(d, leaves, cases);
  }

  @Override
  public void requireComparable(List<LoadCase> cases, NearProblem near) {
    BrickSurvey.requireComparable(d, cases, near);
  }

  @Override
  public ErrorNorms norms(List<LoadCase> cases, SubtreeSolution field) {
    return BrickNorms.errors(d, cases, field);
  }

  @Override
  public ModeNorms modeNorms(SubtreeSolution field) {
    return BrickNorms.ofMode(d, field);
  }

  @Override
  public MeanPin pin() {
    return d.pin(d.pinnedLeaf());
  }

  @Override
  public String advice(
      List<LoadCase> cases, MeshAdvice.Estimates estimates, @Nullable PoorLeaves poor) {
    if (poor == null && !d.hasLayers()) {
      return MeshAdvice.onConditioning(estimates.overall());
    }
    return estimates
        + ": use more leaves or a higher order"
        + (d.hasLayers() ? ". Only the order makes an absorbing side better" : "");
  }

  @Override
  public TreeModel model(int samples, TreeModel.MergeModel merges) {
    return new BrickTreeModel(d, merges);
  }

  @Override
  public double leafWork() {
    return BRICK_WORK * Math.pow(d.order() / 10.0, 3);
  }

  @Override
  public DoubleSummaryStatistics pointsPerWavelength() {
    return SpaceMesher.pointsPerWavelength(d);
  }
}
