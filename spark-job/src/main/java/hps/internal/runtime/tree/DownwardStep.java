package hps.internal.runtime.tree;

import hps.internal.runtime.spark.SparkJobs;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What meets in a box on the way down. It never leaves its task. */
record DownwardStep<O, R>(O own, FaceData incoming, @Nullable R upward) {

  /** A box that gets no message is skipped, and its operators are not read. */
  static <O, R> JavaRDD<DownwardStep<O, R>> join(
      JavaRDD<O> own, JavaRDD<FaceData> incoming, JavaRDD<R> upward) {
    return SparkJobs.zip(own, arriving(incoming, own.getNumPartitions()), Tuple2::new)
        .zipPartitions(
            SparkJobs.lazy(upward),
            (pairs, below) -> {
              Tuple2<O, FaceData> pair = SparkJobs.only(pairs);
              return SparkJobs.one(
                  pair == null
                      ? null
                      : new DownwardStep<>(pair._1(), pair._2(), SparkJobs.only(below)));
            });
  }

  /** Brings each message to the partition of its box. */
  static JavaRDD<FaceData> arriving(JavaRDD<FaceData> incoming, int boxes) {
    return boxes == 1
        ? incoming
        : SparkJobs.route(
            incoming.mapToPair(message -> new Tuple2<>(message.box(), message)),
            boxes,
            "Downward pass");
  }
}
