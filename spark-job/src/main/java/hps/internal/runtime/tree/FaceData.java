package hps.internal.runtime.tree;

import hps.internal.elimination.merge.SharedFaces.Halves;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Data on the open faces of a box, which is numbered within its depth; a column for each case. */
public record FaceData(int box, Matrix columns) implements Serializable {

  Tuple2<Integer, FaceData> toParent() {
    return new Tuple2<>(box / 2, this);
  }

  static Iterator<FaceData> toChildren(int parent, Halves halves) {
    return List.of(new FaceData(2 * parent, halves.a()), new FaceData(2 * parent + 1, halves.b()))
        .iterator();
  }

  /** What two siblings sent their parent; null for one that sent nothing. */
  record Siblings(int parent, @Nullable Matrix a, @Nullable Matrix b) {
    static @Nullable Siblings of(Iterator<FaceData> messages) {
      Matrix[] both = new Matrix[2];
      int parent = -1;
      while (messages.hasNext()) {
        FaceData message = messages.next();
        both[message.box % 2] = message.columns;
        parent = message.box / 2;
      }
      return parent < 0 ? null : new Siblings(parent, both[0], both[1]);
    }
  }
}
