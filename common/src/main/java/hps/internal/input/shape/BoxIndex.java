package hps.internal.input.shape;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** Finds things by the boxes around them: a typed R-tree. Safe for many threads. */
public final class BoxIndex<T> {
  private final STRtree tree = new STRtree();

  public BoxIndex(Collection<T> items, Function<T, Envelope> box) {
    items.forEach(item -> tree.insert(box.apply(item), item));
    tree.build();
  }

  /** The items whose boxes meet a box, in an order that depends on nothing else. */
  @SuppressWarnings("unchecked")
  public List<T> meeting(Envelope box) {
    return tree.query(box);
  }

  /**
   * The least distance to a point, by a measure that is never below the distance to an item's box.
   */
  @SuppressWarnings("unchecked")
  public double least(Vec point, ToDoubleFunction<T> distance) {
    if (tree.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Object nearest =
        tree.nearestNeighbour(
            point.around(0), point, (item, query) -> distance.applyAsDouble((T) item.getItem()));
    return distance.applyAsDouble((T) nearest);
  }
}
