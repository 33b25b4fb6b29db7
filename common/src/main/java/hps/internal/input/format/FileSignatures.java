package hps.internal.input.format;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/** Recognizes, by their first bytes, files that are often given in place of a readable one. */
final class FileSignatures {
  private static final int LONGEST = 32;
  private static final Map<String, String> EXPLANATIONS =
      Map.of(
          "PK\003\004",
          "is a zip archive, such as .xlsx or .npz. Save the table as CSV, or the array with numpy.save.",
          "\320\317\021\340",
          "is an Office document. Save it as CSV or plain text.",
          "\037\213\010",
          "is compressed with gzip. Unpack it first.",
          "\211HDF",
          "is an HDF5 or netCDF file. Save the array with numpy.save.",
          "MATLAB 5.0 MAT",
          "is a MATLAB file. Save the array as text, or with numpy.save.",
          "{\\rtf",
          "is rich text. Save it as plain text.",
          "version https://git-lfs",
          "is a Git LFS pointer. Fetch the data with git lfs pull.",
          NpyHeader.MAGIC,
          "is a NumPy array. For a grid, give format: npy.");

  private FileSignatures() {}

  static Optional<String> explain(InputFile file) {
    return explain(file.bytes(0, LONGEST).array());
  }

  /** What the file is and what to do, to follow its name. */
  static Optional<String> explain(byte[] bytes) {
    var start = new String(bytes, 0, Math.min(bytes.length, LONGEST), StandardCharsets.ISO_8859_1);
    return EXPLANATIONS.entrySet().stream()
        .filter(entry -> start.startsWith(entry.getKey()))
        .map(Map.Entry::getValue)
        .findAny();
  }
}
