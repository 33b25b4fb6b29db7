package hps.internal.runtime.serve;

import hps.internal.input.format.ConfinedFiles;
import hps.testing.TestSpark;
import java.io.IOException;
import java.time.Duration;

/** A service on a free loopback port and the tests' Spark context. */
record Running(Service service) implements AutoCloseable {
  static Running with(ConfinedFiles root, Limits limits) throws IOException {
    return new Running(
        new Service(TestSpark.context(), new Access("127.0.0.1", null), 0, root, limits));
  }

  static Running with(ConfinedFiles root) throws IOException {
    return with(root, Limits.defaults());
  }

  Client client() {
    return new Client(service.uri());
  }

  @Override
  public void close() {
    try {
      service.stop(Duration.ofMinutes(2));
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
