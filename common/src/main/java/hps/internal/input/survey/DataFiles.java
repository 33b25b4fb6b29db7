package hps.internal.input.survey;

import hps.internal.input.format.DataFormat;
import hps.internal.input.formula.KeyLocation;
import java.io.Serializable;
import java.util.List;

/** The files of {@code inversion.data}, whose format shows only when they are opened. */
record DataFiles(List<SurveyFile> files, SegyOptions segy, KeyLocation origin)
    implements Recording, Serializable {
  @Override
  public GatherAssembler read(SurveyCases cases) {
    for (SurveyFile file : files) {
      DataFormat format = DataFormat.of(file.access(), file.location(), file.origin());
      if (format != DataFormat.SEGY) {
        if (files.size() > 1 || !segy.equals(SegyOptions.NONE)) {
          throw file.refuse(
              "is not SEG-Y, and only that may come in several files or take a wavelet, sources and receivers. Name one file, and nothing else.");
        }
        GatherAssembler gathers =
            (format == DataFormat.NUMPY ? new NumpyRecording(file) : new TableRecording(file))
                .read(cases);
        gathers.warnOfZeros();
        return gathers;
      }
    }
    return new SegyRecording(files, segy, origin).read(cases);
  }
}
