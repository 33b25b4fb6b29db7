package hps.internal.runtime.serve;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.error.BadInputException;
import hps.internal.input.formula.Spelling;
import java.util.List;
import java.util.Map;

/** JSON as the service reads and writes it, by the Jackson that Spark ships. */
final class Json {
  /** It writes only ASCII, which may also go in a header. */
  static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build();

  private Json() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** Blank text counts as an empty object. */
  static JsonNode parse(String text) {
    try {
      return text.isBlank() ? object() : MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new BadInputException(
          "the body is not valid JSON%s: %s"
              .formatted(
                  at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr(),
                  e.getOriginalMessage()
                      .split(" \\((start marker|for \\w+ starting|bound as)|: enable ", 2)[0]),
          e);
    }
  }

  /** Refuses any other key, and tells what the giver, such as "a solve", may give. */
  static void requireKeys(JsonNode object, String what, List<String> known, String giver) {
    for (String key : names(object, what)) {
      if (!known.contains(key)) {
        throw new BadInputException(
            "%s has the key '%.60s'%s; %s may give %s"
                .formatted(
                    what, key, Spelling.suggestion(key, known), giver, String.join(", ", known)));
      }
    }
  }

  static List<String> names(JsonNode object, String what) {
    if (!object.isObject()) {
      throw new BadInputException(what + " must be a JSON object; write {\"name\": value, ...}");
    }
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
