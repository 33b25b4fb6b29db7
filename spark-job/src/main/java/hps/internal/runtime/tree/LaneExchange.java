package hps.internal.runtime.tree;

import hps.internal.elimination.tile.IndexedRows;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.elimination.tile.Substitution;
import hps.internal.elimination.tile.Substitution.LaneEntries;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Runs one {@link Substitution} for all the merges of a depth, with a stage for each step. Only the
 * tasks that hold a step's factors take part in it.
 */
@SuppressWarnings("serial")
record LaneExchange(Shared<LevelFronts> fronts, boolean forward, boolean transposed)
    implements Serializable {

  /**
   * A solve of so many steps runs at once, as a job of its own. Spark follows a job's waiting
   * stages by recursion, and hangs if a tree's passes add up to some two thousand.
   */
  private static final int STEPS_WORTH_A_JOB = 32;

  Substitution of(int box) {
    return Substitution.of(fronts.get().of(box), forward, transposed);
  }

  private int lanes() {
    return of(0).lanes();
  }

  /** A merge has a mailbox for all its lanes, and then one for each. */
  private int mailbox(int box, int lane) {
    return box * (lanes() + 1) + lane - Substitution.ALL_LANES;
  }

  Iterator<Tuple2<Integer, OfTile<IndexedRows>>> addressed(
      int box, int sender, List<LaneEntries> all) {
    return all.stream()
        .map(
            own -> new Tuple2<>(mailbox(box, own.lane()), new OfTile<>(box, sender, own.entries())))
        .iterator();
  }

  /** From the first step's entries to each merge's whole vector, on that merge's partition. */
  JavaRDD<FaceData> run(
      JavaPairRDD<Integer, OfTile<IndexedRows>> first, List<JavaRDD<StepFactors>> factors) {
    String stage = forward ? "Upward pass" : "Downward pass";
    List<int[]> ofLanes = new ArrayList<>();
    List<int[]> ofMerges = new ArrayList<>();
    for (int box = 0; box < fronts.get().merges(); box++) {
      int common = mailbox(box, Substitution.ALL_LANES);
      ofMerges.add(new int[] {common});
      for (int lane = 0; lane < lanes(); lane++) {
        ofLanes.add(new int[] {common, mailbox(box, lane)});
      }
    }
    JavaPairRDD<Integer, OfTile<IndexedRows>> sent = first;
    for (int done = 0; done < factors.size(); done++) {
      int step = forward ? done : factors.size() - 1 - done;
      JavaRDD<OfTile<Matrix>> vectors =
          SparkJobs.multicast(sent, ofLanes, stage).mapPartitionsWithIndex(this::sum, false);
      JavaRDD<StepFactors> held =
          SparkJobs.pruned(
              factors.get(step), partition -> of(0).uses(fronts.get().tileOf(partition), step));
      sent =
          SparkJobs.zip(held, vectors, (own, vector) -> vector.with(apply(step, own, vector)))
              .flatMapToPair(own -> addressed(own.box(), own.tile(), own.value()));
    }
    JavaRDD<OfTile<IndexedRows>> last = SparkJobs.multicast(sent, ofMerges, stage);
    if (factors.size() >= STEPS_WORTH_A_JOB) {
      SparkJobs.send(JavaSparkContext.fromSparkContext(last.context()), last, stage);
    }
    return last.mapPartitionsWithIndex(this::sum, false)
        .map(vector -> new FaceData(vector.box(), vector.value()));
  }

  /** In the order of the senders, so that a retry sums to the same bits. */
  private Iterator<OfTile<Matrix>> sum(int reader, Iterator<OfTile<IndexedRows>> arriving) {
    List<OfTile<IndexedRows>> terms = SparkJobs.all(arriving);
    if (terms.isEmpty()) {
      return SparkJobs.one(null);
    }
    terms.sort(Comparator.comparingInt(OfTile::tile));
    int box = terms.get(0).box();
    Matrix sum =
        IndexedRows.sum(terms.stream().map(OfTile::value).toList(), fronts.get().of(box).size());
    return SparkJobs.one(new OfTile<>(box, reader % lanes(), sum));
  }

  private List<LaneEntries> apply(int step, StepFactors factors, OfTile<Matrix> vector) {
    SparkJobs.useTaskCores();
    Substitution solve = of(vector.box());
    return forward
        ? solve.forward(step, vector.tile(), factors, vector.value())
        : solve.backward(step, vector.tile(), factors, vector.value());
  }
}
