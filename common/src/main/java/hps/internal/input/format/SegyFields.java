package hps.internal.input.format;

/** Where SEG-Y's headers keep what hps reads and writes, in bytes from 0. */
public final class SegyFields {
  public static final int HEADER_BYTES = 3600;
  public static final int TRACE_HEADER_BYTES = 240;

  // In the file.
  public static final int TRACES_IN_GATHER = 3212;
  public static final int INTERVAL = 3216;
  public static final int SAMPLES = 3220;
  public static final int FORMAT = 3224;
  public static final int SORTING = 3228;
  public static final int REVISION = 3500;
  public static final int FIXED_LENGTH = 3502;

  // In a file of revision 2.
  public static final int LONG_SAMPLES = 3268;
  public static final int LONG_INTERVAL = 3272;
  public static final int BYTE_ORDER = 3296;

  // In a trace's header.
  public static final int NUMBER_IN_LINE = 0;
  public static final int NUMBER_IN_FILE = 4;
  public static final int FIELD_RECORD = 8;
  public static final int NUMBER_IN_RECORD = 12;
  public static final int TRACE_KIND = 28;
  public static final int OFFSET = 36;
  public static final int RECEIVER_ELEVATION = 40;
  public static final int SURFACE_AT_SOURCE = 44;
  public static final int SOURCE_DEPTH = 48;
  public static final int ELEVATION_SCALAR = 68;
  public static final int COORDINATE_SCALAR = 70;
  public static final int SOURCE_X = 72;
  public static final int SOURCE_Y = 76;
  public static final int RECEIVER_X = 80;
  public static final int RECEIVER_Y = 84;
  public static final int COORDINATE_UNITS = 88;
  public static final int DELAY = 108;
  public static final int SAMPLES_IN_TRACE_HEADER = 114;
  public static final int INTERVAL_IN_TRACE_HEADER = 116;
  public static final int WEIGHTING = 168;
  public static final int INLINE = 188;
  public static final int CROSSLINE = 192;
  public static final int TIME_SCALAR = 214;

  // Values of TRACE_KIND.
  public static final short LIVE = 1;
  public static final short DEAD = 2;

  private SegyFields() {}
}
