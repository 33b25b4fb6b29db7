package hps.internal.engine;

import hps.internal.estimate.Advice;
import hps.internal.estimate.Marked;
import hps.internal.estimate.Quality;
import hps.internal.load.Excitation;
import hps.internal.load.Scatterers;
import hps.internal.tree.Tasks;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * How far some solved cases can be trusted, by the worst of them.
 *
 * @param error against the exact solution, if that is known
 * @param advice what to do about a poor estimate
 * @param notes on cases that are likely not what the user meant
 */
public record Verdict(
    @Nullable Double estimate,
    @Nullable Double error,
    @Nullable String advice,
    List<String> notes) {
  public static final Verdict NONE = new Verdict(null, null, null, List.of());

  /** Throws if the fields are those of a singular problem. */
  static Verdict on(SolvedBlock block) {
    Quality quality = block.quality();
    if (quality == null) {
      return NONE;
    }
    Singular.refuseIfShown(block);
    Double estimate = block.checks().discretization() ? block.estimate() : null;
    boolean exact = block.cases().get().stream().anyMatch(c -> c.forcing().exact() != null);
    return new Verdict(
        estimate,
        exact ? quality.relativeError() : null,
        estimate != null && estimate > Advice.POOR ? advice(block) : null,
        notes(block, quality));
  }

  private static List<String> notes(SolvedBlock block, Quality quality) {
    List<Excitation> cases = block.cases().get();
    Set<String> notes = new LinkedHashSet<>();
    cases.stream()
        .map(Excitation::forcing)
        .distinct()
        .forEach(
            forcing ->
                notes.addAll(Scatterers.warnings(block.tree().layout().discretization(), forcing)));
    for (int k = 0; k < cases.size(); k++) {
      if (quality.size()[k] == 0 && !cases.get(k).shots().isEmpty()) {
        notes.add("a source lies on a dirichlet side, so its field is zero; move it inside");
      }
    }
    return List.copyOf(notes);
  }

  private static String advice(SolvedBlock block) {
    Quality quality = Objects.requireNonNull(block.quality());
    double local = quality.relative(quality.local());
    if (local < 1e-11) {
      return Advice.onConditioning(block.estimate());
    }
    JavaRDD<Marked> marked = block.leavesAbove(local / 10);
    return Tasks.named(
        block.tree().spark(),
        "Finding where the error arises",
        () ->
            Advice.onPoorEstimate(
                block.tree().layout().discretization(),
                block.estimate(),
                marked.reduce((a, b) -> a.indicator() >= b.indicator() ? a : b).leaf(),
                marked.count()));
  }

  public Verdict and(Verdict other) {
    Double worst = larger(estimate, other.estimate);
    return new Verdict(
        worst,
        larger(error, other.error),
        Objects.equals(worst, estimate) ? advice : other.advice,
        Stream.concat(notes.stream(), other.notes.stream()).distinct().toList());
  }

  /** With an error that the checked fields were rid of, but the others will keep. */
  Verdict worseBy(double kept) {
    return estimate == null ? this : new Verdict(estimate + kept, error, advice, notes);
  }

  static @Nullable Double larger(@Nullable Double a, @Nullable Double b) {
    return Stream.of(a, b).filter(Objects::nonNull).max(Double::compare).orElse(null);
  }

  public List<String> warnings() {
    return Stream.concat(notes.stream(), Stream.ofNullable(advice)).toList();
  }
}
