package hps.internal.input.format;

/** A grid in a binary file of any size, read tile by tile as it is used. */
@SuppressWarnings("serial")
final class BinaryGrid extends FileGrid {
  private static final long serialVersionUID = 1L;

  /** A file of a few such parts is scanned sooner than Spark starts. */
  private static final long PART_BYTES = 32L << 20;

  private static final int FEWEST_PARTS = 4;

  private record Tile(FileGrid.Content content, int firstSheet, int firstLine, int start) {}

  private final SampleLayout storage;

  BinaryGrid(GridSpec spec, InputFile file, SampleLayout storage) {
    super(spec, storage.shape(), file, storage);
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

  private long firstLine(int part, int parts) {
    return storage.lines() / parts * part + Math.min(part, storage.lines() % parts);
  }

  /**
   * Holds on to a few tiles, so that neighbouring samples need no look-up in the cache. A cube's
   * file is a stack of sheets of lines, and a plane grid's is one sheet.
   */
  private final class NearbyTiles implements SampleLookup {
    private final int dimension = storage.axes().size();
    private final SampleLayout.FileAxis sheets =
        dimension == 2 ? new SampleLayout.FileAxis(2, 1, false) : storage.axes().get(0);
    private final SampleLayout.FileAxis lines = storage.axes().get(dimension - 2);
    private final SampleLayout.FileAxis along = storage.axes().get(dimension - 1);
    private final int linesLog2 = storage.tileLinesLog2();
    private final int lengthLog2 = storage.tileLengthLog2();
    private final double[][] tiles = new double[dimension == 2 ? 16 : 64][];
    private final int[] corners = new int[3 * tiles.length];

    @Override
    public double get(int i, int j, int k) {
      int sheet = place(sheets, i, j, k);
      int line = place(lines, i, j, k);
      int sample = place(along, i, j, k);
      int layer = sheet >> linesLog2;
      int row = line >> linesLog2;
      int column = sample >> lengthLog2;
      int firstSheet = layer << linesLog2;
      int firstLine = row << linesLog2;
      int start = column << lengthLog2;
      int width = Math.min(1 << linesLog2, lines.count() - firstLine);
      int length = Math.min(1 << lengthLog2, along.count() - start);
      int slot = (4 * layer + 2 * row + (column & 1)) & (tiles.length - 1);
      if (tiles[slot] == null
          || corners[3 * slot] != layer
          || corners[3 * slot + 1] != row
          || corners[3 * slot + 2] != column) {
        tiles[slot] = tile(new Tile(content(), firstSheet, firstLine, start), width, length);
        corners[3 * slot] = layer;
        corners[3 * slot + 1] = row;
        corners[3 * slot + 2] = column;
      }
      return tiles[slot][
          ((sheet - firstSheet) * width + line - firstLine) * length + sample - start];
    }

    private static int place(SampleLayout.FileAxis axis, int i, int j, int k) {
      return axis.place(axis.axis() == 0 ? i : axis.axis() == 1 ? j : k);
    }

    private double[] tile(Tile tile, int width, int length) {
      int depth = Math.min(1 << linesLog2, sheets.count() - tile.firstSheet);
      return LruCache.SAMPLES.get(
          tile,
          () ->
              file()
                  .read(
                      reader -> {
                        double[] values = new double[depth * width * length];
                        for (int sheet = 0; sheet < depth; sheet++) {
                          long line =
                              (long) (tile.firstSheet + sheet) * lines.count() + tile.firstLine;
                          System.arraycopy(
                              storage.read(reader, line, width, tile.start, length),
                              0,
                              values,
                              sheet * width * length,
                              width * length);
                        }
                        return values;
                      }));
    }
  }
}
