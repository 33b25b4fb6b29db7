package hps.internal.runtime.output;

import com.fasterxml.jackson.databind.ObjectMapper;
import hps.internal.numerics.dense.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The results of one operator, in a folder of their own until the run is published. Parts are
 * written side by side, and a finished one can serve a later run.
 */
public final class ResultPart implements Consumer<ResultBlock>, AutoCloseable {
  private static final String INDEX = "finished.json";
  private static final String JOB_DESCRIPTION = "spark.job.description";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** What is known of a block without its values. */
  record BlockEntry(List<Integer> cases, boolean complex, boolean oscillatory) {
    /** Where its values are. */
    Path in(Path part) {
      return new Path(part, "cases-" + cases.get(0));
    }
  }

  /**
   * What a finished part holds.
   *
   * @param bytes of its blocks' files, which shows whether they are all still there
   */
  record PartIndex(
      RunSummary summary, List<BlockEntry> blocks, Map<String, Matrix> tables, long bytes) {}

  private final FileSystem files;
  private final Path folder;
  private final BiConsumer<ResultBlock, Path> writer;
  private final List<BlockEntry> blocks = new ArrayList<>();
  private final Map<String, Matrix> tables = new HashMap<>();
  private final boolean lasting;
  private @Nullable RunSummary summary;
  private long nanoseconds;

  /**
   * Takes up what an earlier run finished in the folder, if anything.
   *
   * @param writer puts a block's values in a folder
   */
  ResultPart(FileSystem files, Path folder, boolean lasting, BiConsumer<ResultBlock, Path> writer) {
    this.files = files;
    this.folder = folder;
    this.lasting = lasting;
    this.writer = writer;
    PartIndex index = lasting ? readIndex() : null;
    if (index != null) {
      blocks.addAll(index.blocks);
      tables.putAll(index.tables);
      summary = index.summary.reused();
    }
  }

  private @Nullable PartIndex readIndex() {
    try (InputStream text = files.open(new Path(folder, INDEX))) {
      PartIndex index = JSON.readValue(text, PartIndex.class);
      return index.bytes == bytesOf(index.blocks) ? index : null;
    } catch (IOException absentOrDamaged) {
      return null;
    }
  }

  private long bytesOf(List<BlockEntry> entries) throws IOException {
    long bytes = 0;
    for (BlockEntry entry : entries) {
      bytes +=
          files.exists(entry.in(folder))
              ? files.getContentSummary(entry.in(folder)).getLength()
              : 0;
    }
    return bytes;
  }

  /** Null until it is finished. */
  public @Nullable RunSummary summary() {
    return summary;
  }

  @Override
  public void accept(ResultBlock block) {
    long start = System.nanoTime();
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(block.points().context());
    String callersJob = spark.getLocalProperty(JOB_DESCRIPTION);
    try {
      if (blocks.isEmpty() && lasting) {
        files.delete(folder, true);
      }
      BlockEntry entry = new BlockEntry(block.cases(), block.complex(), block.oscillatory());
      blocks.add(entry);
      writer.accept(block, entry.in(folder));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      spark.setJobDescription(callersJob);
      nanoseconds += System.nanoTime() - start;
    }
  }

  /** The time that its blocks have taken to write. */
  public double seconds() {
    return (double) nanoseconds / 1e9;
  }

  /** Small results beside the blocks, such as integrals, by name. The caller adds to them. */
  public Map<String, Matrix> tables() {
    return tables;
  }

  public void finish(RunSummary done) {
    if (lasting) {
      try (OutputStream file = files.create(new Path(folder, INDEX))) {
        JSON.writeValue(file, new PartIndex(done, blocks, tables, bytesOf(blocks)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    summary = done;
  }

  void forEachBlock(BiConsumer<BlockEntry, Path> reader) {
    blocks.forEach(entry -> reader.accept(entry, entry.in(folder)));
  }

  /** Removes a part that was not finished. */
  @Override
  public void close() {
    try {
      if (summary == null) {
        files.delete(folder, true);
      }
    } catch (IOException ignored) {
      // The next run that publishes here removes it.
    }
  }
}
