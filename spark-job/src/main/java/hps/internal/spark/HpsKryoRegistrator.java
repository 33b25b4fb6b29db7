package hps.internal.spark;

import com.esotericsoftware.kryo.Kryo;
import hps.internal.tree.Built;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.serializer.KryoRegistrator;

/** Registers all that hps ships between tasks, so that Kryo may insist on registration. */
public final class HpsKryoRegistrator implements KryoRegistrator {
  private static final List<Class<?>> CONTAINERS =
      List.of(
          ArrayList.class,
          HashMap.class,
          HashSet.class,
          LinkedHashMap.class,
          LinkedHashSet.class,
          TreeMap.class,
          Class.class,
          Object[].class,
          byte[][].class,
          double[][].class);

  /** What Spark ships for us and does not register. No one release has all of these. */
  private static final List<Class<?>> OF_SPARK =
      Stream.of(
              "java.util.RegularEnumSet",
              "java.util.Comparators$NaturalOrderComparator",
              "org.sparkproject.guava.collect.NaturalOrdering",
              "scala.math.LowPriorityOrderingImplicits$$anon$2",
              "scala.math.LowPriorityOrderingImplicits$$anon$3",
              "scala.math.LowPriorityOrderingImplicits$$anon$7",
              "scala.reflect.ClassTag$GenericClassTag",
              "scala.reflect.ManifestFactory$ObjectManifest",
              "org.apache.spark.internal.io.FileCommitProtocol$TaskCommitMessage",
              "org.apache.spark.sql.execution.datasources.BasicWriteTaskStats",
              "org.apache.spark.sql.execution.datasources.ExecutedWriteSummary",
              "org.apache.spark.sql.execution.datasources.WriteTaskResult")
          .flatMap(HpsKryoRegistrator::ifPresent)
          .toList();

  private static final List<Class<?>> OURS = ReachableTypes.from(ShippedTypes.ROOTS);

  /** Spark makes one wherever it needs a serializer. */
  public HpsKryoRegistrator() {}

  @Override
  public void registerClasses(Kryo kryo) {
    BulkArraySerializer.registerAll(kryo);
    ImmutableSerializer.registerAll(kryo);
    register(kryo, CONTAINERS);
    register(kryo, OURS);
    register(kryo, OF_SPARK);
  }

  static void register(Kryo kryo, List<Class<?>> types) {
    for (Class<?> type : types) {
      if (type == Built.class) {
        kryo.register(type, new BuiltSerializer());
      } else if (type.isRecord()) {
        kryo.register(type, new RecordSerializer(type));
      } else {
        kryo.register(type);
      }
    }
  }

  private static Stream<Class<?>> ifPresent(String name) {
    try {
      return Stream.of(Class.forName(name, false, KryoRegistrator.class.getClassLoader()));
    } catch (ClassNotFoundException inAnotherRelease) {
      return Stream.empty();
    }
  }
}
