package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import java.util.Locale;

/** Opens grid files. Of a binary file only the header is read here. */
public final class GridFiles {
  private static final String FORMATS = "float32, float64, npy, segy or text";

  private GridFiles() {}

  /** The grid that the file holds, once its size and header are found to fit the description. */
  public static SampledGrid open(GridSpec spec, FileAccess access, KeyLocation origin) {
    spec.requireValid(origin);
    InputFile file = InputFile.of(access, spec.location(), origin);
    if (file.size() == 0) {
      throw file.refuse("is empty. Copy or write it again.");
    }
    String format = spec.format() == null ? formatByExtension(file, spec) : spec.format();
    return switch (format.toLowerCase(Locale.ROOT)) {
      case "float32" ->
          new BinaryGrid(spec, file, RawGrids.storage(file, spec, SampleType.FLOAT32));
      case "float64" ->
          new BinaryGrid(spec, file, RawGrids.storage(file, spec, SampleType.FLOAT64));
      case "npy" -> new BinaryGrid(spec, file, NpyGrids.storage(file, spec));
      case "segy" -> new BinaryGrid(spec, file, SegyGrids.storage(file, spec));
      case "text" -> TextGrid.open(spec, file);
      default -> throw origin.refuse("'" + format + "' is not a format. Give " + FORMATS + ".");
    };
  }

  private static String formatByExtension(InputFile file, GridSpec spec) {
    String location = file.location().toLowerCase(Locale.ROOT);
    return switch (location.substring(location.lastIndexOf('.') + 1)) {
      case "f32", "float32", "bin", "raw" -> "float32";
      case "f64", "float64" -> "float64";
      case "npy" -> "npy";
      case "sgy", "segy" -> "segy";
      case "txt", "csv", "tsv" -> "text";
      default ->
          throw file.refuse(
              FileSignatures.explain(file)
                  .orElseGet(
                      () ->
                          "has no extension that tells its format. Give format: %s.%s"
                              .formatted(FORMATS, hint(file, spec))));
    };
  }

  private static String hint(InputFile file, GridSpec spec) {
    if (spec.hasShape() && file.size() % spec.samples() == 0) {
      long bytes = file.size() / spec.samples();
      if (bytes == Float.BYTES || bytes == Double.BYTES) {
        return " Its size fits float" + 8 * bytes + ".";
      }
    }
    return SegyGrids.looksLikeSegy(file) ? " It looks like segy." : "";
  }
}
