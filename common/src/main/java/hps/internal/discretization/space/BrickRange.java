package hps.internal.discretization.space;

import java.util.List;
import java.util.stream.IntStream;

/** The leaves from one corner up to, but not including, another. */
record BrickRange(Brick from, Brick to) {
  /** Around some leaves. */
  static BrickRange around(List<Brick> leaves) {
    return new BrickRange(
        Brick.of(axis -> leaves.stream().mapToInt(own -> own.index(axis)).min().orElseThrow()),
        Brick.of(axis -> leaves.stream().mapToInt(own -> own.index(axis)).max().orElseThrow() + 1));
  }

  int length(int axis) {
    return to.index(axis) - from.index(axis);
  }

  long size() {
    return (long) length(0) * length(1) * length(2);
  }

  /** The axis with the most leaves, across which the interface is smallest. */
  int cutAxis() {
    return IntStream.range(0, 3).reduce((a, b) -> length(b) > length(a) ? b : a).orElseThrow();
  }

  /** The lower (0) or upper (1) half. That of a single leaf is empty. */
  BrickRange half(int which) {
    int axis = cutAxis();
    int middle = from.index(axis) + (length(axis) + 1) / 2;
    return which == 0
        ? new BrickRange(from, to.with(axis, middle))
        : new BrickRange(from.with(axis, middle), to);
  }

  /** One of the 2^depth parts that halving gives. */
  BrickRange part(int depth, int index) {
    return depth == 0 ? this : part(depth - 1, index / 2).half(index % 2);
  }

  boolean contains(Brick leaf) {
    return IntStream.range(0, 3)
        .allMatch(
            axis -> leaf.index(axis) >= from.index(axis) && leaf.index(axis) < to.index(axis));
  }

  List<Brick> leaves() {
    return IntStream.range(0, Math.toIntExact(size()))
        .mapToObj(
            n ->
                new Brick(
                    from.i() + n % length(0),
                    from.j() + n / length(0) % length(1),
                    from.k() + n / length(0) / length(1)))
        .toList();
  }
}
