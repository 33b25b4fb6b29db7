package hps.internal.input.format;

import static hps.internal.input.format.Fixtures.assertHolds;
import static hps.internal.input.format.Fixtures.assertReadOrRefused;
import static hps.internal.input.format.Fixtures.assertRefused;
import static hps.internal.input.format.Fixtures.npy;
import static hps.internal.input.format.Fixtures.open;
import static hps.internal.input.format.Fixtures.randomTable;
import static hps.internal.input.format.Fixtures.raw;
import static hps.internal.input.format.Fixtures.segy;
import static hps.internal.input.format.Fixtures.spec;
import static hps.internal.input.format.Fixtures.table;
import static hps.internal.input.format.Fixtures.transpose;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

@SuppressWarnings("ByteBufferBackingArray") // Fixtures allocates every buffer whole.
class BinaryFormatsTest {
  private static final List<String> NPY_TYPES =
      List.of("b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8");
  private static final List<String> SEGY_TYPES =
      List.of(
          "1 ibm", "2 i4", "3 i2", "5 f4", "6 f8", "7 i3", "8 i1", "9 i8", "10 u4", "11 u2",
          "12 u8", "15 u3", "16 u1");
  private static final double[][] SMALL = {{1, 2, 3}, {4, 5, 6}};

  @Property(tries = 30, seed = "1")
  void rawFilesReadBackInAnyOrderAndLayout(
      @ForAll long seed, @ForAll boolean big, @ForAll boolean xFastest, @ForAll boolean wide) {
    String type = wide ? "f8" : "f4";
    double[][] values = randomTable(new Random(seed), type);
    GridSpec spec =
        spec(
            wide ? "a.f64" : "a.F32",
            values.length,
            values[0].length,
            big ? "big" : null,
            xFastest ? "x-fastest" : null);
    assertHolds(values, open(spec, raw(xFastest ? transpose(values) : values, type, big)));
  }

  @Property(tries = 20, seed = "2")
  void npyReadsBackInEveryTypeAndIsRefusedWhenCut(
      @ForAll long seed, @ForAll boolean big, @ForAll boolean fortran) {
    Random random = new Random(seed);
    for (String type : NPY_TYPES) {
      double[][] values = randomTable(random, type);
      byte[] file = npy(values, type, big, fortran, 1 + random.nextInt(3));
      assertHolds(values, open("a.npy", file));
      assertRefused(() -> open("a.npy", Arrays.copyOf(file, random.nextInt(file.length))));
    }
  }

  @Property(tries = 20, seed = "3")
  void segyReadsBackInEveryFormatAndIsRefusedWhenCut(@ForAll long seed, @ForAll boolean big) {
    Random random = new Random(seed);
    for (String format : SEGY_TYPES) {
      String[] parts = format.split(" ", -1);
      double[][] values = randomTable(random, parts[1]);
      byte[] file =
          segy(values, Integer.parseInt(parts[0]), parts[1], big, random.nextInt(3)).array();
      assertHolds(values, open("a.sgy", file));
      assertRefused(
          () -> open("a.sgy", Arrays.copyOf(file, file.length - 1 - random.nextInt(240))));
    }
  }

  @Property(tries = 2000, seed = "4")
  void damagedHeadersAreReadOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] npy = npy(SMALL, "f4", false, false, 1 + random.nextInt(2));
    byte[] segy =
        segy(SMALL, 5, "f4", random.nextBoolean(), 0).put(3500, (byte) random.nextInt(3)).array();
    for (int k = random.nextInt(3); k >= 0; k--) {
      npy[random.nextInt(80)] =
          (byte) (random.nextBoolean() ? random.nextInt() : '0' + random.nextInt(10));
      segy[random.nextBoolean() ? random.nextInt(3220, 3272) : random.nextInt(3500, 3532)] =
          (byte) random.nextInt();
    }
    assertReadOrRefused(() -> open("a.npy", npy).digest());
    assertReadOrRefused(() -> open("a.sgy", segy).digest());
  }

  @Property(tries = 50, seed = "5")
  void garbageIsRefusedInEveryFormat(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] garbage = new byte[random.nextInt(200, 9000)];
    random.nextBytes(garbage);
    for (String name : List.of("a.npy", "a.sgy", "a.txt", "a.f32", "a.vp")) {
      assertRefused(() -> open(spec(name, 2, 3, null, null), garbage), name);
    }
  }

  @Test
  void knownBitPatternsGiveTheirValues() {
    assertEquals(-118.625, decode(SampleType.IBM32, "c276a000"));
    assertEquals(0.15625, decode(SampleType.IBM32, "40280000"));
    assertEquals(65504, decode(SampleType.FLOAT16, "7bff"));
    assertEquals(0x1p-24, decode(SampleType.FLOAT16, "0001"));
    assertEquals(Double.NEGATIVE_INFINITY, decode(SampleType.FLOAT16, "fc00"));
    assertEquals(0x1p64, decode(SampleType.UINT64, "ffffffffffffffff"));
    assertEquals(-3, decode(SampleType.EXTENDED, "123456789abcc000c000000000000000"));
  }

  @Test
  void rawSizeMismatchGivesBothSizesAndTheCause() {
    GridSpec spec = spec("a.bin", 5, 7, null, null);
    assertRefused(() -> open(spec, new byte[280]), "280 bytes", "needs 140", "float64");
    assertRefused(() -> open(spec, new byte[148]), "Fortran");
    assertRefused(() -> open(spec, new byte[168]), "[6, 7]");
    assertRefused(() -> open(spec, new byte[139]), "cut short");
    assertRefused(() -> open(spec, npy(SMALL, "f4", false, false, 1)), "format: npy");
    assertRefused(() -> open(spec, segy(SMALL, 5, "f4", true, 0).array()), "format: segy");
    assertRefused(
        () -> open(spec("a.f64", Integer.MAX_VALUE, Integer.MAX_VALUE, null, null), new byte[8]),
        "needs 36893488113059364872");
    assertRefused(() -> open("a.bin", new byte[8]), "Give shape");
  }

  @Test
  void npyOfOtherKindsIsRefusedWithARemedy() {
    assertRefused(() -> open("a.npy", npy("<c8", false, "1, 1", 1, new byte[8])), "array.real");
    assertRefused(
        () -> open("a.npy", npy("|O", false, "1, 1", 1, new byte[8])), "not plain numbers");
    assertRefused(() -> open("a.npy", npy("|u1", false, "2, 2, 2", 1, new byte[8])), "one slice");
    assertRefused(() -> open("a.npy", npy("<f8", false, "0, 2", 1, new byte[0])), "empty");
    assertRefused(
        () -> open("a.npy", npy("<f8", false, "2000000000, 2000000000", 1, new byte[8])),
        "cut short");
  }

  @Test
  void npyAxesFollowTheShapeAndLayout() {
    byte[] file = npy(SMALL, "f8", false, false, 1);
    byte[] fortran = npy(SMALL, "f8", false, true, 1);
    byte[] data = raw(SMALL, "f8", false);
    assertHolds(transpose(SMALL), open(spec("a.npy", 0, 0, null, "x-fastest"), file));
    assertHolds(transpose(SMALL), open(spec("a.npy", 3, 2, null, "x-fastest"), fortran));
    assertHolds(SMALL, open(spec("a.npy", 2, 3, null, "x-fastest"), fortran));
    assertHolds(SMALL, open("a.npy", npy("<f8", false, "1, 2, 3", 1, data)));
    assertHolds(SMALL, open(spec("a.npy", 2, 3, null, null), npy("<f8", false, "6,", 1, data)));
    assertRefused(() -> open(spec("a.npy", 0, 0, null, "x-fastest"), fortran), "ambiguous");
    assertRefused(
        () -> open(spec("a.npy", 3, 2, null, null), file), "[2, 3]", "[3, 2]", "x-fastest");
    assertRefused(() -> open(spec("a.npy", 0, 0, "big", null), file), "little-endian");
  }

  @Test
  void segyTextHeadersMayEndWithAStanza() {
    for (String charset : List.of("US-ASCII", "IBM037")) {
      ByteBuffer file = segy(SMALL, 5, "f4", true, 2).putShort(3504, (short) -1);
      assertHolds(
          SMALL,
          open(
              "a.segy",
              file.put(6800, "((SEG: EndText))".getBytes(Charset.forName(charset))).array()));
    }
  }

  @Test
  void segyWithOneStaleSampleCountIsReadByTheOther() {
    assertHolds(
        SMALL, open("a.sgy", segy(SMALL, 5, "f4", true, 0).putShort(3220, (short) 0).array()));
    // A trace of 66 samples would be just as long as two of these.
    double[][] values = table(4, 3, (i, j) -> 3 * i + j);
    assertHolds(
        values, open("a.sgy", segy(values, 5, "f4", true, 0).putShort(3220, (short) 50).array()));
    ByteBuffer file = segy(values, 5, "f4", true, 0);
    for (int i = 0; i < 4; i++) {
      file.putShort(3600 + 252 * i + 114, (short) 66);
    }
    assertHolds(values, open("a.sgy", file.array()));
  }

  @Test
  void segyRevision2MayEndWithATrailerAndCountItsTraces() {
    ByteBuffer file = segy(SMALL, 5, "f4", true, 0).put(3500, (byte) 2).putInt(3528, 1);
    assertHolds(SMALL, open("a.sgy", Arrays.copyOf(file.array(), file.limit() + 3200)));
    assertRefused(
        () -> open("a.sgy", file.putInt(3528, 0).putLong(3512, 3).array()), "2 traces", "says 3");
  }

  /** Each trace takes 640 bytes, so five of them could pass for a record of text. */
  private static final double[][] FIVE_TO_A_RECORD = table(21, 100, (i, j) -> 1500 + i);

  private static ByteBuffer ofRevision(int revision, int textHeaders) {
    return segy(FIVE_TO_A_RECORD, 5, "f4", true, textHeaders).putShort(3500, (short) revision);
  }

  @Test
  void segyLosesNoTraceToStrayValuesInUnassignedFields() {
    for (int revision : new int[] {0, 0x0100, 0x0200, 0x4040}) {
      for (int count : new int[] {1, 2, -1, 999}) {
        ByteBuffer file = ofRevision(revision, 0).putShort(3504, (short) count).putInt(3528, count);
        assertHolds(FIVE_TO_A_RECORD, open("a.sgy", file.array()));
      }
    }
    byte[] noise = new byte[340];
    new Random(1).nextBytes(noise);
    ByteBuffer file = ofRevision(0, 0).put(3260, noise).putShort(3500, (short) 0x0200);
    assertHolds(FIVE_TO_A_RECORD, open("a.sgy", file.array()));
  }

  @Test
  void segyRevision0MayHaveTextHeadersAfterAll() {
    assertHolds(FIVE_TO_A_RECORD, open("a.sgy", ofRevision(0, 1).array()));
    for (String charset : List.of("US-ASCII", "IBM037")) {
      byte[] text = "%-3200s".formatted("C 1 Velocities").getBytes(Charset.forName(charset));
      assertHolds(FIVE_TO_A_RECORD, open("a.sgy", ofRevision(0, 1).put(3600, text).array()));
    }
  }

  @Test
  void segyTrailerOfUndefinedLengthIsNoTrace() {
    byte[] stanza = "%-6400s".formatted("((SEG: Notes))").getBytes(Charset.forName("IBM037"));
    for (long counted : new long[] {0, 21}) {
      byte[] traces = ofRevision(0x0200, 0).putInt(3528, -1).putLong(3512, counted).array();
      ByteBuffer file = ByteBuffer.allocate(traces.length + stanza.length).put(traces).put(stanza);
      assertHolds(FIVE_TO_A_RECORD, open("a.sgy", file.array()));
    }
  }

  @Test
  void impossibleDescriptionsAreRefused() {
    byte[] file = segy(SMALL, 5, "f4", true, 0).array();
    assertRefused(() -> open(spec("a.sgy", 3, 2, null, null), file), "2 traces of 3", "[3, 2]");
    assertRefused(() -> open(spec("a.sgy", 0, 0, "middle", null), file), "little or big");
    assertRefused(() -> open(spec("a.sgy", 0, 0, null, "rows"), file), "y-fastest or x-fastest");
    assertRefused(() -> open("a.vp", file), "Give format", "looks like segy");
    assertRefused(
        () ->
            open(
                new GridSpec(
                    "v",
                    "a.sgy",
                    null,
                    List.of(),
                    List.of(1.0, 0.0),
                    List.of(0.0, 0.0),
                    null,
                    null),
                file),
        "spacing");
  }

  private static double decode(SampleType type, String hex) {
    return type.get(ByteBuffer.wrap(HexFormat.of().parseHex(hex)), 0);
  }
}
