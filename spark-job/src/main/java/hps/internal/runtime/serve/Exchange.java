package hps.internal.runtime.serve;

import com.fasterxml.jackson.databind.JsonNode;
import hps.error.BadInputException;
import hps.internal.input.format.TextFiles;
import hps.internal.input.formula.KeyLocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Fields;
import org.jspecify.annotations.Nullable;

/** One request, with its parts checked as they are read, and its response. */
record Exchange(Request request, Response response) {
  static final String JSON = "application/json";

  private static final int LONGEST_WAIT = 3600;

  /** Writes a response's body. */
  interface Body {
    void write(OutputStream out) throws IOException;
  }

  Route route() {
    List<Route> routes = Route.at(Request.getPathInContext(request));
    if (routes.isEmpty()) {
      throw new HttpFailure(
          HttpStatus.NOT_FOUND_404, "there is no such path; GET /v1/openapi.yaml describes them");
    }
    List<String> methods = routes.stream().map(route -> route.method).toList();
    if (!methods.contains(request.getMethod())) {
      header(HttpHeader.ALLOW.asString(), String.join(", ", methods));
      throw new HttpFailure(
          HttpStatus.METHOD_NOT_ALLOWED_405, "this path takes " + String.join(", ", methods));
    }
    return routes.get(methods.indexOf(request.getMethod()));
  }

  /** A misspelt parameter must not pass for one that was left out. */
  void requireKnownParameters(Route route) {
    for (Fields.Field given : parameters()) {
      if (!route.parameters.contains(given.getName()) || given.getValues().size() > 1) {
        throw new BadInputException(
            "the parameter '%.60s' is unknown or repeated; this operation takes %s"
                .formatted(
                    given.getName(),
                    route.parameters.isEmpty() ? "none" : String.join(", ", route.parameters)));
      }
    }
  }

  private Fields parameters() {
    try {
      return Request.extractQueryParameters(request);
    } catch (RuntimeException e) {
      throw new BadInputException("the query is not valid; check its percent escapes", e);
    }
  }

  String name() {
    String name = route().nameIn(Request.getPathInContext(request));
    if (!SolverRegistry.NAME.matcher(name).matches()) {
      throw new BadInputException(
          "'%.80s' cannot name a solver; use up to 64 of a-z, 0-9, _ and -, with a letter or digit first"
              .formatted(name));
    }
    return name;
  }

  boolean flag(String name, boolean ifAbsent) {
    String value = parameters().getValue(name);
    if (value != null && !value.matches("(?i)true|false")) {
      throw new BadInputException("%s=%.60s: give true or false".formatted(name, value));
    }
    return value == null ? ifAbsent : Boolean.parseBoolean(value);
  }

  Duration waitingTime() {
    String value = parameters().getValue("wait");
    if (value != null && !(value.matches("\\d{1,4}") && Integer.parseInt(value) <= LONGEST_WAIT)) {
      throw new BadInputException(
          "wait=%.60s: give whole seconds, up to %d".formatted(value, LONGEST_WAIT));
    }
    return Duration.ofSeconds(value == null ? 0 : Integer.parseInt(value));
  }

  /** The first of the offered types that the client prefers; null if it takes none of them. */
  @Nullable String preferred(String... offered) {
    List<String> accepted = request.getHeaders().getQualityCSV(HttpHeader.ACCEPT);
    for (String entry : accepted.isEmpty() ? List.of("*/*") : accepted) {
      String range = entry.split(";", 2)[0].strip();
      for (String type : offered) {
        if (range.equalsIgnoreCase(type) || range.equals("*/*") || range.equals("application/*")) {
          return type;
        }
      }
    }
    return null;
  }

  String text(long limit) {
    byte[] bytes = new byte[0];
    if (request.getLength() <= limit) {
      try (InputStream in = Request.asInputStream(request)) {
        bytes = in.readNBytes((int) Math.min(limit + 1, Integer.MAX_VALUE));
      } catch (IOException e) {
        throw new BadInputException("the body broke off; send it again", e);
      }
    }
    if (Math.max(request.getLength(), bytes.length) > limit) {
      throw new HttpFailure(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the body passes the limit of %s; put long lists in files under the root, or raise --max-body"
              .formatted(Limits.size((double) limit)));
    }
    return TextFiles.decode(bytes, new KeyLocation("the body", 0, ""));
  }

  void header(String name, String value) {
    response.getHeaders().put(name, value);
  }

  void send(int status, String type, Body body) throws IOException {
    // An unread body ends the connection. A client that is not told would lose its next request.
    if (!request.consumeAvailable()) {
      header(HttpHeader.CONNECTION.asString(), "close");
    }
    response.setStatus(status);
    header(HttpHeader.CONTENT_TYPE.asString(), type);
    // Not closed on a failure, which would make a part of the body look like the whole.
    OutputStream out = Response.asBufferedOutputStream(request, response);
    body.write(out);
    out.close();
  }

  void send(int status, JsonNode json) throws IOException {
    send(status, JSON, out -> out.write((json + "\n").getBytes(StandardCharsets.UTF_8)));
  }

  void refuse(HttpFailure refusal) throws IOException {
    if (refusal.status() == HttpStatus.UNAUTHORIZED_401) {
      header(HttpHeader.WWW_AUTHENTICATE.asString(), "Bearer");
    } else if (refusal.status() == HttpStatus.TOO_MANY_REQUESTS_429) {
      header(HttpHeader.RETRY_AFTER.asString(), "1");
    }
    send(refusal.status(), Json.object().put("error", refusal.getMessage()));
  }
}
