package hps.internal;

import hps.internal.dense.Matrix;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Discretizations;
import hps.internal.leaf.Leaf;
import hps.internal.leaf.LeafBuild;
import hps.internal.leaf.LeafData;
import hps.internal.merge.Box;
import hps.internal.merge.Interface;
import hps.internal.merge.Merge;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Division;
import hps.internal.sweep.Retention;
import hps.internal.sweep.SubtreeBuild;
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

/** The kernels at order 20, on one core. {@code docs/performance.md} has the command. */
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
  private final Leaf leaf =
      new Leaf(new LeafBuild(waves, CELL).rim(), new LeafBuild(waves, CELL).run().factors());
  private final LeafData load =
      new LeafData(Matrix.of(400, 1, (i, j) -> Math.sin(i)), null, null, null);
  private final Matrix incoming = Matrix.of(80, 1, (i, j) -> Math.cos(i));

  /** Two inner boxes of 8 x 8 leaves. */
  private final Box a = box(3);

  private final Box b = box(6);

  private Box box(int region) {
    return new SubtreeBuild(waves, Retention.ALL, () -> {})
        .build(waves.mesh().leavesIn(Division.of(waves.mesh(), 4).regions().get(region)))
        .box();
  }

  @Benchmark
  public LeafBuild.Result separableLeaf() {
    return new LeafBuild(waves, CELL).run();
  }

  @Benchmark
  public LeafBuild.Result denseLeaf() {
    return new LeafBuild(general, CELL).run();
  }

  @Benchmark
  public Matrix separableLeafSolve() {
    return leaf.solve(load, incoming, Leaf.EXACT);
  }

  @Benchmark
  public Matrix merge() {
    return Merge.of(
            Interface.between(a.edges(), b.edges(), 20), a.map(), b.map(), waves.kind(), true)
        .mergedMap(a.map(), b.map());
  }
}
