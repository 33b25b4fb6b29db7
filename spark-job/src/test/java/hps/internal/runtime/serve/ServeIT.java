package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.runtime.serve.Client.Reply;
import hps.testing.Launcher;
import hps.testing.Launcher.Outcome;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ServeIT {
  @TempDir Path folder;

  @Test
  void itRefusesToStartBeyondLoopbackWithoutAToken() throws Exception {
    // The unusable master would end it before it listens, should the refusal ever fail.
    ProcessBuilder program = serve("--host=0.0.0.0", "--master=none");
    Outcome outcome = Launcher.run(program);
    assertEquals(2, outcome.status());
    assertTrue(outcome.err().contains("needs a token"), outcome.err());
  }

  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void sigtermLetsARunningSolveFinish() throws Exception {
    Path err = folder.resolve("err");
    Process process = serve("--port=0", "--master=local[2]").redirectError(err.toFile()).start();
    try {
      String line = process.inputReader(StandardCharsets.UTF_8).readLine();
      assertTrue(
          String.valueOf(line).startsWith("Listening on http://127.0.0.1:"), Files.readString(err));
      Client client = new Client(URI.create(line.substring("Listening on ".length())));
      client.build("plate", Client.LAPLACE.replace("2, 2", "12, 12")).ok();
      CompletableFuture<Reply> reply =
          client.start(
              "POST",
              "solvers/plate/solve",
              "{'sweep': {'a': {'from': 8, 'to': 9, 'count': 200}}}");
      Client.eventually("the solve has arrived", () -> client.metric("hps_solves_in_flight") == 1);

      assertFalse(reply.isDone());
      process.toHandle().destroy();

      assertEquals(1, reply.join().value(), 1e-10);
      assertTrue(process.waitFor(1, TimeUnit.MINUTES));
      assertFalse(
          Files.readString(err).matches("(?s).*(warning|error|Exception).*"),
          Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
  }

  private ProcessBuilder serve(String first, String second) {
    ProcessBuilder program =
        new ProcessBuilder(Launcher.ROOT.resolve("hps").toString(), "serve", first, second);
    program.environment().remove("HPS_TOKEN");
    return program.directory(folder.toFile());
  }
}
