package hps.internal.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of {@code ./hps} and of {@code spark-submit hps.jar}. */
@Command(
    name = "hps",
    description = "A direct solver for two-dimensional elliptic PDEs on Apache Spark.",
    subcommands = {
      SolveCommand.class,
      BuildCommand.class,
      PlanCommand.class,
      ServeCommand.class,
      BenchCommand.class,
      CommandLine.HelpCommand.class
    },
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main {
  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show Spark's warnings, and the stack trace of a failure.")
  private boolean verbose;

  private Main() {}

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
    Main main = new Main();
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
    return Failure.BAD_INPUT;
  }

  private int explain(Throwable thrown, PrintWriter err) {
    if (verbose) {
      thrown.printStackTrace(err);
    }
    Failure failure = Failure.of(thrown);
    err.println("error: " + failure.message());
    return failure.status();
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"hps " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
