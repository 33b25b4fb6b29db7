package hps.internal.runtime.kryo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import hps.internal.discretization.field.PointValues;
import hps.internal.elimination.merge.Box;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.SparkSettings;
import hps.internal.runtime.tree.NumberedBox;
import hps.internal.spark.HpsKryoRegistrator;
import hps.testing.TestSpark;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.Test;
import scala.Tuple2;
import scala.reflect.ClassTag;

class HpsKryoRegistratorTest {
  private enum Side {
    LEFT,
    RIGHT
  }

  private sealed interface Tree {}

  private record Leaf(long id, double weight, boolean open, Set<Side> sides) implements Tree {}

  private record Fork(List<? extends Tree> children, Map<String, Note> notes) implements Tree {}

  private record Note(Double value) {}

  private record Stranger(int id) {}

  private static Object shipped(Object value) {
    return kryo().readClassAndObject(new Input(bytes(value)));
  }

  private static Kryo kryo() {
    Kryo kryo = new KryoSerializer(SparkSettings.ofOwnApplication(new SparkConf(false))).newKryo();
    HpsKryoRegistrator.register(kryo, ReachableTypes.from(List.of(Tree.class)));
    return kryo;
  }

  private static byte[] bytes(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Output output = new Output(bytes)) {
      kryo().writeClassAndObject(output, value);
    }
    return bytes.toByteArray();
  }

  @Test
  void allThatARootCanHoldArrivesEqual() {
    Leaf leaf = new Leaf(1L << 40, -0.1, true, EnumSet.of(Side.RIGHT));
    Tree tree =
        new Fork(
            List.of(
                leaf,
                new Fork(Stream.of(leaf, null).toList(), Map.of()),
                new Fork(new ArrayList<>(List.of(leaf)), Map.of("a", new Note(null))),
                new Leaf(2, 3, false, Set.of(Side.LEFT))),
            Map.of("b", new Note(2.5), "c", new Note(1.0)));
    assertEquals(tree, shipped(tree));
  }

  @Test
  void aTypeThatNoRootReachesIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> shipped(new Stranger(1)));
  }

  @Test
  void arraysOfAnyLengthKeepEveryBit() {
    Random random = new Random(1);
    for (int n : new int[] {0, 1, 8192, 8193, 50_000}) {
      PointValues sent =
          new PointValues(
              random.ints(n).toArray(), random.longs(n).toArray(), 1, random.doubles(n).toArray());
      PointValues got = (PointValues) shipped(sent);
      assertArrayEquals(sent.cases(), got.cases());
      assertArrayEquals(sent.points(), got.points());
      assertArrayEquals(sent.values(), got.values());
    }
  }

  @Test
  void aSpilledBlockIsReadInLargePiecesAndACutOneIsRefused() {
    var serializer =
        new KryoSerializer(SparkSettings.ofOwnApplication(new SparkConf(false))).newInstance();
    ClassTag<Object> any = ClassTag.apply(Object.class);
    List<Matrix> sent =
        IntStream.of(1, 300, 20, 33, 0, 91, 200)
            .mapToObj(n -> Matrix.of(n, n, (i, j) -> Math.sin(i + 7 * j)))
            .toList();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (var out = serializer.serializeStream(file)) {
      sent.forEach(matrix -> out.writeObject(matrix, any));
    }
    AtomicInteger reads = new AtomicInteger();
    var counted =
        new ByteArrayInputStream(file.toByteArray()) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            reads.incrementAndGet();
            return super.read(bytes, offset, length);
          }

          @Override
          public int readNBytes(byte[] bytes, int offset, int length) {
            return Math.max(0, read(bytes, offset, length));
          }
        };
    try (var in = serializer.deserializeStream(counted)) {
      sent.forEach(
          matrix -> assertArrayEquals(matrix.data(), ((Matrix) in.readObject(any)).data()));
    }
    assertTrue(reads.get() < file.size() / 20_000, reads + " reads of " + file.size() + " bytes");

    try (var in =
        serializer.deserializeStream(new ByteArrayInputStream(file.toByteArray(), 0, 100_000))) {
      in.readObject(any);
      assertThrows(KryoException.class, () -> in.readObject(any));
    }
  }

  @Test
  void aSymmetricMapArrivesWholeInHalfTheBytes() {
    Matrix real = Matrix.of(70, 70, (i, j) -> Math.sin(i * j));
    for (Matrix map : List.of(real, Matrix.beside(real, real.scaled(3)).joined())) {
      NumberedBox sent = new NumberedBox(5, new Box(List.of(), map), true);
      NumberedBox got = (NumberedBox) shipped(sent);
      assertEquals(5, got.index());
      assertArrayEquals(map.data(), got.box().map().data());
      assertEquals(0.5, (double) bytes(sent).length / (double) map.bytes(), 0.02);
    }
  }

  @Test
  void whatIsSharedIsShippedOnce() {
    List<double[]> list = List.of(new double[3]);
    List<?> got = (List<?>) shipped(List.of(list, list));
    assertSame(got.get(0), got.get(1));
  }

  @Test
  void sparkCanBroadcastShuffleAndSort() {
    assertSortsRecords(TestSpark.context());
  }

  static void assertSortsRecords(JavaSparkContext spark) {
    Broadcast<List<double[]>> values = spark.broadcast(List.of(new double[] {0.5, 2}));
    List<PointValues> sorted =
        spark
            .parallelize(List.of(3L, 1L, 4L, 2L), 2)
            .mapToPair(
                n ->
                    new Tuple2<>(
                        n, new PointValues(new int[1], new long[] {n}, 1, values.value().get(0))))
            .sortByKey()
            .values()
            .collect();
    assertEquals(List.of(1L, 2L, 3L, 4L), sorted.stream().map(r -> r.points()[0]).toList());
    assertArrayEquals(new double[] {0.5, 2}, sorted.get(3).values());
  }
}
