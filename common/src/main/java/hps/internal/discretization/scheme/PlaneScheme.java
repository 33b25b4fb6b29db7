package hps.internal.discretization.scheme;

import hps.internal.discretization.adjoint.MeshSurvey;
import hps.internal.discretization.adjoint.NearProblem;
import hps.internal.discretization.adjoint.SurveyLeaves;
import hps.internal.discretization.cost.MeshTreeModel;
import hps.internal.discretization.cost.WaveResolution;
import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.MeshAdvice;
import hps.internal.discretization.estimate.MeshCases;
import hps.internal.discretization.estimate.ModeNorms;
import hps.internal.discretization.estimate.SubtreeCases;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.MeshGeometry;
import hps.internal.discretization.field.SolutionEvaluator;
import hps.internal.discretization.field.SourceWarnings;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.ScattererCheck;
import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.input.model.Forcing;
import hps.internal.numerics.dense.Matrix;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The scheme of a mesh in the plane. */
record PlaneScheme(Discretization d) implements Scheme {
  @Override
  public LeafGeometry geometry() {
    return new MeshGeometry(d);
  }

  /** The reader has refused all that the plane cannot solve. */
  @Override
  public void requireSolvable(List<LoadCase> cases) {}

  @Override
  public boolean isMute(LoadCase.PointSource source) {
    return SourceWarnings.isMute(d, source);
  }

  @Override
  public List<String> warnings(Forcing forcing) {
    return ScattererCheck.warnings(d, forcing);
  }

  @Override
  public @Nullable List<Cell> onlyDriven(List<LoadCase> cases) {
    return LoadAssembler.onlyDriven(d, cases);
  }

  @Override
  public SubtreeCases cases(
      List<? extends LeafId> leaves, List<LoadCase> cases, Map<LeafId, Matrix> tabulated) {
    return new MeshCases(new LoadAssembler(d, MeshLeaves.cells(leaves), cases, tabulated));
  }

  @Override
  public SubtreeFunction function(
      List<? extends LeafId> leaves, List<LoadCase> cases, IntFunction<Matrix> nodal) {
    return new SolutionEvaluator(
        new LoadAssembler(d, MeshLeaves.cells(leaves), cases, Map.of()), nodal);
  }

  @Override
  public SurveyLeaves survey(List<? extends LeafId> leaves, List<LoadCase> cases) {
    return new MeshSurvey(d, MeshLeaves.cells(leaves), cases);
  }

  @Override
  public void requireComparable(List<LoadCase> cases, NearProblem near) {}

  @Override
  public ErrorNorms norms(List<LoadCase> cases, SubtreeSolution field) {
    return ErrorNorms.of(new LoadAssembler(d, field.cells(), cases, Map.of()), field);
  }

  @Override
  public ModeNorms modeNorms(SubtreeSolution field) {
    return ModeNorms.of(d, field);
  }

  @Override
  public MeanPin pin() {
    return new LeafBoundary(d, d.pinnedLeaf()).pin();
  }

  @Override
  public String advice(
      List<LoadCase> cases, MeshAdvice.Estimates estimates, @Nullable PoorLeaves poor) {
    return poor == null
        ? MeshAdvice.onConditioning(estimates.overall())
        : MeshAdvice.onPoorEstimate(d, cases, estimates, (Cell) poor.worst(), poor.alike());
  }

  @Override
  public TreeModel model(int samples, TreeModel.MergeModel merges) {
    return new MeshTreeModel(d, samples, merges);
  }

  @Override
  public double leafWork() {
    return Math.pow(d.order() / 20.0, 3);
  }

  @Override
  public DoubleSummaryStatistics pointsPerWavelength() {
    return WaveResolution.pointsPerWavelength(d);
  }
}
