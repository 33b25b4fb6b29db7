package hps.internal.runtime.cli;

import hps.internal.runtime.spark.Failure;
import hps.internal.runtime.spark.Failure.Reason;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** {@code hps}, with its subcommands and what it says of a failure. */
@Command(
    name = "hps",
    description = "A direct solver for elliptic PDEs on Apache Spark.",
    subcommands = {
      SolveCommand.class,
      SeismogramsCommand.class,
      EigenCommand.class,
      GradientCommand.class,
      InvertCommand.class,
      BuildCommand.class,
      PlanCommand.class,
      ServeCommand.class,
      BenchCommand.class,
      CommandLine.HelpCommand.class
    },
    mixinStandardHelpOptions = true,
    versionProvider = HpsCommand.VersionText.class,
    scope = ScopeType.INHERIT)
public final class HpsCommand {
  private static final int OTHER = 1;
  private static final int BAD_INPUT = 2;
  private static final int NO_SOLUTION = 3;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show Spark's warnings, and the stack trace of a failure.")
  private boolean verbose;

  private HpsCommand() {}

  /** Runs a command and ends the process with its status. */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    int status =
        run(
            new PrintWriter(System.out, true, Charset.defaultCharset()),
            new PrintWriter(System.err, true, Charset.defaultCharset()),
            arguments);
    // YARN takes a driver that calls exit for one that failed, whatever the status.
    if (status != 0 || !SparkOptions.driverIsOnCluster()) {
      System.exit(status);
    }
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    HpsCommand main = new HpsCommand();
    CommandLine commands = new CommandLine(main).setOut(out).setErr(err).setExpandAtFiles(false);
    commands.setParameterExceptionHandler((mistake, given) -> explainUsage(mistake, err));
    commands.setExecutionExceptionHandler((thrown, command, parsed) -> main.explain(thrown, err));
    try {
      return commands.execute(arguments);
    } catch (Error e) {
      return main.explain(e, err);
    }
  }

  boolean verbose() {
    return verbose;
  }

  private static int explainUsage(ParameterException mistake, PrintWriter err) {
    CommandLine command = mistake.getCommandLine();
    err.println("error: " + mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    if (command.getParent() == null) {
      command.usage(err);
    } else {
      err.println("See 'hps " + command.getCommandName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private int explain(Throwable thrown, PrintWriter err) {
    if (verbose) {
      thrown.printStackTrace(err);
    }
    return explain(Failure.of(thrown), err);
  }

  static int explain(Failure failure, PrintWriter err) {
    err.println(
        "error: "
            + switch (failure.reason()) {
              case BAD_INPUT, NO_SOLUTION, OUT_OF_DISK -> failure.message();
              case OUT_OF_MEMORY ->
                  "out of memory. Give Spark more, such as --conf spark.driver.memory=16g on one machine (--driver-memory for spark-submit) or --conf spark.executor.memory=16g on a cluster; or use fewer leaves or a lower order";
              case OTHER -> failure.message() + " (--verbose shows more)";
            });
    return failure.reason() == Reason.BAD_INPUT
        ? BAD_INPUT
        : failure.reason() == Reason.NO_SOLUTION ? NO_SOLUTION : OTHER;
  }

  static final class VersionText implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"hps " + HpsCommand.class.getPackage().getImplementationVersion()};
    }
  }
}
