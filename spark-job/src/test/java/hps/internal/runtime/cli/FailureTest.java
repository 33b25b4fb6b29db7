package hps.internal.runtime.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.runtime.output.ResultWriter;
import hps.internal.runtime.spark.Failure;
import hps.internal.runtime.store.Store;
import hps.testing.TestSpark;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.DiskBlockObjectWriter;
import org.junit.jupiter.api.Test;

class FailureTest {
  private record Said(int status, String message) {}

  private static Said said(Throwable thrown) {
    StringWriter text = new StringWriter();
    int status = HpsCommand.explain(Failure.of(thrown), new PrintWriter(text));
    return new Said(status, text.toString().strip().substring("error: ".length()));
  }

  private static Said inATask(Throwable thrown) {
    JavaRDD<Integer> one = TestSpark.context().parallelize(List.of(1), 1);
    return said(assertThrows(SparkException.class, () -> one.foreach(n -> raise(thrown))));
  }

  private static void raise(Throwable thrown) throws Exception {
    if (thrown instanceof Error error) {
      throw error;
    }
    throw (Exception) thrown;
  }

  @Test
  void ourOwnErrorsKeepTheirStatusAndWordsThroughSpark() {
    assertEquals(new Said(2, "line 3"), inATask(new BadInputException("line 3")));
    assertEquals(new Said(3, "singular"), inATask(new NoSolutionException("singular")));
  }

  @Test
  void aTaskOutOfMemoryGetsAdviceAndDoesNotEndTheProcess() {
    Said failure = inATask(new OutOfMemoryError("Java heap space"));
    assertEquals(1, failure.status());
    assertTrue(failure.message().contains("spark.driver.memory"));
  }

  @Test
  void aLostExecutorAndAFullDiskGetAdvice() {
    Exception lost = new SparkException("ExecutorLostFailure Reason: Command exited with code 52");
    assertTrue(said(lost).message().startsWith("out of memory"));
    Exception stalled =
        new SparkException("ExecutorLostFailure Reason: Executor heartbeat timed out");
    assertTrue(said(stalled).message().contains("spark.executor.memory"));
    Exception full = new UncheckedIOException(new IOException("No space left on device"));
    assertTrue(said(full).message().contains("spark.local.dir"));
  }

  @Test
  void aFullDiskIsNamedByWhatWasWritingToIt() {
    Map.of(
            ResultWriter.class, "disk of --out is full",
            Store.class, "disk of the store is full",
            DiskBlockObjectWriter.class, "disk of Spark's scratch files is full")
        .forEach(
            (writer, words) -> {
              IOException full = new IOException("No space left on device");
              full.setStackTrace(
                  Stream.of(FileOutputStream.class, writer, ResultWriter.class)
                      .map(type -> new StackTraceElement(type.getName(), "write", null, 0))
                      .toArray(StackTraceElement[]::new));
              assertTrue(inATask(full).message().contains(words), words);
            });
  }

  @Test
  void anythingElseIsOneLine() {
    assertEquals(
        new Said(1, "java.lang.IllegalStateException: odd (--verbose shows more)"),
        inATask(new IllegalStateException("odd\n\tat somewhere")));
  }
}
