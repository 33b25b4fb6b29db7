package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import hps.api.Hps;
import hps.error.BadInputException;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.serve.Client.Reply;
import hps.testing.TestSpark;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockId;
import org.junit.jupiter.api.Test;
import scala.runtime.AbstractFunction1;

class BatchTest {
  private static final double CLOSE = 1e-10;

  /** Solves that all arrive while an earlier one runs. */
  private static List<CompletableFuture<SolveResponse>> together(String... bodies)
      throws Exception {
    BuildRequest order = BuildRequest.read(Client.LAPLACE, null, TestSpark.context());
    Batcher batcher =
        new Batcher(
            TestSpark.context(),
            Hps.on(TestSpark.context()).build(order.problem()),
            Limits.defaults(),
            new Metrics());
    try {
      return Blockade.during(
          () -> {
            CompletableFuture<SolveResponse> first = batcher.submit(batcher.query("", false));
            Blockade.awaitJob();
            assertFalse(first.isDone());
            return Stream.of(bodies)
                .map(body -> batcher.query(body.replace('\'', '"'), body.equals("{}")))
                .map(batcher::submit)
                .toList();
          });
    } finally {
      batcher.close();
    }
  }

  @Test
  void batchMatesKeepTheirOwnCasesPointsAndWarnings() throws Exception {
    List<SolveResponse> answers =
        together(
                "{'define': {'a': 'i'}}",
                "{'sweep': {'b': [1, 2]}, 'output': {'points': [[1, 1], [0.5, 1]], 'gradient': true}}",
                "{'sources': [[0.5, 0.25]]}",
                "{'output': {'grid': [3, 3]}}",
                "{}",
                "{'define': {'a': 8}}")
            .stream()
            .map(CompletableFuture::join)
            .toList();
    assertEquals(List.of(4, 4, 4, 1, 1, 4), answers.stream().map(SolveResponse::batch).toList());
    assertEquals(0.125, answers.get(0).points().im()[0][0][0], CLOSE);
    assertEquals(2.5, answers.get(1).points().re()[0][1][1], CLOSE);
    assertEquals(0.5, answers.get(1).points().re()[2][1][1], CLOSE);
    assertEquals(0.5, answers.get(3).grid().re()[0][0][5], CLOSE);
    SolveResponse last = answers.get(5);
    assertEquals(1, last.points().re()[0][0][0], CLOSE);
    assertEquals(List.of(1, 0), List.of(last.points().re().length, last.points().im()[0].length));
    assertTrue(answers.get(2).warnings().toString().contains("lies on the source"));
    assertFalse(last.warnings().toString().contains("lies on the source"));
  }

  @Test
  void aFaultFoundInThePassFailsOnlyItsOwnSolve() throws Exception {
    List<CompletableFuture<SolveResponse>> answers =
        together(
            "{'define': {'b': 1}}",
            "{'load': 'sqrt(abs(x - 0.2958) - 0.002)'}",
            "{'define': {'b': 2}}");
    assertEquals(1.125, answers.get(0).join().points().re()[0][0][0], CLOSE);
    assertEquals(2.125, answers.get(2).join().points().re()[0][0][0], CLOSE);
    assertTrue(answers.get(1).handle((a, e) -> e.getMessage()).join().contains("not finite"));
    BadInputException other =
        assertThrows(
            BadInputException.class, () -> together("{'boundary': {'xmin': {'neumann': 0}}}"));
    assertTrue(other.getMessage().contains("another operator"));
  }

  @Test
  void eightClientsGetTheirOwnAnswersAndMemoryStaysLevel() throws Exception {
    try (Running running = Running.with(ConfinedFiles.at(new HadoopFiles(), null))) {
      Client client = running.client();
      client.build("plate", Client.LAPLACE).ok();
      eightClients(client, 2);
      long heap = heapAfterCollection();
      double rdds = client.metric("hps_cached_rdds");
      int broadcasts = broadcastBlocks();

      eightClients(client, 50);

      assertEquals(416, client.metric("hps_pass_solves_sum"));
      assertTrue(client.metric("hps_pass_solves_count") < 416 / 2.0);
      Client.eventually(
          "the heap and the broadcasts are back at their level",
          () -> heapAfterCollection() < heap + (32 << 20) && broadcastBlocks() <= broadcasts);
      assertTrue(client.metric("hps_cached_rdds") <= rdds);
    }
  }

  private static void eightClients(Client client, int solves) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      List<Callable<Object>> clients =
          IntStream.range(0, 8)
              .mapToObj(c -> Executors.callable(() -> solveInTurn(client, c, solves)))
              .toList();
      for (Future<Object> finished : threads.invokeAll(clients)) {
        finished.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  private static void solveInTurn(Client client, int number, int solves) {
    for (int k = 0; k < solves; k++) {
      double x = (number + 1) / 9.0;
      double y = (k + 1) / 51.0;
      Reply reply =
          client.solve(
              "plate",
              "{'define': {'a': %s, 'b': %s}, 'output': {'points': [[%s, %s]]}}"
                  .formatted(number + 1, k, x, y));
      JsonNode re = reply.ok().at("/points/re");
      assertEquals(List.of(1, 1), List.of(re.size(), re.get(0).size()));
      assertEquals((number + 1) * x * y + k, reply.value(), CLOSE);
    }
  }

  private static long heapAfterCollection() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static int broadcastBlocks() {
    return SparkEnv.get()
        .blockManager()
        .getMatchingBlockIds(
            new AbstractFunction1<>() {
              @Override
              public Object apply(BlockId block) {
                return block.isBroadcast();
              }
            })
        .size();
  }
}
