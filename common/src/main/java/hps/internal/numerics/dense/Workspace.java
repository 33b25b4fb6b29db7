package hps.internal.numerics.dense;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;

/**
 * Native memory for the operands of BLAS calls, which lasts until it is closed. Matrices live on
 * the heap, where Spark can count and evict them, and visit a workspace for the heavy work.
 */
public final class Workspace implements AutoCloseable {
  /** Kept for reuse by each concurrent user: fresh pages cost more than copying into them. */
  public static final long RETAINED_BYTES = 192L << 20;

  private static final int ALIGNMENT = 8;
  private static final Deque<NativeRegion> IDLE = new ConcurrentLinkedDeque<>();

  /** A stretch of native memory. */
  record NativeRegion(Pointer memory, DoubleBuffer doubles) {
    static NativeRegion allocate(long count) {
      Pointer memory = Pointer.malloc(8 * (count + ALIGNMENT));
      if (memory == null || memory.isNull()) {
        throw new OutOfMemoryError("no native memory for " + 8 * count + " bytes of a matrix");
      }
      return new NativeRegion(
          memory, new DoublePointer(memory).capacity(count + ALIGNMENT).asBuffer());
    }

    /** The first offset from this one that starts a cache line. */
    int aligned(int offset) {
      return offset + (int) Math.floorMod(-(memory.address() / 8 + offset), (long) ALIGNMENT);
    }
  }

  private final NativeRegion retained;
  private final List<NativeRegion> overflow = new ArrayList<>();
  private int used;

  public Workspace() {
    Blas.load();
    NativeRegion idle = IDLE.pollFirst();
    retained = idle != null ? idle : NativeRegion.allocate(RETAINED_BYTES / 8);
  }

  /** A matrix with undefined entries. */
  public NativeMatrix allocate(int rows, int cols, boolean complex) {
    long count = (long) rows * cols * (complex ? 2 : 1);
    NativeRegion region = retained;
    int offset = retained.aligned(used);
    if (offset + count <= RETAINED_BYTES / 8) {
      used = (int) (offset + count);
    } else {
      region = NativeRegion.allocate(count);
      overflow.add(region);
      offset = region.aligned(0);
    }
    return new NativeMatrix(region, offset, rows, cols, Math.max(1, rows), complex);
  }

  public NativeMatrix upload(Matrix matrix) {
    NativeMatrix view = allocate(matrix.rows(), matrix.cols(), matrix.complex());
    view.write(matrix, 0);
    return view;
  }

  @Override
  public void close() {
    overflow.forEach(region -> Pointer.free(region.memory()));
    IDLE.addFirst(retained);
  }
}
