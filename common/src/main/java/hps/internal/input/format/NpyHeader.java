package hps.internal.input.format;

import hps.error.BadInputException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The header of a NumPy array file, checked against the size of the file. */
record NpyHeader(
    SampleType type,
    boolean complex,
    boolean bigEndian,
    boolean fortranOrder,
    List<Integer> shape,
    long offset) {
  static final String MAGIC = "\223NUMPY";

  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern DESCR =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*(\\[|['\"][^'\"]*['\"])");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");

  /** Of a real array. */
  static NpyHeader read(InputFile file) {
    return read(file, false);
  }

  static NpyHeader read(InputFile file, boolean mayBeComplex) {
    if (!file.startsWith(MAGIC)) {
      throw file.refuse(
          FileSignatures.explain(file)
              .orElse("is not a NumPy array. Write it with numpy.save, or give its true format."));
    }
    ByteBuffer start = file.bytes(0, 12).order(ByteOrder.LITTLE_ENDIAN);
    if (start.limit() < 12 || start.get(6) < 1 || start.get(6) > 3) {
      throw damaged(file);
    }
    int prefix = start.get(6) == 1 ? 10 : 12;
    int length = prefix == 10 ? start.getChar(8) : start.getInt(8);
    if (length < 0 || length > MAX_HEADER_BYTES || prefix + length > file.size()) {
      throw damaged(file);
    }
    String text = new String(file.bytes(prefix, length).array(), StandardCharsets.ISO_8859_1);
    String descr = field(DESCR, text, file).replaceAll("['\"]", "");
    // A complex number is two floats.
    String parts =
        mayBeComplex ? descr.replace("c8", "f4").replace("c16", "f8").replace("c32", "f16") : descr;
    NpyHeader header =
        new NpyHeader(
            type(parts, file),
            !parts.equals(descr),
            descr.startsWith(">"),
            field(ORDER, text, file).equals("True"),
            shape(field(SHAPE, text, file), file),
            prefix + length);
    header.requireSize(file);
    if (header.type() == SampleType.EXTENDED) {
      header.requireX86(file);
    }
    return header;
  }

  SampleLayout storage(List<Integer> counts, boolean xFastest) {
    return new SampleLayout(type, bigEndian, offset, 0, SampleLayout.order(counts, xFastest));
  }

  private void requireSize(InputFile file) {
    BigInteger needed =
        shape.stream()
            .map(BigInteger::valueOf)
            .reduce(BigInteger.valueOf((complex ? 2L : 1L) * type.bytes()), BigInteger::multiply)
            .add(BigInteger.valueOf(offset));
    int excess = BigInteger.valueOf(file.size()).compareTo(needed);
    if (excess != 0) {
      throw file.refuse(
          "has %s bytes, but its shape %s needs %s%s"
              .formatted(
                  file.size(),
                  shape,
                  needed,
                  excess < 0
                      ? ". It was cut short: copy or save it again."
                      : ". More follows the array: save one array to a file."));
    }
    if (shape.contains(0)) {
      throw file.refuse("is an empty array of shape " + shape + ". Save one that holds values.");
    }
  }

  /** Other machines write other 16-byte floats under the same name; they read as 0 or NaN. */
  private void requireX86(InputFile file) {
    ByteBuffer bytes =
        file.bytes(offset, 1 << 20)
            .order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    double[] values =
        IntStream.range(0, bytes.limit() / type.bytes())
            .mapToDouble(k -> type.get(bytes, k * type.bytes()))
            .toArray();
    if (!Arrays.stream(values).allMatch(Double::isFinite)
        || Arrays.stream(values).allMatch(value -> value == 0)) {
      throw file.refuse(
          "holds long doubles, whose form depends on the machine. Save array.astype('float64').");
    }
  }

  private static SampleType type(String descr, InputFile file) {
    return switch (descr.replaceFirst("^[<>|=]", "")) {
      case "b1", "?" -> SampleType.BOOL;
      case "i1" -> SampleType.INT8;
      case "i2" -> SampleType.INT16;
      case "i4" -> SampleType.INT32;
      case "i8" -> SampleType.INT64;
      case "u1" -> SampleType.UINT8;
      case "u2" -> SampleType.UINT16;
      case "u4" -> SampleType.UINT32;
      case "u8" -> SampleType.UINT64;
      case "f2" -> SampleType.FLOAT16;
      case "f4" -> SampleType.FLOAT32;
      case "f8" -> SampleType.FLOAT64;
      case "f16" -> SampleType.EXTENDED;
      case "c8", "c16", "c32" ->
          throw file.refuse(
              "holds complex numbers. Save array.real and array.imag as two grids, and write a + i*b in the formula.");
      default ->
          throw file.refuse(
              "holds "
                  + (descr.equals("[") ? "records" : "values of the type " + TextTable.quote(descr))
                  + ", not plain numbers. Save an array of float64.");
    };
  }

  private static List<Integer> shape(String text, InputFile file) {
    try {
      return Arrays.stream(text.split("[\\s,L]+"))
          .filter(size -> !size.isEmpty())
          .map(Integer::valueOf)
          .toList();
    } catch (NumberFormatException tooLarge) {
      throw damaged(file);
    }
  }

  private static String field(Pattern pattern, String text, InputFile file) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.find()) {
      throw damaged(file);
    }
    return matcher.group(1);
  }

  private static BadInputException damaged(InputFile file) {
    return file.refuse(
        "has a NumPy header that is damaged or newer than version 3. Save it again with numpy.save.");
  }
}
