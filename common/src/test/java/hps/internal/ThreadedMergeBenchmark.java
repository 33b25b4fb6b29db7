package hps.internal;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.Discretizations;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.Merge;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A large merge in a task with one core and with two. {@code docs/platforms.md} has the command.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseParallelGC", "-Xms3g", "-Xmx3g"})
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 4, time = 2)
public class ThreadedMergeBenchmark {
  @Param({"1", "2"})
  public int cores;

  private final Discretization waves =
      Discretizations.onSquare("{leaves: 192}", "{helmholtz: {wavenumber: 1884}}");

  /** Two inner boxes of 48 x 48 leaves. */
  private final Box a = box(3);

  private final Box b = box(6);

  private Box box(int region) {
    return new SubtreeBuild(MeshLeaves.of(waves, 0), Retention.ALL, () -> {})
        .build(waves.mesh().leavesIn(DomainPartition.of(waves.mesh(), 4).regions().get(region)))
        .box();
  }

  @Setup
  public void useCores() {
    Blas.useThreads(cores);
  }

  @Benchmark
  public Matrix largeMerge() {
    return Merge.of(
            SharedFaces.between(a.faces(), b.faces(), 20), a.map(), b.map(), waves.kind(), true)
        .mergedMap(a.map(), b.map());
  }
}
