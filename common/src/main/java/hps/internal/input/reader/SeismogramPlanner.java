package hps.internal.input.reader;

import hps.error.BadInputException;
import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.Formula;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.SeismogramPlan;
import hps.internal.input.model.Study;
import hps.internal.input.shape.PointList;
import hps.internal.input.signal.FourierSynthesis;
import hps.internal.input.signal.FrequencyChoice;
import hps.internal.input.signal.SeismogramRequest;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Turns a problem with a {@code seismograms} section into a sweep over frequency. */
public final class SeismogramPlanner {
  /** What only other commands read. Each would be paid for at every frequency. */
  private static final List<String> LEFT_OUT =
      List.of(
          "eigen",
          "inversion",
          "exact",
          "output.grid",
          "output.gradient",
          "output.formats",
          "output.medium",
          "output.integrals",
          "output.far_field");

  private static final int SAMPLES_PER_PERIOD = 4;

  private final FileAccess files;
  private final OpenGrids grids;
  private final Map<String, String> sets;
  private final SeismogramRequest request;
  private final FrequencyVariable frequency;
  private final List<String> warnings = new ArrayList<>();
  private final SeismogramPlan plan;

  /**
   * Refuses all that can be refused without a mesh. The arguments are those of a checked problem.
   */
  public SeismogramPlanner(
      Document document, FileAccess files, Map<String, String> sets, OpenGrids grids) {
    this.files = files;
    this.grids = grids;
    request =
        SeismogramReader.read(
            document.root(), constants(document, sets), files, document.besideFile());
    Document needed = document;
    for (String key : LEFT_OUT) {
      needed = needed.with(key, null);
    }
    frequency = FrequencyVariable.of(needed);
    this.sets = new HashMap<>(sets);
    this.sets.remove(frequency.name());
    plan = choose();
  }

  /** The names that are the same everywhere and in every case. */
  private NameScope constants(Document document, Map<String, String> given) {
    DocumentKey root = document.root();
    ElementMesh elements =
        grids.copy().mesh(root.get("mesh").get("file"), files, document.besideFile());
    List<String> fields = new ArrayList<>(root.get("grids").keys());
    fields.addAll(root.get("shapes").keys());
    fields.addAll(elements == null ? Set.of() : PhysicalSurface.all(elements).keySet());
    return new NameScope(
        new Definitions(root, given),
        root.get("sweep").keys().stream().filter(name -> !given.containsKey(name)).toList(),
        fields,
        root.get("domain").has("map"),
        Map.of(),
        names -> new PointsReader(names, files, document.besideFile(), new InputWarnings()));
  }

  private SeismogramPlan choose() {
    FrequencyChoice choice = new FrequencyChoice(request, warnings::add);
    FourierSynthesis synthesis = choice.choose(true, 0);
    Complex highest = synthesis.frequency(synthesis.count() - 1);
    Study shots = studyAt(Complex.ofCartesian(highest.real(), 0));
    requireFixedSources(shots, studyAt(Complex.ofCartesian(highest.real() / 2, 0)));
    String obstacle = obstacleToDamping(highest);
    if (obstacle != null) {
      warnings.add(
          "seismograms: the frequencies are real, so late waves may wrap around to the start of the record. "
              + "A complex one is not possible because of "
              + obstacle);
      synthesis = choice.choose(false, 0);
    } else {
      Study moreDamped = studyAt(highest.addImaginary(highest.imag()));
      double advance = ArrivalTimes.advance(studyAt(highest), moreDamped, synthesis.damping());
      synthesis = advance > 0 ? choice.choose(true, advance) : synthesis;
    }
    double silence = choice.onset() + ArrivalTimes.latestFirstArrival(shots, highest.real());
    if (silence > request.length()) {
      warnings.add(
          request
              .origin()
              .describe(
                  "the record ends before the waves of some source reach any receiver, at the time %s or later, so its traces hold only errors; lengthen it"
                      .formatted(FrequencyChoice.rounded(silence))));
    }
    double interval = interval(synthesis);
    boolean adaptive = shots.variants().get(0).operator().mesh().tolerance() > 0;
    return new SeismogramPlan(
        shots,
        request,
        synthesis,
        interval,
        (int) request.samples(interval),
        !adaptive
            && !followsFrequency(
                frequency.document().root().get("mesh").get("points_per_wavelength")),
        List.copyOf(warnings));
  }

  private Study studyAt(Complex value) {
    return StudyReader.read(frequency.at(value), files, sets, grids.copy());
  }

  private void requireFixedSources(Study one, Study other) {
    for (int k = 0; k < one.variants().size(); k++) {
      PointList first = one.variants().get(k).sources();
      PointList second = other.variants().get(k).sources();
      if (!Arrays.equals(first.x(), second.x()) || !Arrays.equals(first.y(), second.y())) {
        throw frequency
            .document()
            .root()
            .get("sources")
            .refuse(
                "their positions depend on the frequency '"
                    + frequency.name()
                    + "', which seismograms sweep; fix them");
      }
    }
  }

  /** Why the frequency cannot be complex, or null if it can. */
  private @Nullable String obstacleToDamping(Complex trial) {
    try {
      studyAt(trial);
    } catch (BadInputException needsARealOne) {
      return needsARealOne.getMessage();
    }
    return frequency
        .notAnalytic(sets)
        .map(
            entry ->
                entry.origin().describe("abs, re, im and conj are not analytic in the frequency"))
        .orElse(null);
  }

  /** The user's, or else 1, 2 or 5 times a power of ten. */
  private double interval(FourierSynthesis synthesis) {
    if (request.interval() > 0) {
      double band = FrequencyChoice.band(synthesis);
      if (band > 0.5 / request.interval()) {
        warnings.add(
            request
                .origin()
                .describe(
                    "the wavelet reaches the frequency %s, which samples %s apart alias; make dt less than %s"
                        .formatted(
                            FrequencyChoice.rounded(band),
                            Formula.show(request.interval()),
                            FrequencyChoice.rounded(0.5 / synthesis.highest()))));
      }
      return request.interval();
    }
    double longest = Math.min(request.length(), 1 / (SAMPLES_PER_PERIOD * synthesis.highest()));
    int exponent = (int) Math.floor(Math.log10(longest));
    double leading = longest / Math.pow(10, exponent);
    return BigDecimal.valueOf(leading >= 5 ? 5 : leading >= 2 ? 2 : 1, -exponent).doubleValue();
  }

  private boolean followsFrequency(DocumentKey entry) {
    return !Collections.disjoint(Definitions.mentioned(entry), frequency.dependents(sets));
  }

  public SeismogramPlan plan() {
    return plan;
  }

  /** The definitions that go with {@link #sweep}. */
  public Map<String, String> sets() {
    return sets;
  }

  /**
   * The problem over the chosen frequencies. Points per wavelength count at the highest of them:
   * the coarse meshes of the low ones would miss the medium's detail, and damping magnifies errors
   * that differ between frequencies.
   */
  public Document sweep() {
    Document swept = frequency.sweptOver(plan.synthesis());
    DocumentKey density = swept.root().get("mesh").get("points_per_wavelength");
    if (!density.isText() || followsFrequency(density)) {
      return swept;
    }
    return swept.with(
        "mesh.points_per_wavelength",
        "(%s)*%s/abs(%s)"
            .formatted(
                density.text("a number"),
                plan.synthesis().frequency(plan.synthesis().count() - 1).abs(),
                frequency.name()));
  }

  public static SeismogramPlan planOf(PlannedSeismograms sweep) {
    return sweep.plan();
  }
}
