package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole NumPy array of any shape, with its last index fastest.
 *
 * @param imaginary null if it is real
 */
@SuppressWarnings("ArrayRecordComponent") // Carries data; never compared.
public record NpyArray(List<Integer> shape, double[] real, double @Nullable [] imaginary) {
  private static final int MAX_VALUES = 1 << 28;

  public static NpyArray read(FileAccess access, String location, KeyLocation origin) {
    InputFile file = InputFile.of(access, location, origin);
    NpyHeader header = NpyHeader.read(file, true);
    long count = header.shape().stream().mapToLong(length -> length).reduce(1, Math::multiplyExact);
    if (count > MAX_VALUES) {
      throw file.refuse(
          "has %s values, more than the limit of %s. Use fewer at a time."
              .formatted(count, MAX_VALUES));
    }
    double[] real = new double[(int) count];
    double[] imaginary = header.complex() ? new double[real.length] : null;
    int parts = header.complex() ? 2 : 1;
    SampleLayout storage = header.storage(List.of(real.length, parts), false);
    storage.scan(
        file,
        0,
        storage.lines(),
        (place, value) -> {
          int index = (int) (place / parts);
          (place % parts == 0 ? real : imaginary)
                  [header.fortranOrder() ? inCOrder(index, header.shape()) : index] =
              value;
        });
    return new NpyArray(header.shape(), real, imaginary);
  }

  private static int inCOrder(int inFortranOrder, List<Integer> shape) {
    int rest = inFortranOrder;
    int index = 0;
    for (int length : shape) {
      index = index * length + rest % length;
      rest /= length;
    }
    return index;
  }
}
