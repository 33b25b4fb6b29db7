package hps.internal.elimination.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.discretization.mesh.Region;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.Merge;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.input.reader.Studies;
import hps.internal.runtime.cost.BuildPlanning;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BuildCostTest {
  private static final Resources AMPLE = new Resources(2, 1L << 30, 1L << 34, 1L << 36, 4);
  private static final String WAVES = "equation: {helmholtz: {wavenumber: 9 + x*y}}";
  private static final String MESH = "mesh: {leaves: [13, 7], order: 8}";

  static List<List<String>> problems() {
    return List.of(
        List.of(MESH),
        List.of(MESH, WAVES),
        List.of(MESH, WAVES, "boundary: {all: absorbing, ymin: {neumann: 0}}"),
        List.of(MESH, WAVES, "boundary: {all: {robin: {a: 9*i, b: 1, value: 0}}}"),
        List.of(MESH, WAVES, "boundary: {all: periodic}"),
        List.of(MESH, "equation: {c11: 2 + x, c22: 1, c: i*y}"),
        List.of(MESH, "equation: {c11: 1, c22: 1, c1: 3}"),
        List.of("mesh: {leaves: [16, 8], order: 8}", "equation: {diffusion: 'if(x < 0.5, 1, 9)'}"),
        List.of(
            "mesh: {leaves: [24, 12], order: 8}",
            "equation: {c11: 1, c22: 1, c: 'if(hypot(x - 1, y) < 0.7, 1, 90)'}"),
        List.of(
            "mesh: {leaves: [16, 8], order: 8}",
            "domain: {x: [0, 2], y: [0, 1], remove: [{x: [0.5, 1], y: [0.25, 0.5]}, {x: [1.5, 2], y: [0.5, 1]}]}",
            WAVES),
        List.of(
            "mesh: {leaves: [4, 2], order: 8, refine: [{at: [1, 0.5], levels: 9}, {at: [0, 0], levels: 3}]}",
            "boundary: {all: {dirichlet: 0}, xmin: periodic, xmax: periodic}"),
        List.of(MESH, "domain: {s: [1, 2], t: [0, 3], map: {x: s*cos(t), y: s*sin(t)}}"));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void operatorsAndMapsLieWithinAQuarterOfABuild(List<String> lines) {
    Discretization dtn =
        Discretization.of(Studies.variant(lines.toArray(String[]::new)).operator());
    compare(dtn, Retention.ALL);
    compare(dtn, new Retention(false, 0));
    compare(dtn, new Retention(false, 8));
    compare(dtn.with(MapKind.ITI), Retention.ALL);
    compare(dtn.withOpenBoundary(), Retention.ALL);
  }

  private static void compare(Discretization d, Retention retention) {
    BuildPlan plan = new BuildPlan(2, 0, retention, 2, AMPLE.taskMemory());
    BuildCost predicted =
        BuildCost.of(BuildPlanning.model(d, 5000), new SubtreeCosts(), plan, AMPLE);
    double operators = 0;
    double maps = 0;
    List<Box> boxes = new ArrayList<>();
    for (Region region : DomainPartition.of(d.mesh(), plan.depth()).regions()) {
      SubtreeBuild.BuiltSubtree built =
          new SubtreeBuild(MeshLeaves.of(d, 0), retention, () -> {})
              .build(d.mesh().leavesIn(region));
      operators += (double) built.subtree().bytes();
      boxes.add(built.box());
    }
    for (int k = 0; k + 1 < boxes.size(); k += 2) {
      Box a = boxes.get(k);
      Box b = boxes.get(k + 1);
      SharedFaces shared = SharedFaces.between(a.faces(), b.faces(), d.order());
      Merge merge = Merge.of(shared, a.map(), b.map(), d.kind(), d.isSymmetric());
      boxes.add(
          new Box(shared.outerFaces(a.faces(), b.faces()), merge.mergedMap(a.map(), b.map())));
      operators += (double) merge.bytes();
      maps += (double) (a.map().bytes() + b.map().bytes()) / (d.isSymmetric() ? 2 : 1);
    }
    String build = d.kind() + ", " + retention + ", open: " + d.openBoundary();
    assertEquals(1, predicted.operatorBytes() / operators, 0.25, build);
    assertEquals(1, predicted.shuffleBytes().total() / maps, 0.25, build);
  }
}
