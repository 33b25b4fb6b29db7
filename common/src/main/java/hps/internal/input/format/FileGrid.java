package hps.internal.input.format;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A grid that lives in a file. It is serialized and compared by its description. */
abstract class FileGrid extends MultilinearGrid {
  private static final long serialVersionUID = 1L;
  private static final LruCache<GridStatistics> SURVEYS = new LruCache<>(1024, survey -> 1);

  /** All that decides the samples: a version of a file, and how it is read. */
  record Content(InputFile.Version version, Serializable arrangement) implements Serializable {}

  private final InputFile file;
  private final Content content;

  FileGrid(GridSpec spec, List<Integer> shape, InputFile file, Serializable arrangement) {
    super(spec.name(), spec.axes(shape));
    this.file = file;
    this.content = new Content(file.version(), arrangement);
  }

  final InputFile file() {
    return file;
  }

  final Content content() {
    return content;
  }

  @Override
  final GridStatistics takeSurvey() {
    return SURVEYS.get(content, this::surveyFile);
  }

  GridStatistics surveyFile() {
    return super.takeSurvey();
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof FileGrid grid
        && name().equals(grid.name())
        && axes().equals(grid.axes())
        && content.equals(grid.content);
  }

  @Override
  public final int hashCode() {
    return Objects.hash(name(), axes(), content.version());
  }

  @Override
  public final String toString() {
    return name() + " in " + file.location();
  }
}
