package hps.internal.input.format;

import hps.internal.input.format.BilinearGrid.SampleLookup;

/** A grid in a binary file of any size, read tile by tile as it is used. */
@SuppressWarnings("serial")
final class BinaryGrid extends FileGrid {
  private static final long serialVersionUID = 1L;

  /** A file of a few such parts is scanned sooner than Spark starts. */
  private static final long PART_BYTES = 32L << 20;

  private static final int FEWEST_PARTS = 4;

  private record Tile(Content content, int firstLine, int start) {}

  private final SampleLayout storage;

  BinaryGrid(GridSpec spec, InputFile file, SampleLayout storage) {
    super(spec, storage.nx(), storage.ny(), file, storage);
    this.storage = storage;
  }

  SampleLayout storage() {
    return storage;
  }

  @Override
  SampleLookup samples() {
    return new NearbyTiles();
  }

  @Override
  void scan(SampleVisitor visitor) {
    storage.scan(file(), 0, storage.lines(), visitor);
  }

  @Override
  GridStatistics surveyFile() {
    int parts = (int) Math.min(storage.lines(), file().size() / PART_BYTES);
    if (parts < FEWEST_PARTS) {
      return super.surveyFile();
    }
    return GridScans.anywhere(
            parts,
            part ->
                GridStatistics.of(
                        y().count(),
                        visitor ->
                            storage.scan(
                                file(),
                                firstLine(part, parts),
                                firstLine(part + 1, parts),
                                visitor))
                    .encoded())
        .stream()
        .map(GridStatistics::decoded)
        .reduce(GridStatistics::plus)
        .orElseThrow();
  }

  private int firstLine(int part, int parts) {
    return (int) ((long) storage.lines() * part / parts);
  }

  /** Holds on to a few tiles by two, so that neighbouring samples need no look-up in the cache. */
  private final class NearbyTiles implements SampleLookup {
    private static final int SLOTS = 16;

    private final boolean xFastest = storage.xFastest();
    private final int lineLength = storage.lineLength();
    private final int linesLog2 = storage.tileLinesLog2();
    private final int lengthLog2 = storage.tileLengthLog2();
    private final double[][] tiles = new double[SLOTS][];
    private final long[] corners = new long[SLOTS];

    @Override
    public double get(int i, int j) {
      int line = xFastest ? j : i;
      int k = xFastest ? i : j;
      int row = line >> linesLog2;
      int column = k >> lengthLog2;
      int firstLine = row << linesLog2;
      int start = column << lengthLog2;
      int length = Math.min(1 << lengthLog2, lineLength - start);
      int slot = (2 * row + (column & 1)) & (SLOTS - 1);
      long corner = (long) row << Integer.SIZE | column;
      if (tiles[slot] == null || corners[slot] != corner) {
        tiles[slot] = tile(firstLine, start, length);
        corners[slot] = corner;
      }
      return tiles[slot][(line - firstLine) * length + k - start];
    }

    private double[] tile(int firstLine, int start, int length) {
      int lines = Math.min(1 << linesLog2, storage.lines() - firstLine);
      return LruCache.SAMPLES.get(
          new Tile(content(), firstLine, start),
          () -> file().read(reader -> storage.read(reader, firstLine, lines, start, length)));
    }
  }
}
