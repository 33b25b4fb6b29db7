package hps.internal.runtime.tree;

import com.esotericsoftware.kryo.Kryo;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import hps.internal.runtime.kryo.ShippedTypes;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.serializer.KryoRegistrator;

/**
 * A second discretization, which shares no code with the plane's: three equations -u'' + k^2 u = 1
 * on a chain of equal intervals, with u = 0 at both ends. A face is a joint, with a value for each
 * k.
 */
record IntervalChain(int intervals, int subtrees, MapKind kind) implements LeafSet, LeafCodec {
  static final double[] K = {1, 4, 9};

  record Interval(int index) implements LeafId {}

  record Joint(int index) implements FaceId {}

  /** The values at the joints are {@code toValues} times the incoming data, plus {@code loaded}. */
  record IntervalOperators(Matrix toValues, Matrix loaded, Matrix h) implements LeafOperators {
    @Override
    public long bytes() {
      return toValues.bytes();
    }

    @Override
    public double condition() {
      return 1;
    }

    @Override
    public boolean isLarge() {
      return true;
    }
  }

  /** Lets Kryo ship this discretization. */
  public static final class ChainRegistrator implements KryoRegistrator {
    @Override
    public void registerClasses(Kryo kryo) {
      ShippedTypes.register(kryo, List.of(Interval.class, Joint.class, IntervalOperators.class));
    }
  }

  static double exact(double k, double x) {
    return (1 - Math.cosh(k * (x - 0.5)) / Math.cosh(k / 2)) / (k * k);
  }

  @Override
  public MapTraits maps() {
    return new MapTraits(K.length, kind, kind == MapKind.DTN, kind == MapKind.ITI, 0, 0);
  }

  @Override
  public List<Interval> inSubtree(int index) {
    return IntStream.range(index * intervals / subtrees, (index + 1) * intervals / subtrees)
        .mapToObj(Interval::new)
        .toList();
  }

  @Override
  public int split(List<LeafId> leaves) {
    return leaves.size() / 2;
  }

  @Override
  public List<FaceId> faces(LeafId leaf) {
    int left = ((Interval) leaf).index;
    return IntStream.of(left, left + 1)
        .filter(j -> j > 0 && j < intervals)
        .<FaceId>mapToObj(Joint::new)
        .toList();
  }

  @Override
  public LeafRecipe recipe(LeafId leaf) {
    return new LeafRecipe(null, () -> build(faces(leaf).size() * K.length));
  }

  private BuiltLeaf build(int size) {
    double width = 1.0 / intervals;
    Matrix dtn =
        Matrix.of(
            size,
            size,
            (i, j) -> {
              double k = K[i % K.length];
              return i == j
                  ? k / Math.tanh(k * width)
                  : i % K.length == j % K.length ? -k / Math.sinh(k * width) : 0;
            });
    Matrix flux =
        Matrix.of(size, 1, (i, j) -> -Math.tanh(K[i % K.length] * width / 2) / K[i % K.length]);
    Matrix same = Matrix.identity(size);
    if (kind == MapKind.DTN) {
      return new BuiltLeaf(new IntervalOperators(same, flux.scaled(0), flux), dtn);
    }
    Matrix toValues = Lu.factor(dtn.minus(Pointwise.times(same, Matrix.scalar(0, 1)))).solve(same);
    Matrix loaded = toValues.times(flux).scaled(-1);
    Matrix twoI = Matrix.scalar(0, 2);
    return new BuiltLeaf(
        new IntervalOperators(toValues, loaded, Pointwise.times(loaded, twoI)),
        same.plus(Pointwise.times(toValues, twoI)));
  }

  /** Gives the largest error at the joints of a subtree. */
  LeafSolves<Double> solves(List<LeafId> leaves) {
    return new LeafSolves<>() {
      private double error;

      @Override
      public BitSet loaded() {
        BitSet all = new BitSet();
        all.set(0, leaves.size());
        return all;
      }

      @Override
      public Matrix outgoing(int index, Supplier<LeafOperators> operators) {
        return ((IntervalOperators) operators.get()).h;
      }

      @Override
      public BitSet wanted() {
        return loaded();
      }

      @Override
      public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
        IntervalOperators own = (IntervalOperators) operators.get();
        List<FaceId> joints = faces(leaves.get(index));
        Matrix truth =
            Matrix.of(
                incoming.rows(),
                1,
                (i, j) ->
                    exact(
                        K[i % K.length],
                        (double) ((Joint) joints.get(i / K.length)).index / intervals));
        error =
            Math.max(error, own.toValues.times(incoming).plus(own.loaded).minus(truth).maxAbs());
      }

      @Override
      public Double result() {
        return error;
      }
    };
  }

  @Override
  public LeafCodec codec() {
    return this;
  }

  @Override
  public void writeLeaf(PieceOutput out, LeafId leaf) throws IOException {
    out.int32(((Interval) leaf).index);
  }

  @Override
  public LeafId readLeaf(PieceInput in) throws IOException {
    return new Interval(in.int32());
  }

  @Override
  public void writeFace(PieceOutput out, FaceId face) throws IOException {
    out.int32(((Joint) face).index);
  }

  @Override
  public FaceId readFace(PieceInput in) throws IOException {
    return new Joint(in.int32());
  }

  @Override
  public void writeOperators(PieceOutput out, LeafOperators operators) throws IOException {
    IntervalOperators own = (IntervalOperators) operators;
    for (Matrix matrix : List.of(own.toValues, own.loaded, own.h)) {
      MatrixCodec.write(out, matrix);
    }
  }

  @Override
  public LeafOperators readOperators(PieceInput in) throws IOException {
    return new IntervalOperators(MatrixCodec.read(in), MatrixCodec.read(in), MatrixCodec.read(in));
  }
}
