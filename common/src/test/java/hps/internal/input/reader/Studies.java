package hps.internal.input.reader;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.function.Executable;

/** Small problems that differ from one good one in a few lines. */
public final class Studies {
  private static final String GOOD =
      """
      domain: {x: [0, 2], y: [0, 1]}
      mesh: {leaves: [4, 2]}
      equation: {c11: 1, c22: 1}
      boundary: {all: {dirichlet: 0}}
      """;

  private Studies() {}

  /** These lines first, then the good problem's sections that they do not replace. */
  public static String text(String... lines) {
    String given = String.join("\n", lines) + "\n";
    return given
        + GOOD.lines()
            .filter(
                line ->
                    given
                        .lines()
                        .noneMatch(own -> own.startsWith(line.substring(0, line.indexOf(':') + 1))))
            .collect(Collectors.joining("\n"));
  }

  public static Study read(Document document) {
    return StudyReader.read(document, new LocalFiles(), Map.of(), new OpenGrids());
  }

  public static Document document(String... lines) {
    return Document.parse(text(lines), "p.yaml", null);
  }

  public static Study study(String... lines) {
    return read(document(lines));
  }

  public static StudyVariant variant(String... lines) {
    return study(lines).variants().get(0);
  }

  public static void assertRefused(String words, Executable reading) {
    String message = assertThrows(BadInputException.class, reading).getMessage();
    assertTrue(message.contains(words), message);
  }
}
