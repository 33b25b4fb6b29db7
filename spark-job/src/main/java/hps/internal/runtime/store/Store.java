package hps.internal.runtime.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.error.BadInputException;
import hps.internal.input.model.OperatorIdentity;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A folder of stored operators. The problem that creates it fixes which ones it holds. */
public final class Store {
  static final String INDEX = "store.json";

  private Store() {}

  /**
   * The folders of the operators with these fingerprints, in their order. A missing or empty folder
   * becomes a store of them; any other is refused unless it holds them all.
   */
  public static List<OperatorFolder> open(String location, List<Map<String, String>> asked) {
    StoreFolder folder = StoreFolder.at(location);

    refuseIfForeign(folder);
    List<Map<String, String>> held = new ArrayList<>();
    for (JsonNode entry : JsonFile.offer(folder, INDEX, index(asked)).json().path("operators")) {
      held.add(fingerprint(entry));
    }
    List<OperatorFolder> folders = new ArrayList<>();
    for (Map<String, String> fingerprint : asked) {
      int number = held.indexOf(fingerprint);
      if (number < 0) {
        throw anotherOperator(folder, held, fingerprint);
      }
      folders.add(new OperatorFolder(folder, "operator-" + number, fingerprint));
    }
    return folders;
  }

  /** The index is a store's first file, so it is sought after the listing: one may be starting. */
  private static void refuseIfForeign(StoreFolder folder) {
    try {
      if (folder.list("").stream().anyMatch(name -> !name.startsWith(JsonFile.DRAFT))
          && !folder.exists(INDEX)) {
        throw new BadInputException(
            "%s is not empty, and is not a store, as it has no %s; name a new or empty folder"
                .formatted(folder.locate(""), INDEX));
      }
    } catch (NotDirectoryException e) {
      throw new BadInputException(
          folder.locate("") + " is a file, and a store is a folder; name a new or empty folder", e);
    } catch (IOException e) {
      throw unusable(folder, "read", e);
    }
  }

  private static ObjectNode index(List<Map<String, String>> fingerprints) {
    ObjectNode index = JsonFile.blank();
    ArrayNode entries = index.putArray("operators");
    fingerprints.stream().distinct().forEach(parts -> parts.forEach(entries.addObject()::put));
    return index;
  }

  static Map<String, String> fingerprint(JsonNode json) {
    Map<String, String> parts = new TreeMap<>();
    json.fieldNames().forEachRemaining(key -> parts.put(key, json.get(key).asText()));
    return parts;
  }

  private static BadInputException anotherOperator(
      StoreFolder folder, List<Map<String, String>> held, Map<String, String> asked) {
    List<String> differences =
        held.stream()
            .map(stored -> OperatorIdentity.differences(stored, asked))
            .min(Comparator.comparingInt(List::size))
            .orElseThrow();
    return new BadInputException(
        "the store %s holds %s: %s. Only loads, sources and boundary values may change; give this problem a store of its own"
            .formatted(
                folder.locate(""),
                held.size() == 1
                    ? "another operator"
                    : held.size() + " other operators; against the nearest",
                String.join("; ", differences)));
  }

  static BadInputException unusable(StoreFolder folder, String action, IOException cause) {
    return new BadInputException(
        "the store %s cannot be %s (%s: %s); check its location, permissions and free space"
            .formatted(
                folder.locate(""),
                action,
                cause.getClass().getSimpleName(),
                String.valueOf(cause.getMessage()).lines().findFirst().orElse("")),
        cause);
  }
}
