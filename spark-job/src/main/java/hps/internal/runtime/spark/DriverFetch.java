package hps.internal.runtime.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** Brings an RDD to the driver in jobs that each stay below {@code spark.driver.maxResultSize}. */
@SuppressWarnings("serial")
public final class DriverFetch {
  private static final int LARGEST_PIECE = 64 << 20;
  private static final ClassTag<Object> ANY = ClassTag$.MODULE$.apply(Object.class);

  /** One of the pieces into which a partition's bytes are cut. */
  private record Piece(int partition, int index, int bytes) {}

  private DriverFetch() {}

  /** What one job may bring, with room for what Spark adds to each task's result. */
  public static int pieceBytes(JavaSparkContext spark) {
    long limit = spark.getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    return (int) (limit == 0 ? LARGEST_PIECE : Math.min(LARGEST_PIECE, limit / 4));
  }

  /**
   * Computes the elements once, and hands them over in order.
   *
   * @param bytes about how large they are together
   */
  @SuppressWarnings("unchecked")
  public static <T> void forEach(
      JavaSparkContext spark, JavaRDD<T> rdd, double bytes, String name, Consumer<T> consumer) {
    int most = pieceBytes(spark);
    if (bytes <= most) {
      SparkJobs.named(spark, name, rdd::collect).forEach(consumer);
      return;
    }
    JavaRDD<byte[]> cut = SparkJobs.keep(rdd.mapPartitions(elements -> cut(elements, most)), name);
    try {
      List<int[]> sizes =
          SparkJobs.named(
              spark,
              name,
              cut.glom().map(own -> own.stream().mapToInt(piece -> piece.length).toArray())
                  ::collect);
      Deque<Piece> pending = new ArrayDeque<>();
      for (int k = 0; k < sizes.size(); k++) {
        for (int index = 0; index < sizes.get(k).length; index++) {
          pending.add(new Piece(k, index, sizes.get(k)[index]));
        }
      }
      Deque<byte[]> arrived = new ArrayDeque<>();
      Supplier<byte[]> next =
          () -> {
            if (arrived.isEmpty()) {
              arrived.addAll(SparkJobs.named(spark, name, () -> fetch(cut, pending, most)));
            }
            return arrived.remove();
          };
      sizes.forEach(own -> read(next, own.length, element -> consumer.accept((T) element)));
    } finally {
      SparkJobs.forget(cut);
    }
  }

  /** The serialized elements, which may each be larger than a piece. */
  private static Iterator<byte[]> cut(Iterator<?> elements, int most) {
    List<byte[]> pieces = new ArrayList<>();
    if (!elements.hasNext()) {
      return pieces.iterator();
    }
    OutputStream cutter =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int from, int length) {
            for (int done = 0; done < length; ) {
              if (count >= most) {
                close();
              }
              int part = Math.min(length - done, most - count);
              super.write(bytes, from + done, part);
              done += part;
            }
          }

          @Override
          public void close() {
            if (count > 0) {
              pieces.add(toByteArray());
              reset();
            }
          }
        };
    try (SerializationStream out =
        SparkEnv.get().serializer().newInstance().serializeStream(cutter)) {
      elements.forEachRemaining(element -> out.writeObject(element, ANY));
    }
    return pieces.iterator();
  }

  /** As many of the next pieces as one job may bring. */
  private static List<byte[]> fetch(JavaRDD<byte[]> cut, Deque<Piece> pending, int most) {
    List<Piece> batch = new ArrayList<>(List.of(pending.remove()));
    for (long bytes = batch.get(0).bytes;
        !pending.isEmpty() && bytes + pending.peek().bytes <= most; ) {
      bytes += pending.peek().bytes;
      batch.add(pending.remove());
    }
    Set<List<Integer>> wanted =
        batch.stream().map(own -> List.of(own.partition, own.index)).collect(Collectors.toSet());
    JavaRDD<byte[]> chosen =
        cut.glom()
            .flatMap(
                all ->
                    IntStream.range(0, all.size())
                        .filter(
                            index -> wanted.contains(List.of(TaskContext.getPartitionId(), index)))
                        .mapToObj(all::get)
                        .iterator());
    return Arrays.stream(
            chosen.collectPartitions(
                batch.stream().mapToInt(Piece::partition).distinct().toArray()))
        .flatMap(List::stream)
        .toList();
  }

  /** The elements of a partition, from its count of pieces. */
  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
  private static void read(Supplier<byte[]> next, int count, Consumer<Object> consumer) {
    if (count == 0) {
      return;
    }
    Iterator<InputStream> pieces =
        Stream.<InputStream>generate(() -> new ByteArrayInputStream(next.get()))
            .limit(count)
            .iterator();
    InputStream joined =
        new SequenceInputStream(
            new Enumeration<>() {
              @Override
              public boolean hasMoreElements() {
                return pieces.hasNext();
              }

              @Override
              public InputStream nextElement() {
                return pieces.next();
              }
            });
    try (DeserializationStream in =
        SparkEnv.get().serializer().newInstance().deserializeStream(joined)) {
      for (scala.collection.Iterator<Object> elements = in.asIterator(); elements.hasNext(); ) {
        consumer.accept(elements.next());
      }
    }
  }
}
