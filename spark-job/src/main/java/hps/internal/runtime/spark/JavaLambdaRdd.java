package hps.internal.runtime.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.FlatMapFunction2;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.PairFunction;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/**
 * An RDD whose operations, and those of its descendants, skip Spark's closure cleaner. Java's
 * lambdas need no cleaning. But the Java API wraps each in a Scala lambda, whose class the cleaner
 * reads from its jar and parses every time, which takes longer than a small solve.
 */
@SuppressWarnings({"serial", "deprecation", "unchecked"}) // Scala 2.12 has no other converters.
final class JavaLambdaRdd<T> extends JavaRDD<T> {
  private interface ThrowingFunction<A, B, R> extends Serializable {
    R call(A a, B b) throws Exception;
  }

  /** A named class, which the cleaner leaves alone. */
  private static final class ScalaFunction<A, B, R> extends AbstractFunction2<A, B, R>
      implements Serializable {
    private final ThrowingFunction<A, B, R> body;

    ScalaFunction(ThrowingFunction<A, B, R> body) {
      this.body = body;
    }

    @Override
    public R apply(A a, B b) {
      try {
        return body.call(a, b);
      } catch (Exception e) {
        return ExceptionUtils.rethrow(e);
      }
    }
  }

  JavaLambdaRdd(RDD<T> rdd) {
    super(rdd, anyTag());
  }

  private static <R> ClassTag<R> anyTag() {
    return (ClassTag<R>) ClassTag$.MODULE$.AnyRef();
  }

  @Override
  public JavaRDD<T> wrapRDD(RDD<T> rdd) {
    return new JavaLambdaRdd<>(rdd);
  }

  @Override
  public <R> JavaRDD<R> mapPartitionsWithIndex(
      Function2<Integer, Iterator<T>, Iterator<R>> f, boolean preservesPartitioning) {
    return new JavaLambdaRdd<>(
        rdd()
            .mapPartitionsWithIndex(
                new ScalaFunction<
                    Object, scala.collection.Iterator<T>, scala.collection.Iterator<R>>(
                    (index, own) ->
                        JavaConverters.asScalaIterator(
                            f.call((Integer) index, JavaConverters.asJavaIterator(own)))),
                preservesPartitioning,
                anyTag()));
  }

  @Override
  public <R> JavaRDD<R> mapPartitions(FlatMapFunction<Iterator<T>, R> f) {
    return mapPartitionsWithIndex((index, own) -> f.call(own), false);
  }

  @Override
  public <R> JavaRDD<R> flatMap(FlatMapFunction<T, R> f) {
    var each = new ScalaFunction<T, Void, Iterator<R>>((element, none) -> f.call(element));
    return mapPartitions(
        own ->
            new LazyIteratorChain<R>() {
              @Override
              protected @Nullable Iterator<R> nextIterator(int count) {
                return own.hasNext() ? each.apply(own.next(), null) : null;
              }
            });
  }

  @Override
  public <R> JavaRDD<R> map(Function<T, R> f) {
    var each = new ScalaFunction<T, Void, R>((element, none) -> f.call(element));
    return mapPartitions(
        own -> IteratorUtils.transformedIterator(own, element -> each.apply(element, null)));
  }

  @Override
  public <K, V> JavaPairRDD<K, V> mapToPair(PairFunction<T, K, V> f) {
    return JavaPairRDD.fromJavaRDD(map(f::call));
  }

  @Override
  public <U, R> JavaRDD<R> zipPartitions(
      JavaRDDLike<U, ?> other, FlatMapFunction2<Iterator<T>, Iterator<U>, R> f) {
    return new JavaLambdaRdd<>(
        rdd()
            .<U, R>zipPartitions(
                other.rdd(),
                false,
                new ScalaFunction<>(
                    (as, bs) ->
                        JavaConverters.asScalaIterator(
                            f.call(
                                JavaConverters.asJavaIterator(as),
                                JavaConverters.asJavaIterator(bs)))),
                anyTag(),
                anyTag()));
  }

  @Override
  public List<T> collect() {
    Object[] parts =
        (Object[])
            context()
                .<T, Object[]>runJob(
                    rdd(),
                    new ScalaFunction<TaskContext, scala.collection.Iterator<T>, Object[]>(
                        (task, own) -> SparkJobs.all(JavaConverters.asJavaIterator(own)).toArray()),
                    anyTag());
    List<T> all = new ArrayList<>();
    for (Object part : parts) {
      all.addAll((List<T>) Arrays.asList((Object[]) part));
    }
    return all;
  }

  @Override
  public long count() {
    return mapPartitions(own -> SparkJobs.one((long) IteratorUtils.size(own))).collect().stream()
        .mapToLong(part -> part)
        .sum();
  }

  /** In the order of the partitions. */
  @Override
  public T reduce(Function2<T, T, T> f) {
    var both = new ScalaFunction<T, T, T>(f::call);
    FlatMapFunction<Iterator<T>, T> fold = own -> SparkJobs.one(folded(own, both::apply));
    return Objects.requireNonNull(
        folded(mapPartitions(fold).collect().iterator(), both::apply), "nothing to reduce");
  }

  private static <T> @Nullable T folded(Iterator<T> elements, BinaryOperator<T> f) {
    T sum = null;
    while (elements.hasNext()) {
      sum = sum == null ? elements.next() : f.apply(sum, elements.next());
    }
    return sum;
  }
}
