package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import hps.api.Hps;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.serve.Client.Reply;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LifeCycleTest {
  private static final String SOLVE = "solvers/plate/solve";

  @TempDir Path folder;

  private static Set<Integer> cachedRdds() {
    return Set.copyOf(TestSpark.context().getPersistentRDDs().keySet());
  }

  @Test
  void aBuildCanBeFollowedAndCancelledAndLeavesNothing() throws Exception {
    Set<Integer> before = cachedRdds();
    try (Running running = Running.with(ConfinedFiles.at(new HadoopFiles(), null))) {
      Client client = running.client();
      Blockade.during(
          () -> {
            CompletableFuture<Reply> waiting =
                client.start("PUT", "solvers/plate?wait=170", Client.LAPLACE);
            Client.eventually(
                "there is progress", () -> client.get("solvers/plate").json().has("progress"));
            assertEquals(0, client.get("solvers/plate").ok().at("/progress/done").asInt(-1));
            assertEquals(202, client.send("PUT", "solvers/next", Client.LAPLACE).status());
            client.solve("next", "").isRefusal(409, "is queued");
            client.send("DELETE", "solvers/next", "").ok();
            client.send("DELETE", "solvers/plate", "").ok();
            waiting.join().isRefusal(409, "cancelled");
            return null;
          });
      assertEquals(0, client.get("solvers").ok().get("solvers").size());
      assertTrue(before.containsAll(cachedRdds()));

      client.build("plate", Client.LAPLACE).ok();
      assertEquals(0.125, client.solve("plate", "").value(), 1e-11);
      client.send("DELETE", "solvers/plate", "").ok();
      assertTrue(before.containsAll(cachedRdds()));
      assertEquals(0, client.metric("hps_operator_bytes"));
    }
  }

  @Test
  void storedSolversAreBackAfterARestartAndOutliveADrop() throws IOException {
    ConfinedFiles root = ConfinedFiles.at(new HadoopFiles(), folder.toString());
    Files.writeString(folder.resolve("at.csv"), "x,y\n0.5,0.25\n");
    try (Running running = Running.with(root)) {
      Client client = running.client();
      String needsFile = Client.LAPLACE.replace("[[0.5, 0.25]]", "{file: at.csv}");
      client.send("PUT", "solvers/plate?store=true&wait=170", Client.LAPLACE).ok();
      client.send("PUT", "solvers/lost?store=true&wait=170", needsFile).ok();
      client.build("passing", Client.LAPLACE).ok();
    }
    Files.delete(folder.resolve("at.csv"));
    try (Running running = Running.with(root)) {
      Client client = running.client();
      assertEquals("ready", client.get("solvers/plate?wait=170").ok().get("state").asText());
      assertEquals(0.125, client.solve("plate", "").value(), 1e-11);
      client.solve("lost", "").isRefusal(409, "at.csv");
      client.get("solvers/passing").isRefusal(404, "no solver");
      client.send("DELETE", "solvers/plate", "").ok();
      client.send("DELETE", "solvers/lost", "").ok();
    }
    try (Running running = Running.with(root)) {
      Client client = running.client();
      JsonNode all = client.get("solvers").ok();
      assertEquals("{\"solvers\":[],\"stores\":[\"lost\",\"plate\"]}", all.toString());
      assertTrue(Files.isDirectory(folder.resolve("stores/plate")));
      assertTrue(client.build("plate", "").ok().get("stored").booleanValue());
      assertEquals(0.125, client.solve("plate", "").value(), 1e-11);
      client.send("DELETE", "solvers/plate?delete_store=true", "").ok();
      client.send("DELETE", "solvers/lost?delete_store=true", "").ok();
      assertEquals(List.of(), List.of(folder.resolve("stores").toFile().list()));
    }
  }

  @Test
  void stoppingAnswersAcceptedSolvesAndRefusesNewOnes() throws Exception {
    Running running = Running.with(ConfinedFiles.at(new HadoopFiles(), null));
    Client client = running.client();
    client.build("plate", Client.LAPLACE).ok();
    Thread stopping = new Thread(running::close);
    CompletableFuture<Reply> accepted =
        Blockade.during(
            () -> {
              CompletableFuture<Reply> reply = client.start("POST", SOLVE, "");
              Blockade.awaitJob();
              stopping.start();
              Client.eventually("it is stopping", () -> client.get("health").status() == 503);
              client.solve("plate", "").isRefusal(503, "stopping");
              assertFalse(reply.isDone());
              return reply;
            });
    assertEquals(0.125, accepted.join().value(), 1e-11);
    stopping.join();
  }

  @Test
  void eachLimitNamesItsOption() throws Exception {
    try (Running running =
        Running.with(
            ConfinedFiles.at(new HadoopFiles(), null), new Limits(1000, 1, 3, 1600, 1, 50 << 20))) {
      Client client = running.client();
      client
          .build("big", Client.LAPLACE.replace("2, 2", "300, 300"))
          .isRefusal(413, "--max-memory");
      client.build("plate", Client.LAPLACE + " ".repeat(1000)).isRefusal(413, "--max-body");
      client.build("plate", Client.LAPLACE).ok();
      client.build("second", Client.LAPLACE).isRefusal(503, "--max-solvers");
      client.solve("plate", "{'sweep': {'a': [1, 2, 3, 4]}}").isRefusal(413, "--max-cases");
      client.solve("plate", "{'output': {'grid': [10, 11]}}").isRefusal(413, "--max-result");
      Client.eventually("the queue is empty", () -> client.metric("hps_solves_in_flight") == 0);
      Blockade.during(
              () -> {
                CompletableFuture<Reply> reply = client.start("POST", SOLVE, "");
                Blockade.awaitJob();
                client.solve("plate", "").isRefusal(429, "--max-queue");
                return reply;
              })
          .join()
          .ok();
    }
  }

  @Test
  void queuedBuildsCountTowardTheMemory() throws Exception {
    String problem = Client.LAPLACE.replace("2, 2", "8, 8");
    long bytes = Hps.on(TestSpark.context()).plan(Problem.parse(problem)).operatorBytes();
    try (Running running =
        Running.with(
            ConfinedFiles.at(new HadoopFiles(), null),
            new Limits(1000, 1, 1, 1, 9, bytes * 3 / 2))) {
      Client client = running.client();
      Blockade.during(
          () -> {
            assertEquals(202, client.send("PUT", "solvers/first", problem).status());
            client.build("second", problem).isRefusal(503, "other solvers leave");
            return client.send("DELETE", "solvers/first", "").ok();
          });
    }
  }
}
