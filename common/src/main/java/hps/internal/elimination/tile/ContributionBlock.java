package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns of a box's map that belong to one panel of its parent's front.
 *
 * @param box 0 or 1, for the first or the second of the two
 * @param positions where each face's columns go in the front
 */
@SuppressWarnings("ArrayRecordComponent")
public record ContributionBlock(int box, int panel, int[] positions, Matrix columns)
    implements Serializable {

  /** Cuts up some columns of a map, one block at a time; they start at the given face. */
  public static Iterator<ContributionBlock> cut(
      Front parent, int box, int firstFace, Matrix columns) {
    int faceSize = parent.faceSize();
    int[] positions = parent.positions(box);
    Map<Integer, List<Integer>> byPanel =
        IntStream.range(0, columns.cols() / faceSize)
            .boxed()
            .collect(Collectors.groupingBy(face -> parent.panelOf(positions[firstFace + face])));
    return byPanel.entrySet().stream()
        .map(
            entry -> {
              int[] faces = entry.getValue().stream().mapToInt(face -> face).toArray();
              Matrix byFace =
                  columns.reshaped(columns.rows() * faceSize, columns.cols() / faceSize);
              return new ContributionBlock(
                  box,
                  entry.getKey(),
                  Arrays.stream(faces).map(face -> positions[firstFace + face]).toArray(),
                  MatrixBlocks.gatherColumns(byFace, faces)
                      .reshaped(columns.rows(), faces.length * faceSize));
            })
        .iterator();
  }
}
