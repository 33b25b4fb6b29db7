package hps.internal;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.Discretizations;
import hps.internal.discretization.leaf.LeafBuild;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.elimination.contract.LeafSet.BuiltLeaf;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.Merge;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.numerics.dense.Matrix;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The kernels at order 20, on one core. {@code docs/contributing/benchmarks.md} has the command.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseParallelGC")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class KernelBenchmark {
  private static final Cell CELL = new Cell(0, 5, 9);

  private final Discretization waves =
      Discretizations.onSquare("{leaves: 32}", "{helmholtz: {wavenumber: 314*(1 + 0.05*x*y)}}");
  private final Discretization general =
      Discretizations.onSquare("{leaves: 32}", "{c11: 1 + x, c22: 2, c1: y, c: -9}");
  private final LeafSolver leaf =
      new LeafSolver(waves, CELL, new LeafBuild(waves, CELL).run()::operators);
  private final LeafRightHandSide load =
      new LeafRightHandSide(Matrix.of(400, 1, (i, j) -> Math.sin(i)), null, null, null);
  private final Matrix incoming = Matrix.of(80, 1, (i, j) -> Math.cos(i));

  /** Two inner boxes of 8 x 8 leaves. */
  private final Box a = box(3);

  private final Box b = box(6);

  private Box box(int region) {
    return new SubtreeBuild(MeshLeaves.of(waves, 0), Retention.ALL, () -> {})
        .build(waves.mesh().leavesIn(DomainPartition.of(waves.mesh(), 4).regions().get(region)))
        .box();
  }

  @Benchmark
  public BuiltLeaf separableLeaf() {
    return new LeafBuild(waves, CELL).run();
  }

  @Benchmark
  public BuiltLeaf denseLeaf() {
    return new LeafBuild(general, CELL).run();
  }

  @Benchmark
  public Matrix separableLeafSolve() {
    return leaf.solve(load, incoming, LeafSolver.EXACT);
  }

  @Benchmark
  public Matrix merge() {
    return Merge.of(
            SharedFaces.between(a.faces(), b.faces(), 20), a.map(), b.map(), waves.kind(), true)
        .mergedMap(a.map(), b.map());
  }
}
