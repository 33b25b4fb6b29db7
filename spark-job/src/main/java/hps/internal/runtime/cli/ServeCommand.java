package hps.internal.runtime.cli;

import hps.error.BadInputException;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.format.TextFiles;
import hps.internal.input.formula.KeyLocation;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.serve.Access;
import hps.internal.runtime.serve.Limits;
import hps.internal.runtime.serve.Service;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.network.util.JavaUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code hps serve}. */
@Command(name = "serve", description = "Keep built solvers, and answer solves over HTTP.")
final class ServeCommand implements Callable<Integer> {
  /** Hadoop runs its hooks in turn, the highest first. Spark's, which stops the context, has 40. */
  private static final int BEFORE_SPARK = 100;

  /** The seconds that stopping may take beyond the grace period. */
  private static final int TIDYING = 15;

  @ParentCommand private HpsCommand hps;
  @Spec private CommandSpec command;
  @Mixin private SparkOptions sparkOptions;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen; 127.0.0.1 by default. All but loopback need a token.")
  private String host = "127.0.0.1";

  @Option(names = "--port", paramLabel = "N", description = "8642 by default; 0 for a free one.")
  private int port = 8642;

  @Option(
      names = "--root",
      paramLabel = "DIR",
      description = "The folder for data files and stores. Without it, requests reach no files.")
  private @Nullable String root;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds the token that clients must send; by default it is in HPS_TOKEN.")
  private @Nullable String tokenFile;

  @Option(
      names = "--grace",
      paramLabel = "SECONDS",
      description = "How long running solves may take after SIGTERM; 300 by default.")
  private int grace = 300;

  @Option(names = "--max-body", paramLabel = "SIZE", description = "Of a request; 16m by default.")
  private @Nullable String maxBody;

  @Option(
      names = "--max-queue",
      paramLabel = "N",
      description = "Solves that wait or run at once; 64 by default.")
  private @Nullable Integer maxQueue;

  @Option(names = "--max-cases", paramLabel = "N", description = "In a solve; 1024 by default.")
  private @Nullable Integer maxCases;

  @Option(
      names = "--max-result",
      paramLabel = "SIZE",
      description = "Of a solve; by default a sixteenth of the heap, up to 512m.")
  private @Nullable String maxResult;

  @Option(names = "--max-solvers", paramLabel = "N", description = "16 by default.")
  private @Nullable Integer maxSolvers;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description = "For all operators; by default Spark's storage memory.")
  private @Nullable String maxMemory;

  @Override
  public Integer call() throws IOException, InterruptedException {
    sparkOptions.apply(hps.verbose());
    ConfinedFiles files = ConfinedFiles.at(new HadoopFiles(), root);
    Access access = new Access(host, token(files));
    Limits limits = limits();
    within("--port", port, 0, 65_535);
    within("--grace", grace, 0, 86_400);
    Service.SPARK_SETTINGS.forEach(System.getProperties()::putIfAbsent);
    try (JavaSparkContext spark = sparkOptions.start()) {
      Service service = new Service(spark, access, port, files, limits);
      ShutdownHookManager hooks = ShutdownHookManager.get();
      hooks.addShutdownHook(() -> stop(service), BEFORE_SPARK, grace + TIDYING, TimeUnit.SECONDS);
      command.commandLine().getOut().println("Listening on " + service.uri());
      while (!spark.sc().isStopped() || hooks.isShutdownInProgress()) {
        Thread.sleep(500);
      }
    }
    throw new IOException("the Spark application has ended, and the service with it");
  }

  private void stop(Service service) {
    PrintWriter err = command.commandLine().getErr();
    err.println("Stopping, once the running solves are answered");
    try {
      if (!service.stop(Duration.ofSeconds(grace))) {
        err.println("warning: some requests were cut off; --grace gives solves more time");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private @Nullable String token(ConfinedFiles files) {
    if (tokenFile == null) {
      String token = System.getenv("HPS_TOKEN");
      return token == null ? null : token.strip();
    }
    LocalFiles local = new LocalFiles();
    String location = local.resolve(null, tokenFile);
    if (files.holds(Path.of(location))) {
      throw new BadInputException(
          "--token-file " + tokenFile + " is under --root, where requests reach it; move it out");
    }
    return TextFiles.read(local, location, 1 << 20, new KeyLocation("", 0, "--token-file")).strip();
  }

  private Limits limits() {
    Limits usual = Limits.defaults();
    // The Java API holds no larger result, and a body is read as one string.
    long quarter = Runtime.getRuntime().maxMemory() / 4;
    return new Limits(
        size("--max-body", maxBody, usual.body(), Math.min(quarter, 1 << 30)),
        count("--max-queue", maxQueue, usual.queue()),
        count("--max-cases", maxCases, usual.cases()),
        size("--max-result", maxResult, usual.result(), quarter),
        count("--max-solvers", maxSolvers, usual.solvers()),
        size("--max-memory", maxMemory, usual.memory(), Long.MAX_VALUE));
  }

  private static int count(String option, @Nullable Integer given, int usual) {
    return given == null ? usual : within(option, given, 1, 10_000_000);
  }

  private static int within(String option, int given, int least, int most) {
    if (given < least || given > most) {
      throw new BadInputException(
          "%s %d: give a number from %d to %d".formatted(option, given, least, most));
    }
    return given;
  }

  private static long size(String option, @Nullable String given, long usual, long most) {
    if (given == null) {
      return usual;
    } else if (!given.matches("(?i)[1-9]\\d{0,5}[kmgt]b?|[1-9]\\d{0,15}")) {
      throw new BadInputException(option + " " + given + ": give a whole size such as 64m or 8g");
    }
    long bytes = JavaUtils.byteStringAsBytes(given);
    if (bytes > most) {
      throw new BadInputException(
          "%s %s is too much for the driver's heap; give at most %dm, or raise spark.driver.memory"
              .formatted(option, given, most >> 20));
    }
    return bytes;
  }
}
