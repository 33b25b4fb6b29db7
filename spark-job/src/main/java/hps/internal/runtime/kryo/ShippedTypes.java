package hps.internal.runtime.kryo;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import hps.internal.discretization.adjoint.SubtreeWave;
import hps.internal.discretization.eigen.ModeTail;
import hps.internal.discretization.eigen.ModeTransfer;
import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.MarkedLeaf;
import hps.internal.discretization.estimate.ModeNorms;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.PointValues;
import hps.internal.discretization.leaf.LeafFactors;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.space.Brick;
import hps.internal.discretization.tangent.PagedVector;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.subtree.SubtreePasses.UpwardResult;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.FrontTile;
import hps.internal.elimination.tile.IndexedRows;
import hps.internal.elimination.tile.InverseStrip;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.elimination.tile.StepMessage;
import hps.internal.runtime.eigen.KrylovBlocks;
import hps.internal.runtime.eigen.KrylovResult;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkSettings;
import hps.internal.runtime.tree.FaceData;
import hps.internal.runtime.tree.FactorStatistics;
import hps.internal.runtime.tree.NumberedBox;
import hps.internal.runtime.tree.OfTile;
import hps.internal.runtime.tree.TreeLevel.UpwardMerge;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoRegistrator;

/** Registers all that hps ships between tasks, so that Kryo may insist on registration. */
public class ShippedTypes implements KryoRegistrator {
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
              "org.apache.spark.network.netty.BlockReplicationMetadata",
              "org.apache.spark.sql.execution.datasources.BasicWriteTaskStats",
              "org.apache.spark.sql.execution.datasources.ExecutedWriteSummary",
              "org.apache.spark.sql.execution.datasources.WriteTaskResult")
          .flatMap(ShippedTypes::ifPresent)
          .toList();

  /** RDD elements, broadcasts, and what stands behind the elimination's interfaces. */
  static final List<Class<?>> ROOTS =
      List.of(
          Shared.Parcel.class,
          FaceData.class,
          FactorStatistics.class,
          UpwardMerge.class,
          NumberedBox.class,
          OfTile.class,
          Subtree.class,
          UpwardResult.class,
          ContributionBlock.class,
          FrontTile.class,
          StepMessage.PivotBlock.class,
          StepMessage.FactorBlock.class,
          IndexedRows.class,
          StepFactors.class,
          InverseStrip.class,
          Edge.class,
          Brick.BrickFace.class,
          LeafFactors.class,
          SubtreeSolution.class,
          ErrorNorms.class,
          MarkedLeaf.class,
          ModeNorms.class,
          KrylovBlocks.class,
          KrylovResult.class,
          ModeTail.class,
          ModeTransfer.class,
          SubtreeWave.class,
          PagedVector.class,
          LeafProbe.class,
          PointValues.class);

  private static final List<Class<?>> OURS = ReachableTypes.from(ROOTS);

  protected ShippedTypes() {}

  @Override
  public void registerClasses(Kryo kryo) {
    BulkArraySerializer.registerAll(kryo);
    ImmutableSerializer.registerAll(kryo);
    register(kryo, CONTAINERS);
    register(kryo, OURS);
    register(kryo, OF_SPARK);
  }

  public static void register(Kryo kryo, List<Class<?>> types) {
    for (Class<?> type : types) {
      if (type == NumberedBox.class) {
        kryo.register(type, new NumberedBoxSerializer());
      } else if (type.isRecord()) {
        kryo.register(type, new RecordSerializer(type));
      } else if (takesMark(type)) {
        // Its default serializer would hand it on to yet another Kryo.
        kryo.register(type, new FieldSerializer<>(kryo, type));
      } else {
        kryo.register(type);
      }
    }
  }

  /** The classes whose default serializer the build makes the {@link FallbackSerializer}. */
  public static List<Class<?>> marked() {
    return OURS.stream().filter(ShippedTypes::takesMark).toList();
  }

  private static boolean takesMark(Class<?> type) {
    return type.getName().startsWith("hps.") && !type.isEnum();
  }

  /** Whether a session's serializer can ship our types. Only the classes in the jar are marked. */
  public static boolean canTravelWith(SparkConf conf) {
    return !conf.get("spark.serializer", "").contains("Kryo")
        || conf.get("spark.kryo.registrator", "").contains(SparkSettings.OUR_REGISTRATOR)
        || (!conf.getBoolean("spark.kryo.registrationRequired", false)
            && Shared.Parcel.class.isAnnotationPresent(DefaultSerializer.class));
  }

  private static Stream<Class<?>> ifPresent(String name) {
    try {
      return Stream.of(Class.forName(name, false, KryoRegistrator.class.getClassLoader()));
    } catch (ClassNotFoundException inAnotherRelease) {
      return Stream.empty();
    }
  }
}
