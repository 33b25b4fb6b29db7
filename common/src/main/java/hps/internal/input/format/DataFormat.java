package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;

/** What a file of traces or of a signal holds. */
public enum DataFormat {
  TEXT,
  NUMPY,
  PARQUET,
  SEGY;

  /**
   * By the name where that is telling, since Parquet may be a folder, and otherwise by the content.
   */
  public static DataFormat of(FileAccess access, String location, KeyLocation origin) {
    if (location.matches("(?is).*\\.(parquet|pq)/?")) {
      return PARQUET;
    } else if (location.matches("(?is).*\\.su")) {
      throw origin.refuse(
          location
              + " is in the format of Seismic Unix. Convert it to SEG-Y, with segyhdrs and segywrite.");
    }
    InputFile file = InputFile.of(access, location, origin);
    if (file.startsWith(NpyHeader.MAGIC)) {
      return NUMPY;
    } else if (file.startsWith("PAR1")) {
      return PARQUET;
    }
    // Tabs and line ends in UTF-16 can pass for a sample format.
    boolean text = location.matches("(?is).*\\.(csv|tsv|txt)");
    return location.matches("(?is).*\\.se?gy") || (!text && SegyGrids.looksLikeSegy(file))
        ? SEGY
        : TEXT;
  }
}
