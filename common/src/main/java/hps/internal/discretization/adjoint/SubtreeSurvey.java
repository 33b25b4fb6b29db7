package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafFactors;
import hps.internal.discretization.load.LoadCase;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A {@link SurveyBlock} on the leaves of one subtree. */
public final class SubtreeSurvey {
  private final DiscreteOperator discretization;
  private final List<? extends LeafId> ids;
  private final SurveyBlock block;
  private final Map<LeafId, List<LeafProbe>> probes;
  private final SurveyLeaves leaves;
  private final List<SurveyLeaves> near;

  /** With a function that poses an operator's cases on those leaves. */
  public SubtreeSurvey(
      DiscreteOperator discretization,
      List<? extends LeafId> ids,
      SurveyBlock block,
      BiFunction<DiscreteOperator, List<LoadCase>, SurveyLeaves> pose) {
    this.discretization = discretization;
    this.ids = ids;
    this.block = block;
    probes = block.probes().stream().collect(Collectors.groupingBy(LeafProbe::leaf));
    leaves = pose.apply(discretization, block.cases());
    near = block.near().stream().map(own -> pose.apply(own.discretization(), own.cases())).toList();
  }

  DiscreteOperator discretization() {
    return discretization;
  }

  SurveyBlock block() {
    return block;
  }

  int size() {
    return ids.size();
  }

  FactoredLeaf leaf(int index, Supplier<LeafOperators> operators) {
    return leaves.boundary(index).with((LeafFactors) operators.get());
  }

  LeafId id(int index) {
    return ids.get(index);
  }

  SurveyLeaves leaves() {
    return leaves;
  }

  /** One for each of the block's near problems. */
  List<SurveyLeaves> near() {
    return near;
  }

  /** The cases that drive a leaf here or in a near problem, as one whose amplitude is 0 does. */
  int[] driven(int index) {
    return Stream.concat(Stream.of(leaves), near.stream())
        .flatMapToInt(own -> own.driven(index))
        .distinct()
        .sorted()
        .toArray();
  }

  BitSet all() {
    BitSet all = new BitSet();
    all.set(0, size());
    return all;
  }

  /** The leaves that have readings. */
  BitSet read() {
    BitSet read = new BitSet();
    IntStream.range(0, size())
        .filter(
            index ->
                probes.containsKey(ids.get(index))
                    || (block.volume() != 0 && leaves.isInDomain(index)))
        .forEach(read::set);
    return read;
  }

  List<LeafReading> readings(int index) {
    return readings(index, leaves, block.volume());
  }

  /** The same readings in this problem or a near one. */
  List<LeafReading> readings(int index, SurveyLeaves in, double volume) {
    List<LeafReading> readings = new ArrayList<>();
    for (LeafProbe probe : probes.getOrDefault(ids.get(index), List.of())) {
      readings.add(in.reading(probe, discretization));
    }
    if (volume != 0 && in.isInDomain(index)) {
      readings.add(LeafReading.ofMean(in.geometry(), ids.get(index), volume, block.points()));
    }
    return readings;
  }

  /** A reading of the whole field, with a column for each case. */
  Matrix values(LeafReading reading, LeafField field, SurveyLeaves in) {
    return field
        .toCases(reading.ofNodal(discretization.order()).times(field.basis()))
        .plus(reading.summed(in.knownFields(reading.probe())));
  }
}
