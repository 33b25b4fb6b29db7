package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Talks to a service as a user's program would. In bodies, ' stands for ". */
record Client(URI service) {
  /** On the unit square, where the harmonic a*x*y + b is its own solution. */
  static final String LAPLACE =
      """
      define: {a: 1, b: 0}
      domain: {x: [0, 1], y: [0, 1]}
      mesh: {leaves: [2, 2], order: 8}
      equation: {c11: 1, c22: 1}
      boundary: {all: {dirichlet: a*x*y + b}}
      output: {points: [[0.5, 0.25]]}
      """;

  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private static final ObjectMapper JSON = new ObjectMapper();

  @SuppressWarnings("ArrayRecordComponent")
  record Reply(int status, HttpHeaders headers, byte[] bytes) {
    String text() {
      return new String(bytes, StandardCharsets.UTF_8);
    }

    JsonNode json() {
      try {
        return JSON.readTree(bytes);
      } catch (IOException e) {
        throw new UncheckedIOException(text(), e);
      }
    }

    JsonNode ok() {
      assertEquals(200, status, this::text);
      return json();
    }

    /** The first case's value at the first point. */
    double value() {
      return ok().at("/points/re/0/0").doubleValue();
    }

    void isRefusal(int expected, String words) {
      assertEquals(expected, status, this::text);
      assertTrue(json().get("error").asText().contains(words), this::text);
    }
  }

  CompletableFuture<Reply> start(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(service + "/v1/" + path))
            .timeout(Duration.ofMinutes(3))
            .method(method, BodyPublishers.ofString(body.replace('\'', '"')));
    return HTTP.sendAsync(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            BodyHandlers.ofByteArray())
        .thenApply(reply -> new Reply(reply.statusCode(), reply.headers(), reply.body()));
  }

  Reply send(String method, String path, String body, String... headers) {
    return start(method, path, body, headers).join();
  }

  Reply get(String path, String... headers) {
    return send("GET", path, "", headers);
  }

  Reply build(String name, String problem) {
    return send("PUT", "solvers/" + name + "?wait=170", problem);
  }

  Reply solve(String name, String changes, String... headers) {
    return send("POST", "solvers/" + name + "/solve", changes, headers);
  }

  double metric(String series) {
    return get("metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith(series + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .findFirst()
        .orElseThrow();
  }

  static void eventually(String fact, BooleanSupplier holds) throws InterruptedException {
    long start = System.nanoTime();
    while (!holds.getAsBoolean()) {
      assertTrue(System.nanoTime() - start < 90e9, "never true: " + fact);
      Thread.sleep(20);
    }
  }
}
