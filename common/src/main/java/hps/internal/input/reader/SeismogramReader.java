package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.Formula;
import hps.internal.input.signal.SeismogramRequest;
import org.jspecify.annotations.Nullable;

/** The {@code seismograms} section. It opens no file. */
final class SeismogramReader {
  private static final double USUAL_TOLERANCE = 1e-3;

  private SeismogramReader() {}

  static SeismogramRequest read(
      DocumentKey root, NameScope scope, FileAccess files, @Nullable String besideFile) {
    DocumentKey entry =
        root.get("seismograms")
            .require("give a section such as seismograms: {wavelet: {ricker: 10}, length: 2}")
            .allow("wavelet", "length", "dt", "low_pass", "tolerance", "frequency");
    root.get("output")
        .get("points")
        .require("seismograms are recorded at these points; give the receivers");
    SeismogramRequest request =
        new SeismogramRequest(
            WaveletReader.read(entry.get("wavelet"), scope, files, besideFile),
            WaveletReader.positive(
                entry.get("length").require("give the record's length in seconds"), scope),
            entry.has("dt") ? WaveletReader.positive(entry.get("dt"), scope) : 0,
            entry.has("low_pass") ? WaveletReader.positive(entry.get("low_pass"), scope) : 0,
            entry.has("tolerance")
                ? scope.real(entry.get("tolerance"), 1e-8, 0.1)
                : USUAL_TOLERANCE,
            entry.origin());
    double samples = entry.has("dt") ? request.samples(request.interval()) : 2;
    if (samples < 2 || samples > SeismogramRequest.MOST_SAMPLES) {
      throw entry
          .get("dt")
          .refuse(
              "a trace has from 2 to %s samples, and this gives %s; give dt and the length in one unit, usually seconds"
                  .formatted(SeismogramRequest.MOST_SAMPLES, Formula.show(samples)));
    }
    return request;
  }
}
