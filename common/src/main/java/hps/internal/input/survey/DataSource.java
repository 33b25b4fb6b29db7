package hps.internal.input.survey;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.model.Study;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Observed data and their weights, not yet loaded: the keys {@code inversion.data} and {@code
 * inversion.weights}, which {@code SurveyReader} reads, or arrays.
 */
@SuppressWarnings("serial") // The recordings and the list that it is given are serializable.
public final class DataSource implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Recording recording;
  private final @Nullable SurveyFile weights;
  private final @Nullable List<SurveyVariant> variants;

  private DataSource(
      Recording recording, @Nullable SurveyFile weights, @Nullable List<SurveyVariant> variants) {
    this.recording = recording;
    this.weights = weights;
    this.variants = variants;
  }

  /**
   * Data in files.
   *
   * @param weights null if they are the variants' formulas, or there are none
   * @param variants has one for each variant of the study by the time of {@link #load}
   */
  public static DataSource ofFiles(
      List<SurveyFile> files,
      SegyOptions segy,
      KeyLocation origin,
      @Nullable SurveyFile weights,
      List<SurveyVariant> variants) {
    return new DataSource(new DataFiles(files, segy, origin), weights, variants);
  }

  /**
   * Data in memory, with a row for each case and a column for each of {@code output.points}. NaN
   * marks a dead trace. The arrays are not copied.
   *
   * @param imaginary null for real data
   * @param weights null for 1
   */
  public static DataSource of(
      double[][] real, double @Nullable [][] imaginary, double @Nullable [][] weights) {
    return new DataSource(
        new ArrayRecording(real, imaginary, weights, new KeyLocation("", 0, "data")), null, null);
  }

  /** Reads the data, and refuses them if they do not match the study. */
  public ObservedData load(Study study) {
    if (variants != null && variants.size() != study.variants().size()) {
      throw new IllegalStateException(
          "the data were read for %s variants, and the study has %s; read them before the sweep is spelt out"
              .formatted(variants.size(), study.variants().size()));
    }
    SurveyCases cases = new SurveyCases(study, variants == null ? List.of() : variants);
    GatherAssembler gathers = recording.read(cases);
    return gathers.finish(
        weights == null
            ? TraceWeights.ofFormulas(cases)
            : WeightFiles.read(weights, cases, gathers.reach()));
  }
}
