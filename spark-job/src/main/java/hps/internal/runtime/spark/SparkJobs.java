package hps.internal.runtime.spark;

import hps.internal.numerics.dense.Blas;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.concurrent.Await;
import scala.runtime.AbstractFunction1;

/** The few idioms of Spark that the solver uses. Throughout, box k of a depth is partition k. */
@SuppressWarnings("serial")
public final class SparkJobs {
  private static final String DESCRIPTION = "spark.job.description";
  private static final String CALL_SITE = "callSite.short";

  private SparkJobs() {}

  /** The numbers below a count, each in its own partition. */
  public static JavaRDD<Integer> indices(JavaSparkContext spark, int count) {
    return spread(spark, IntStream.range(0, count).boxed().toList());
  }

  /** Each element in its own partition. */
  public static <T> JavaRDD<T> spread(JavaSparkContext spark, List<T> elements) {
    return new JavaLambdaRdd<>(spark.parallelize(elements, elements.size()).rdd());
  }

  /**
   * Sends each value to the partition that its key numbers. Taking the values also hides the
   * shuffle's wish for a place, so that a task that zips them with operators runs where those are.
   */
  public static <T> JavaRDD<T> route(JavaPairRDD<Integer, T> keyed, int partitions) {
    return route(keyed, partitions, "Passing data between boxes");
  }

  /** The same, with a name for the stage that sends. Spark takes that from the stage's last RDD. */
  public static <T> JavaRDD<T> route(JavaPairRDD<Integer, T> keyed, int partitions, String stage) {
    String before = keyed.context().getLocalProperty(CALL_SITE);
    keyed.context().setLocalProperty(CALL_SITE, stage);
    try {
      JavaPairRDD<Integer, T> named = new JavaLambdaRdd<>(keyed.rdd()).mapToPair(pair -> pair);
      return new JavaLambdaRdd<>(named.partitionBy(new HashPartitioner(partitions)).rdd())
          .map(Tuple2::_2);
    } finally {
      keyed.context().setLocalProperty(CALL_SITE, before);
    }
  }

  /**
   * Sends each value to the mailbox that its key numbers. The result has a partition for each
   * reader, with all that is in its mailboxes.
   */
  public static <T> JavaRDD<T> multicast(
      JavaPairRDD<Integer, T> keyed, List<int[]> mailboxesByReader, String stage) {
    int last = mailboxesByReader.stream().flatMapToInt(Arrays::stream).max().orElse(0);
    return read(
        List.of(post(keyed, Math.max(last + 1, mailboxesByReader.size()), stage)),
        mailboxesByReader);
  }

  /** The first half of {@link #multicast}. There must be no fewer mailboxes than readers. */
  public static <T> JavaRDD<T> post(JavaPairRDD<Integer, T> keyed, int mailboxes, String stage) {
    JavaRDD<T> shuffled = route(keyed, mailboxes, stage);
    // After a job Spark looks for checkpoints, by a recursion that stops only where it has been
    // before. The hundreds of steps of a large merge would overflow the stack.
    shuffled.rdd().doCheckpoint();
    return shuffled;
  }

  /**
   * The second half, for one or more posts with as many mailboxes. A reader gets them one post
   * after another.
   */
  public static <T> JavaRDD<T> read(List<JavaRDD<T>> posts, List<int[]> mailboxesByReader) {
    int count = posts.get(0).getNumPartitions();
    List<int[]> ofAll =
        mailboxesByReader.stream()
            .map(
                own ->
                    IntStream.range(0, posts.size())
                        .flatMap(post -> Arrays.stream(own).map(mailbox -> post * count + mailbox))
                        .toArray())
            .toList();
    return new JavaLambdaRdd<>(
        new MulticastRdd<>(posts.size() == 1 ? posts.get(0) : union(posts), ofAll));
  }

  /** Only some partitions, in their order, so that the others need no task. */
  public static <T> JavaRDD<T> pruned(JavaRDD<T> rdd, IntPredicate partition) {
    BitSet kept = new BitSet();
    IntStream.range(0, rdd.getNumPartitions()).filter(partition).forEach(kept::set);
    return new JavaLambdaRdd<>(PartitionPruningRDD.create(rdd.rdd(), new PartitionFilter(kept)));
  }

  private static final class PartitionFilter extends AbstractFunction1<Object, Object>
      implements Serializable {
    private final BitSet kept;

    PartitionFilter(BitSet kept) {
      this.kept = kept;
    }

    @Override
    public Object apply(Object partition) {
      return kept.get((Integer) partition);
    }
  }

  /** All partitions of one RDD or more. */
  @SuppressWarnings({"unchecked", "rawtypes"}) // Spark takes an array.
  public static <T> JavaRDD<T> union(List<JavaRDD<T>> rdds) {
    return new JavaLambdaRdd<T>(
        JavaSparkContext.fromSparkContext(rdds.get(0).context())
            .union(rdds.toArray(new JavaRDD[0]))
            .rdd());
  }

  /** Keeps an RDD in memory, spilling to disk, under a name for the Spark UI. */
  public static <T> JavaRDD<T> keep(JavaRDD<T> rdd, String name) {
    rdd.setName("hps: " + name).persist(StorageLevel.MEMORY_AND_DISK());
    return rdd;
  }

  /** A partition's one element, or null. Reading to the end releases the lock on its block. */
  public static <T> @Nullable T only(Iterator<T> partition) {
    T element = null;
    while (partition.hasNext()) {
      element = partition.next();
    }
    return element;
  }

  public static <T> List<T> all(Iterator<T> partition) {
    List<T> elements = new ArrayList<>();
    partition.forEachRemaining(elements::add);
    return elements;
  }

  public static <T> Iterator<T> one(@Nullable T element) {
    return (element == null ? List.<T>of() : List.of(element)).iterator();
  }

  /** Maps one element at a time, so that only one of the results is in memory. */
  public static <A, B> Iterator<B> lazily(Iterator<A> elements, Function<A, B> function) {
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(elements, 0), false)
        .map(function)
        .iterator();
  }

  /** Fills a kept RDD's cache without reading it back; a failure releases it. */
  public static void compute(JavaSparkContext spark, JavaRDD<?> kept, String name) {
    try {
      named(spark, name, () -> kept.mapPartitions(partition -> one(0)).count());
    } catch (Exception e) {
      kept.unpersist(false);
      throw e;
    }
  }

  /** Runs the tasks that write a shuffle, and none that reads it. */
  public static void send(JavaSparkContext spark, JavaRDD<?> routed, String name) {
    named(spark, name, () -> runMapStage(spark, ShuffleCleaner.inputOf(routed)));
  }

  /** An action would add a stage. This fails as an action does, with Spark's own exception. */
  private static Object runMapStage(JavaSparkContext spark, ShuffleDependency<?, ?, ?> shuffle) {
    var job = spark.sc().submitMapStage(shuffle);
    try {
      Await.ready(job, scala.concurrent.duration.Duration.Inf());
    } catch (InterruptedException | TimeoutException e) {
      return ExceptionUtils.rethrow(e);
    }
    return job.value().get().get();
  }

  /**
   * Collects lists as copies that any Kryo can fill. One without our registrator can read an
   * immutable list only inside a type of ours.
   */
  public static <T> List<List<T>> collectLists(
      JavaSparkContext spark, JavaRDD<List<T>> lists, String name) {
    return named(spark, name, lists.<List<T>>map(ArrayList::new)::collect);
  }

  /** Runs a job for its effects on each partition. */
  public static <T> void forEach(
      JavaSparkContext spark, JavaRDD<T> rdd, String name, VoidFunction<Iterator<T>> task) {
    named(
        spark,
        name,
        () -> {
          rdd.foreachPartition(task);
          return name;
        });
  }

  /**
   * Frees an RDD's cache, and the files of the shuffles that feed it directly. If an executor is
   * lost, Spark makes them again from the lineage.
   */
  public static void release(JavaRDD<?> rdd) {
    release(rdd, List.of());
  }

  /** The same, but for the shuffles of some of its ancestors. */
  public static void release(JavaRDD<?> rdd, List<JavaRDD<?>> spared) {
    if (!rdd.context().isStopped()) {
      try {
        // It waits, or Spark could be stopped with the request unanswered, and print stack traces.
        rdd.unpersist(true);
      } catch (Exception unanswered) {
        // A host that has just vanished never answers, and that must not end the run.
        if (unanswered instanceof InterruptedException) {
          throw unanswered;
        }
        rdd.unpersist(false);
      }
      ShuffleCleaner.dropInputsOf(rdd, spared);
    }
  }

  /** Frees an RDD's cache. Small shuffles are left to Spark's cleaner. */
  public static void forget(JavaRDD<?> rdd) {
    if (!rdd.context().isStopped()) {
      rdd.unpersist(false);
    }
  }

  /** Gives BLAS as many threads as the running task has cores. */
  @SuppressWarnings("deprecation") // Spark 3.5 has no other call.
  public static void useTaskCores() {
    Blas.useThreads(TaskContext.get().cpus());
  }

  /** Lets a long task end when its job is cancelled. */
  public static void stopIfCancelled() {
    if (TaskContext.get().isInterrupted()) {
      throw new TaskKilledException();
    }
  }

  /**
   * The same elements, for a task that may not need them: nothing is read or fetched until it does.
   */
  public static <T> JavaRDD<T> lazy(JavaRDD<T> rdd) {
    return new JavaLambdaRdd<>(new LazyRdd<>(rdd));
  }

  /** Pairs the one element of each partition of two RDDs; nothing where either has none. */
  public static <A, B, R> JavaRDD<R> zip(
      JavaRDD<A> first, JavaRDD<B> second, Function2<A, B, R> pairing) {
    return lazy(first)
        .zipPartitions(
            second,
            (as, bs) -> {
              // The first is not read unless it is needed, as it may have spilled.
              B b = only(bs);
              A a = b == null ? null : only(as);
              return one(a == null ? null : pairing.call(a, b));
            });
  }

  /** Runs jobs under a readable name, and throws a refusal made in a task as itself. */
  public static <T> T named(JavaSparkContext spark, String name, Supplier<T> jobs) {
    String before = spark.getLocalProperty(DESCRIPTION);
    spark.setJobDescription(name);
    spark.setCallSite(name);
    try {
      return jobs.get();
    } catch (Exception e) {
      Failure failure = Failure.of(e);
      if (failure.isRefusal()) {
        throw (RuntimeException) failure.cause();
      }
      throw e;
    } finally {
      spark.clearCallSite();
      spark.setLocalProperty(DESCRIPTION, before);
    }
  }
}
