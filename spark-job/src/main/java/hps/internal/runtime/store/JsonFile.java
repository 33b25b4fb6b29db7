package hps.internal.runtime.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.error.BadInputException;
import hps.internal.input.formula.Digests;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One of a store's JSON files. It is written once, by whoever comes first.
 *
 * @param checksum the digest of the file's text with this value left empty
 */
record JsonFile(JsonNode json, String checksum) {
  static final String DRAFT = ".draft-";

  private static final String FORMAT = "hps-store";
  private static final int VERSION = 4;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The fields that every sheet begins with. */
  static ObjectNode blank() {
    return JSON.createObjectNode()
        .put("format", FORMAT)
        .put("version", VERSION)
        .put("checksum", "");
  }

  static String checksumOf(ObjectNode content) {
    return Digests.of(text(content));
  }

  private static String text(ObjectNode content) {
    try {
      var lines = new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
      return JSON.writer(lines).writeValueAsString(content) + "\n";
    } catch (JsonProcessingException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Writes the sheet unless there is one, and gives the one that is there then. */
  static JsonFile offer(StoreFolder folder, String name, ObjectNode content) {
    String draft = name.substring(0, name.lastIndexOf('/') + 1) + DRAFT + UUID.randomUUID();
    try {
      if (!folder.exists(name)) {
        try (OutputStream out = folder.create(draft)) {
          out.write(text(content.deepCopy().put("checksum", checksumOf(content))).getBytes(UTF_8));
        }
        folder.publish(draft, name);
        folder.delete(draft);
      }
    } catch (IOException e) {
      throw Store.unusable(folder, "written", e);
    }
    JsonFile sheet = find(folder, name);
    if (sheet == null) {
      throw damaged(folder, name, "is missing");
    }
    return sheet;
  }

  static @Nullable JsonFile find(StoreFolder folder, String name) {
    try {
      if (!folder.exists(name)) {
        return null;
      }
      try (InputStream in = folder.open(name)) {
        return parse(folder, name, new String(in.readAllBytes(), UTF_8));
      }
    } catch (JsonProcessingException e) {
      throw damaged(folder, name, "is not valid JSON");
    } catch (IOException e) {
      throw Store.unusable(folder, "read", e);
    }
  }

  private static JsonFile parse(StoreFolder folder, String name, String text) throws IOException {
    JsonNode json = JSON.readTree(text);
    if (!json.path("format").asText().equals(FORMAT)) {
      throw damaged(folder, name, "is not a file of an hps store");
    }
    int version = json.path("version").asInt();
    if (version > VERSION) {
      throw new BadInputException(
          "%s has format version %d, and this release of hps reads up to version %d; use a later release, or another folder for the store"
              .formatted(folder.locate(name), version, VERSION));
    }
    String checksum = json.path("checksum").asText();
    if (!Digests.of(text.replace('"' + checksum + '"', "\"\"")).equals(checksum)) {
      throw damaged(folder, name, "fails its checksum");
    }
    return new JsonFile(json, checksum);
  }

  static BadInputException damaged(StoreFolder folder, String name, String fault) {
    return new BadInputException(
        "%s %s, and the store cannot be used without it; restore that file, or build in another folder"
            .formatted(folder.locate(name), fault));
  }
}
