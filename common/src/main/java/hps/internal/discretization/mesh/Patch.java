package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.Blend;
import hps.internal.discretization.geometry.BlendMapping;
import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Extrusion;
import hps.internal.input.formula.Branch;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.Vec;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The root of a tree of cells that is not a cell of the lattice. It is two flat arrays, since a
 * mesh may send very many to the executors and write them to a store; the store's format describes
 * them.
 *
 * @param geometry a point inside it or beside it, and then what its kind needs
 * @param topology its position on the lattice, and a link for each side
 */
@SuppressWarnings("ArrayRecordComponent")
public record Patch(PatchKind kind, double[] geometry, long[] topology) implements Serializable {
  /** A column is a cell beyond a side of the lattice that is narrower than the lattice's. */
  public enum PatchKind {
    QUADRILATERAL,
    TRIANGLE,
    COLUMN,
    EXTRUSION
  }

  private static final int CLOSED = -2;
  private static final int LINK = 7;

  static Patch of(Blend blend, Vec witness, long[] position) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    put(numbers, witness);
    for (int k = 0; k < blend.corners().size(); k++) {
      put(numbers, blend.corners().get(k));
      put(numbers, blend.edges().get(k));
    }
    return unlinked(
        blend.isTriangle() ? PatchKind.TRIANGLE : PatchKind.QUADRILATERAL, numbers, position);
  }

  /** Beyond an absorbing side: of the lattice's chart if there is no extrusion. */
  static Patch of(
      @Nullable Extrusion extrusion,
      AxisInterval alongXi,
      AxisInterval alongEta,
      Vec witness,
      long[] position) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    put(numbers, witness);
    for (AxisInterval span : List.of(alongXi, alongEta)) {
      DoubleStream.of(
              span.centre(),
              span.half(),
              span.beyond(),
              span.depth().real(),
              span.depth().imag(),
              span.halfDepth().real(),
              span.halfDepth().imag())
          .forEach(numbers);
    }
    if (extrusion != null) {
      put(numbers, extrusion.from(), extrusion.to());
      put(numbers, extrusion.bulge());
      put(numbers, extrusion.outwardFrom(), extrusion.outwardTo(), extrusion.sideways());
    }
    return unlinked(extrusion == null ? PatchKind.COLUMN : PatchKind.EXTRUSION, numbers, position);
  }

  private static Patch unlinked(PatchKind kind, DoubleStream.Builder numbers, long[] position) {
    return new Patch(kind, numbers.build().toArray(), Arrays.copyOf(position, 2 + 4 * LINK));
  }

  private static void put(DoubleStream.Builder numbers, Vec... points) {
    Stream.of(points).forEach(point -> numbers.add(point.x()).add(point.y()));
  }

  private static void put(DoubleStream.Builder numbers, Bulge bulge) {
    numbers.add(bulge.terms().length);
    Arrays.stream(bulge.terms()).forEach(numbers);
  }

  boolean isInDomain() {
    return kind == PatchKind.QUADRILATERAL || kind == PatchKind.TRIANGLE;
  }

  /**
   * A point of the domain, in its parameters, at which the medium is on this patch's side of each
   * interface.
   */
  Vec witness() {
    return new Vec(geometry[0], geometry[1]);
  }

  Cell root(int number) {
    return new Cell(0, 0, 0, new Cell.Root(number, topology[0], topology[1]));
  }

  Blend blend() {
    DoubleBuffer in = DoubleBuffer.wrap(geometry).position(2);
    List<Vec> corners = new ArrayList<>(4);
    List<Bulge> edges = new ArrayList<>(4);
    while (in.hasRemaining()) {
      corners.add(vec(in));
      edges.add(bulge(in));
    }
    return new Blend(corners, edges);
  }

  /** Of one of its cells. */
  ElementMap shape(Chart chart, Cell cell, Branch branch) {
    int level = cell.level();
    if (!isInDomain()) {
      DoubleBuffer in = DoubleBuffer.wrap(geometry).position(2);
      AxisInterval alongXi = interval(in).part(level, cell.i());
      AxisInterval alongEta = interval(in).part(level, cell.j());
      return new ElementMap(
          kind == PatchKind.COLUMN
              ? chart
              : new Extrusion(vec(in), vec(in), bulge(in), vec(in), vec(in), vec(in)),
          alongXi,
          alongEta,
          branch);
    }
    int part = BlendMapping.WHOLE;
    if (kind == PatchKind.TRIANGLE && level > 0) {
      level--;
      part = (int) ((cell.i() >> level) + 2 * (cell.j() >> level));
    }
    AxisInterval whole = AxisInterval.inside(0, 1);
    long mask = (1L << level) - 1;
    return new ElementMap(
        new BlendMapping(chart, blend(), part),
        whole.part(level, cell.i() & mask),
        whole.part(level, cell.j() & mask),
        branch);
  }

  private static Vec vec(DoubleBuffer in) {
    return new Vec(in.get(), in.get());
  }

  private static Bulge bulge(DoubleBuffer in) {
    double[] terms = new double[(int) in.get()];
    in.get(terms);
    return new Bulge(terms);
  }

  private static AxisInterval interval(DoubleBuffer in) {
    return new AxisInterval(
        in.get(),
        in.get(),
        (int) in.get(),
        Complex.ofCartesian(in.get(), in.get()),
        Complex.ofCartesian(in.get(), in.get()));
  }

  Link link(RectangleSide side, Patch[] all) {
    int at = 2 + LINK * side.index();
    int other = (int) topology[at];
    if (other == CLOSED) {
      return Link.closed((int) topology[at + 1]);
    }
    Cell cell =
        other < 0
            ? new Cell((int) topology[at + 1], topology[at + 2], topology[at + 3])
            : all[other].root(other);
    return Link.to(
        cell,
        RectangleSide.ALL.get((int) topology[at + 4]),
        topology[at + 5] != 0,
        (int) topology[at + 6]);
  }

  /** Only while its forest is being made. */
  void setLink(RectangleSide side, Link link) {
    Cell cell = link.cell();
    long[] numbers =
        cell == null
            ? new long[] {CLOSED, link.boundary()}
            : new long[] {
              cell.patch(),
              cell.level(),
              cell.i(),
              cell.j(),
              link.side().index(),
              link.reversed() ? 1 : 0,
              link.wrap()
            };
    System.arraycopy(Arrays.copyOf(numbers, LINK), 0, topology, 2 + LINK * side.index(), LINK);
  }
}
