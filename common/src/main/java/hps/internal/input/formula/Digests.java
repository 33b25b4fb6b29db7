package hps.internal.input.formula;

import static java.nio.charset.StandardCharsets.UTF_8;

import hps.internal.input.shape.Shape;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** Digests that stores keep: any change to what goes into them makes old stores unusable. */
public final class Digests {
  private Digests() {}

  /** The first 128 bits of the text's SHA-256, in hexadecimal. */
  public static String of(String text) {
    return hex(sha256().digest(text.getBytes(UTF_8)));
  }

  /** Of a label and some lists of numbers. */
  public static String of(String label, double[]... lists) {
    StringBuilder text = new StringBuilder(label);
    for (double[] list : lists) {
      text.append(';');
      Arrays.stream(list).forEach(value -> text.append(' ').append(rounded(value)));
    }
    return of(text.toString());
  }

  /** A number to 13 digits, since machines differ in the last bit of sin, exp and the like. */
  private static String rounded(double value) {
    return Long.toHexString((Double.doubleToLongBits(value + 0.0) + 0x80) >>> 8);
  }

  static String of(Instruction[] program, KeyLocation origin) {
    String[] digests = new String[program.length];
    Map<Object, String> sources = new HashMap<>();
    for (int k = 0; k < program.length; k++) {
      Instruction node = program[k];
      String[] operands = new String[node.op().arity];
      Arrays.setAll(operands, operand -> digests[node.operand(operand)]);
      if (node.op().isCommutative()) {
        Arrays.sort(operands);
      }
      String source =
          node.source() == null
              ? ""
              : sources.computeIfAbsent(node.source(), unseen -> ofSource(unseen, origin));
      String number =
          (node.complex() ? "complex " : "real ") + rounded(node.re()) + " " + rounded(node.im());
      digests[k] =
          of(String.join(" ", node.op().name(), number, source, String.join(",", operands)));
    }
    return digests[program.length - 1];
  }

  private static String ofSource(Object source, KeyLocation origin) {
    return source instanceof JavaFunction callback
        ? ofCallback(callback, origin)
        : source instanceof Shape shape ? shape.digest() : ((SampledGrid) source).digest();
  }

  private static String ofCallback(JavaFunction callback, KeyLocation origin) {
    MessageDigest digest = sha256();
    serialize(
        callback.function(),
        new DigestOutputStream(OutputStream.nullOutputStream(), digest),
        origin);
    for (double value : callback.probes()) {
      digest.update((rounded(value) + " ").getBytes(UTF_8));
    }
    return hex(digest.digest());
  }

  static void serialize(Object function, OutputStream into, KeyLocation origin) {
    try (ObjectOutputStream out = new ObjectOutputStream(into)) {
      out.writeObject(function);
    } catch (IOException failure) {
      throw origin.refuse(
          "this Java function cannot be sent to the executors, because it holds a "
              + failure.getMessage()
              + ", which is not serializable; copy the values it needs into local variables");
    }
  }

  private static String hex(byte[] digest) {
    return HexFormat.of().formatHex(digest, 0, 16);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
