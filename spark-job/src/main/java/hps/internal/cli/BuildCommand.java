package hps.internal.cli;

import hps.internal.engine.BuiltOperator;
import hps.internal.engine.Preflight;
import hps.internal.engine.StoredOperator;
import hps.internal.model.Study;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code hps build}. */
@Command(
    name = "build",
    description = "Build and store a problem's operators, or continue or repair such a build.")
final class BuildCommand implements Callable<Integer> {
  @ParentCommand private Main hps;
  @Spec private CommandSpec command;
  @Mixin private ProblemOptions problem;
  @Mixin private SparkOptions sparkOptions;

  @Option(
      names = "--store",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the operators: a path or a Hadoop URI.")
  private String store;

  @Override
  public Integer call() {
    sparkOptions.apply(hps.verbose());
    Study study = problem.read();
    Preflight.of(study);
    Summary.warn(command.commandLine().getErr(), study.warnings());
    List<StoredOperator> operators = StoredOperator.in(store, study);
    List<String> lines = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    try (JavaSparkContext spark = sparkOptions.start();
        Progress progress = new Progress(command.commandLine().getErr())) {
      progress.follow(spark);
      for (StoredOperator stored : operators) {
        try (BuiltOperator operator = stored.open(spark, false)) {
          lines.add(describe(operator, stored.hasBuilt()));
          warnings.addAll(operator.warnings());
        }
      }
    }
    Summary.warn(command.commandLine().getErr(), warnings);
    PrintWriter out = command.commandLine().getOut();
    lines.forEach(out::println);
    out.println("The store " + store + " is ready.");
    return 0;
  }

  private static String describe(BuiltOperator operator, boolean built) {
    return String.format(
        Locale.ROOT,
        "%s an operator with %,d unknowns (%s maps, %,.1f MB).",
        built ? "Built" : "Found and checked",
        operator.discretization().unknowns(),
        operator.maps(),
        (double) operator.tree().tally().bytes() / 1e6);
  }
}
