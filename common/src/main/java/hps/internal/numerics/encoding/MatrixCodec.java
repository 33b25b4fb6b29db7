package hps.internal.numerics.encoding;

import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Matrices and their factorizations. */
public final class MatrixCodec {
  private static final int ABSENT = 0;
  private static final int REAL = 1;
  private static final int COMPLEX = 2;

  private MatrixCodec() {}

  public static void write(PieceOutput out, @Nullable Matrix matrix) throws IOException {
    if (matrix == null) {
      out.tag(ABSENT);
      return;
    }
    out.tag(matrix.complex() ? COMPLEX : REAL);
    out.int32(matrix.rows());
    out.int32(matrix.cols());
    out.reals(matrix.data());
  }

  public static Matrix read(PieceInput in) throws IOException {
    return Objects.requireNonNull(readOptional(in));
  }

  public static @Nullable Matrix readOptional(PieceInput in) throws IOException {
    int tag = in.tag();
    if (tag == ABSENT) {
      return null;
    } else if (tag != REAL && tag != COMPLEX) {
      throw in.unknown(tag);
    }
    Matrix matrix = Matrix.zeros(in.int32(), in.int32(), tag == COMPLEX);
    in.fill(matrix.data());
    return matrix;
  }

  public static void writeLu(PieceOutput out, @Nullable Lu lu) throws IOException {
    write(out, lu == null ? null : lu.factors());
    if (lu != null) {
      out.ints(lu.order());
    }
  }

  public static Lu readLu(PieceInput in) throws IOException {
    return Objects.requireNonNull(readOptionalLu(in));
  }

  public static @Nullable Lu readOptionalLu(PieceInput in) throws IOException {
    Matrix factors = readOptional(in);
    return factors == null ? null : new Lu(factors, in.ints());
  }
}
