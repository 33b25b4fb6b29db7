package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafOperators;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link SurveyBlock} on the leaves of one subtree. Sources are placed only if a pass asks. */
public final class SubtreeSurvey {
  private final Discretization discretization;
  private final List<Cell> cells;
  private final SurveyBlock block;
  private final Map<Cell, List<LeafProbe>> probes;
  private @Nullable LoadAssembler loads;
  private @Nullable List<LoadAssembler> nearLoads;

  public SubtreeSurvey(Discretization discretization, List<Cell> cells, SurveyBlock block) {
    this.discretization = discretization;
    this.cells = cells;
    this.block = block;
    probes = block.probes().stream().collect(Collectors.groupingBy(LeafProbe::cell));
  }

  Discretization discretization() {
    return discretization;
  }

  SurveyBlock block() {
    return block;
  }

  int size() {
    return cells.size();
  }

  Cell cell(int index) {
    return cells.get(index);
  }

  LeafSolver leaf(int index, Supplier<LeafOperators> operators) {
    return new LeafSolver(discretization, cells.get(index), operators);
  }

  LoadAssembler loads() {
    loads =
        loads == null ? new LoadAssembler(discretization, cells, block.cases(), Map.of()) : loads;
    return loads;
  }

  /** One for each of the block's near problems. */
  List<LoadAssembler> nearLoads() {
    if (nearLoads == null) {
      nearLoads =
          block.near().stream()
              .map(near -> new LoadAssembler(near.discretization(), cells, near.cases(), Map.of()))
              .toList();
    }
    return nearLoads;
  }

  /** The cases that drive a leaf here or in a near problem, as one whose amplitude is 0 does. */
  int[] driven(int index) {
    return Stream.concat(Stream.of(loads()), nearLoads().stream())
        .flatMapToInt(own -> own.driven(index))
        .distinct()
        .sorted()
        .toArray();
  }

  BitSet all() {
    BitSet all = new BitSet();
    all.set(0, cells.size());
    return all;
  }

  /** The leaves that have readings. */
  BitSet read() {
    BitSet read = new BitSet();
    IntStream.range(0, cells.size())
        .filter(index -> block.volume() != 0 || probes.containsKey(cells.get(index)))
        .filter(index -> !readings(index).isEmpty())
        .forEach(read::set);
    return read;
  }

  List<LeafReading> readings(int index) {
    return readings(index, discretization, block.volume());
  }

  /** The same readings in this problem or a near one. */
  List<LeafReading> readings(int index, Discretization in, double volume) {
    Cell cell = cells.get(index);
    List<LeafReading> readings = new ArrayList<>();
    for (LeafProbe probe : probes.getOrDefault(cell, List.of())) {
      LeafReading own = LeafReading.of(probe);
      readings.add(in.mesh().equals(discretization.mesh()) ? own : own.on(in.mesh().shape(cell)));
    }
    if (volume != 0 && in.mesh().shape(cell).isInDomain()) {
      readings.add(LeafReading.ofMean(in, cell, volume, block.points()));
    }
    return readings;
  }
}
