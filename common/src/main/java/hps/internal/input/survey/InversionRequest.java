package hps.internal.input.survey;

import hps.error.BadInputException;
import hps.internal.input.model.KeyLocations;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code inversion} section.
 *
 * @param data null if only derivatives of the field are wanted
 * @param iterations at most, for each operator in turn, or for all if they are fitted together
 * @param leastGain a stage ends when an iteration gains less than this share of its first misfit
 * @param estimateSources whether each case has an unknown complex amplitude
 * @param smoothing the length over which updates are smoothed, or null to follow the wavelength
 * @param penalty the weight of the update's roughness
 */
public record InversionRequest(
    List<Unknown> unknowns,
    @Nullable DataSource data,
    int iterations,
    double leastGain,
    boolean together,
    boolean estimateSources,
    @Nullable Double smoothing,
    double penalty,
    boolean keepIterates,
    KeyLocations origins) {
  /** The length of the model. */
  public int size() {
    return unknowns.stream().mapToInt(Unknown::size).sum();
  }

  public double[] start() {
    return unknowns.stream()
        .flatMapToDouble(
            own ->
                own.grid() == null
                    ? DoubleStream.of(own.value())
                    : Arrays.stream(own.grid().toArray()))
        .toArray();
  }

  /** For each entry of the model, a number of its unknown's. */
  public double[] each(ToDoubleFunction<Unknown> value) {
    double[] all = new double[size()];
    unknowns.forEach(
        own -> Arrays.fill(all, own.offset(), own.offset() + own.size(), value.applyAsDouble(own)));
    return all;
  }

  /** The entries of the model that may not change. */
  public BitSet fixed() {
    BitSet places = new BitSet();
    unknowns.forEach(own -> own.markFixed(places));
    return places;
  }

  /** Where each unknown grid's samples start, by its name. */
  public Map<String, Integer> gridOffsets() {
    return unknowns.stream()
        .filter(own -> own.grid() != null)
        .collect(Collectors.toMap(Unknown::name, Unknown::offset));
  }

  /** Refuses a vector that is not one of the model's. */
  public double[] checked(String what, double[] vector) {
    if (vector.length != size()) {
      throw new BadInputException(
          "the %s has %s values, and the unknowns have %s; give each grid's samples with the last axis fastest, in the order of inversion.unknown"
              .formatted(what, vector.length, size()));
    }
    for (int k = 0; k < vector.length; k++) {
      if (!Double.isFinite(vector[k])) {
        throw new BadInputException(
            "entry %s of the %s is %s; give finite values".formatted(k, what, vector[k]));
      }
    }
    return vector.clone();
  }

  /** A refusal at the line of one of the problem's keys. */
  public RuntimeException refuse(String key, String fault) {
    return origins.of(key).refuse(fault);
  }
}
