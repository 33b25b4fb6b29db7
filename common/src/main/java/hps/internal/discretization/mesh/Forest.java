package hps.internal.discretization.mesh;

import hps.internal.discretization.mesh.Patch.PatchKind;
import hps.internal.input.model.Domain;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.BoxIndex;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * What a mesh has in place of some base cells of its lattice: patches, each the root of a tree of
 * cells, joined by links with orientations, as in p4est (Burstedde, Wilcox and Ghattas 2011).
 *
 * <p>A triangle's children are the cells (0, 0), (1, 0) and (0, 1). The last two meet where (1, 1)
 * would be, and share the triangle's side XMAX.
 */
public final class Forest implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final Forest NONE = new Forest(List.of(), Map.of());

  private final Patch[] patches;
  private final HashMap<Cell, Integer> absent;
  private transient volatile @Nullable Tables tables;

  /** What is worked out where it is needed. */
  private final class Tables {
    final Map<Edge, Link> fromLattice = new HashMap<>();
    final List<Cell> byX =
        roots().sorted(Comparator.comparingLong(root -> root.corner(0))).toList();
    private @Nullable BoxIndex<Cell> boxes;

    Tables() {
      for (Cell root : byX) {
        for (RectangleSide side : RectangleSide.ALL) {
          Link link = patch(root).link(side, patches);
          if (link.cell() != null && link.cell().isOnLattice()) {
            fromLattice.put(
                new Edge(link.cell(), link.side()),
                Link.to(root, side, link.reversed(), -link.wrap()));
          }
        }
      }
    }

    synchronized BoxIndex<Cell> boxes() {
      if (boxes == null) {
        boxes =
            new BoxIndex<>(
                roots().filter(root -> patch(root).isInDomain()).toList(),
                root -> patch(root).blend().box());
      }
      return boxes;
    }
  }

  /**
   * Takes the patches that lie in the domain first.
   *
   * @param absent the base cells that the lattice lacks, each with the boundary behind which it
   *     lies, or {@link Domain#INSIDE}
   */
  public Forest(List<Patch> patches, Map<Cell, Integer> absent) {
    this.patches = patches.toArray(Patch[]::new);
    this.absent = new HashMap<>(absent);
  }

  private Tables tables() {
    Tables known = tables;
    if (known == null) {
      known = new Tables();
      tables = known;
    }
    return known;
  }

  public List<Patch> patches() {
    return Arrays.asList(patches);
  }

  public Cell root(int patch) {
    return patches[patch].root(patch);
  }

  public Stream<Cell> roots() {
    return IntStream.range(0, patches.length).mapToObj(this::root);
  }

  Patch patch(Cell cell) {
    return patches[cell.patch()];
  }

  /** In an order that depends on nothing else. */
  public List<Cell> absentCells() {
    return absent.keySet().stream().sorted(Cell.ORDER).toList();
  }

  int absentCount() {
    return absent.size();
  }

  /** Whether a cell of the lattice lies in a base cell that is absent. */
  public boolean lacks(Cell cell) {
    return !absent.isEmpty() && absent.containsKey(cell.ancestor(0));
  }

  public int boundaryBefore(Cell lacking) {
    return absent.get(lacking.ancestor(0));
  }

  boolean isWholeTriangle(Cell cell) {
    return cell.level() == 0 && !cell.isOnLattice() && patch(cell).kind() == PatchKind.TRIANGLE;
  }

  List<Cell> rootsIn(Region region) {
    List<Cell> byX = tables().byX;
    int first =
        -1
            - Collections.binarySearch(
                byX,
                new Cell(0, 0, 0, new Cell.Root(0, region.xFrom(), 0)),
                (root, key) -> root.corner(0) < key.corner(0) ? -1 : 1);
    return byX.subList(first, byX.size()).stream()
        .takeWhile(root -> root.corner(0) < region.xTo())
        .filter(region::contains)
        .toList();
  }

  List<Cell> rootsNear(Envelope box) {
    return tables().boxes().meeting(box);
  }

  /** Across the side of a cell of the lattice, beyond which the lattice {@link #lacks} a cell. */
  Link fromLattice(Cell cell, RectangleSide side, Cell lacking) {
    for (int level = cell.level(); level >= 0; level--) {
      Link link = tables().fromLattice.get(new Edge(cell.ancestor(level), side));
      if (link != null) {
        int depth = cell.level() - level;
        return through(link, depth, cell.index(side.along()) & ((1L << depth) - 1), false);
      }
    }
    return Link.closed(boundaryBefore(lacking));
  }

  /** Across the side of a patch's cell. */
  Link across(Cell cell, RectangleSide side) {
    long count = 1L << cell.level();
    long next = cell.index(side.axis()) + side.sign();
    long along = cell.index(side.along());
    boolean parted = cell.level() > 0 && patch(cell).kind() == PatchKind.TRIANGLE;
    if (next >= 0 && next < count) {
      Cell other = cell.withIndex(side.axis(), next);
      return parted && Math.min(other.i(), other.j()) >= count / 2
          ? Link.to(
              new Cell(cell.level(), cell.j(), cell.i(), cell.root()),
              RectangleSide.of(side.along(), 1),
              false,
              0)
          : Link.to(other, side.opposite(), false, 0);
    }
    RectangleSide own =
        !parted
            ? side
            : side == RectangleSide.XMIN
                ? RectangleSide.YMAX
                : side == RectangleSide.YMAX ? RectangleSide.XMAX : side;
    boolean turned = parted && side == RectangleSide.YMAX;
    return through(
        patch(cell).link(own, patches), cell.level(), turned ? count - 1 - along : along, turned);
  }

  /** Follows a link from the given one of the 2^depth parts of its side. */
  private Link through(Link link, int depth, long index, boolean turned) {
    if (link.cell() == null) {
      return link;
    }
    Link part =
        partOfSide(
            link.cell(), link.side(), depth, link.reversed() ? (1L << depth) - 1 - index : index);
    return Link.to(
        Objects.requireNonNull(part.cell()),
        part.side(),
        turned ^ link.reversed() ^ part.reversed(),
        link.wrap());
  }

  /** The descendant of a cell whose side is the given one of the 2^depth parts of that cell's. */
  Link partOfSide(Cell cell, RectangleSide side, int depth, long index) {
    long last = (1L << depth) - 1;
    RectangleSide own = side;
    boolean turned = false;
    if (depth > 0 && isWholeTriangle(cell)) {
      turned = side == RectangleSide.XMAX && 2 * index > last;
      own = turned ? RectangleSide.YMAX : side == RectangleSide.YMAX ? RectangleSide.XMIN : side;
    }
    Cell corner = new Cell(cell.level() + depth, cell.i() << depth, cell.j() << depth, cell.root());
    Cell part =
        corner
            .withIndex(own.axis(), corner.index(own.axis()) + own.end() * last)
            .withIndex(own.along(), corner.index(own.along()) + (turned ? last - index : index));
    return Link.to(part, own, turned, 0);
  }

  /**
   * The patches in the domain, with a plain boundary in place of layers and periodic sides.
   *
   * @param shift gives a cell of the lattice its place without the layers, or null if it lies in
   *     one
   */
  Forest withoutSurroundings(UnaryOperator<@Nullable Cell> shift, int paddingX, int paddingY) {
    List<Patch> kept = new ArrayList<>();
    for (Patch patch : Arrays.stream(patches).filter(Patch::isInDomain).toList()) {
      Patch moved = new Patch(patch.kind(), patch.geometry(), patch.topology().clone());
      moved.topology()[0] -= (long) paddingX << Cell.FINEST;
      moved.topology()[1] -= (long) paddingY << Cell.FINEST;
      for (RectangleSide side : RectangleSide.ALL) {
        Link link = patch.link(side, patches);
        Cell other = link.cell();
        if (other != null
            && (link.wrap() != 0 || (!other.isOnLattice() && !patch(other).isInDomain()))) {
          moved.setLink(side, Link.closed(0));
        } else if (other != null && other.isOnLattice()) {
          moved.setLink(
              side,
              Link.to(Objects.requireNonNull(shift.apply(other)), link.side(), link.reversed(), 0));
        }
      }
      kept.add(moved);
    }
    Map<Cell, Integer> lacking = new HashMap<>();
    absent.forEach(
        (cell, boundary) ->
            Optional.ofNullable(shift.apply(cell))
                .ifPresent(moved -> lacking.put(moved, boundary)));
    return new Forest(kept, lacking);
  }
}
