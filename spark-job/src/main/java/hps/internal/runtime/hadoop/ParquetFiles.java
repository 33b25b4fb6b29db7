package hps.internal.runtime.hadoop;

import hps.error.BadInputException;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.input.format.FileAccess;
import hps.internal.input.format.ParquetColumns;
import hps.internal.input.formula.KeyLocation;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;

/** Reads columns of numbers from Parquet on the driver, with no Spark application. */
public final class ParquetFiles implements ParquetColumns {
  private static final Pattern PARTITION = Pattern.compile("([^/=]+)=([^/]+)/");

  /** For the service loader. */
  public ParquetFiles() {}

  @Override
  public Map<String, double[]> read(
      FileAccess access, String location, KeyLocation origin, Predicate<String> wanted) {
    Map<String, DoubleStream.Builder> values = new HashMap<>();
    try {
      for (String part : parts(location)) {
        try (FileAccess.Reader bytes = access.open(part);
            ParquetFileReader file =
                ParquetFileReader.open(
                    new OpenParquet(bytes), ParquetReadOptions.builder().build())) {
          append(file, wanted, values);
          appendPartition(part.substring(location.length()), file.getRecordCount(), wanted, values);
        }
      }
    } catch (FileNotFoundException e) {
      throw origin.refuse(
          "there is no Parquet file at "
              + location
              + ". Check the name; a path in a problem file is relative to that file.");
    } catch (IOException | RuntimeException e) {
      // The library reports a damaged file with a plain RuntimeException.
      throw new BadInputException(
          origin.describe("cannot read " + location + " as Parquet: " + e.getMessage()), e);
    }
    Map<String, double[]> columns = new HashMap<>();
    values.forEach((name, column) -> columns.put(name, column.build().toArray()));
    if (columns.values().stream().map(column -> column.length).distinct().count() > 1) {
      throw origin.refuse(
          "the files in " + location + " differ in their columns. Write them again as one table.");
    }
    return columns;
  }

  /** The file itself, or all files under a folder but for the hidden ones that writers leave. */
  private static List<String> parts(String location) throws IOException {
    Path path =
        ConfinedFiles.isLocal(location) ? new Path(new File(location).toURI()) : new Path(location);
    FileSystem files = path.getFileSystem(HadoopFiles.configuration());
    List<String> parts = new ArrayList<>();
    collect(files, files.getFileStatus(path), location, parts);
    if (parts.isEmpty()) {
      throw new FileNotFoundException(location);
    }
    Collections.sort(parts);
    return parts;
  }

  private static void collect(
      FileSystem files, FileStatus entry, String location, List<String> parts) throws IOException {
    if (!entry.isDirectory()) {
      parts.add(location);
      return;
    }
    for (FileStatus inner : files.listStatus(entry.getPath())) {
      String name = inner.getPath().getName();
      if (!name.startsWith(".")
          && !name.startsWith("_")
          && (!inner.isDirectory() || name.contains("="))) {
        collect(files, inner, location + "/" + name, parts);
      }
    }
  }

  /** A partitioned table keeps some columns in the names of its folders, such as case=3. */
  private static void appendPartition(
      String path, long rows, Predicate<String> wanted, Map<String, DoubleStream.Builder> values) {
    for (Matcher folder = PARTITION.matcher(path); folder.find(); ) {
      if (wanted.test(folder.group(1))) {
        double value = Double.parseDouble(folder.group(2));
        DoubleStream.generate(() -> value)
            .limit(rows)
            .forEach(values.computeIfAbsent(folder.group(1), name -> DoubleStream.builder()));
      }
    }
  }

  private static void append(
      ParquetFileReader file, Predicate<String> wanted, Map<String, DoubleStream.Builder> values)
      throws IOException {
    MessageType all = file.getFileMetaData().getSchema();
    MessageType schema =
        new MessageType(
            all.getName(),
            all.getFields().stream().filter(field -> wanted.test(field.getName())).toList());
    file.setRequestedSchema(schema);
    for (ColumnDescriptor column : schema.getColumns()) {
      LogicalTypeAnnotation meaning = column.getPrimitiveType().getLogicalTypeAnnotation();
      if (column.getPath().length > 1
          || column.getMaxRepetitionLevel() > 0
          || !(meaning == null
              || meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation)) {
        throw notNumbers(column);
      }
      values.computeIfAbsent(column.getPath()[0], name -> DoubleStream.builder());
    }
    for (PageReadStore rows = file.readNextRowGroup();
        rows != null;
        rows = file.readNextRowGroup()) {
      var store =
          new ColumnReadStoreImpl(
              rows,
              new GroupRecordConverter(schema).getRootConverter(),
              schema,
              file.getFileMetaData().getCreatedBy());
      for (ColumnDescriptor column : schema.getColumns()) {
        ColumnReader cells = store.getColumnReader(column);
        DoubleStream.Builder into = values.get(column.getPath()[0]);
        for (long row = 0; row < rows.getRowCount(); row++) {
          into.add(
              cells.getCurrentDefinitionLevel() < column.getMaxDefinitionLevel()
                  ? Double.NaN
                  : number(cells));
          cells.consume();
        }
      }
    }
  }

  private static double number(ColumnReader cells) throws IOException {
    return switch (cells.getDescriptor().getPrimitiveType().getPrimitiveTypeName()) {
      case DOUBLE -> cells.getDouble();
      case FLOAT -> cells.getFloat();
      case INT32 -> cells.getInteger();
      case INT64 -> (double) cells.getLong();
      default -> throw notNumbers(cells.getDescriptor());
    };
  }

  private static IOException notNumbers(ColumnDescriptor column) {
    return new IOException(
        "the column "
            + column.getPath()[0]
            + " holds neither floats nor integers. Cast it to double.");
  }

  /** Lets the library read through the problem's own access to files, which may be confined. */
  private record OpenParquet(FileAccess.Reader bytes) implements InputFile {
    @Override
    public long getLength() throws IOException {
      return bytes.size();
    }

    @Override
    public SeekableInputStream newStream() {
      ByteCursor cursor = new ByteCursor(bytes);
      return new DelegatingSeekableInputStream(cursor) {
        @Override
        public long getPos() {
          return cursor.position;
        }

        @Override
        public void seek(long position) {
          cursor.position = position;
        }
      };
    }

    @Override
    public String toString() {
      return "it";
    }
  }

  private static final class ByteCursor extends InputStream {
    private final FileAccess.Reader bytes;
    private long position;

    ByteCursor(FileAccess.Reader bytes) {
      this.bytes = bytes;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = (int) Math.min(length, bytes.size() - position);
      if (count <= 0) {
        return length == 0 ? 0 : -1;
      }
      bytes.read(position, ByteBuffer.wrap(into, offset, count));
      position += count;
      return count;
    }
  }
}
