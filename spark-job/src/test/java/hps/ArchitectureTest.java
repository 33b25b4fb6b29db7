package hps;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Holds the direction between the four parts that docs/architecture.md describes. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("hps");

  private static final String NUMERICS = "hps.internal.numerics..";
  private static final String INPUT = "hps.internal.input..";
  private static final String DISCRETIZATION = "hps.internal.discretization..";
  private static final String ELIMINATION = "hps.internal.elimination..";
  private static final String RUNTIME = "hps.internal.runtime.";

  /** Of this project's packages, the first may use itself, the exceptions and the others. */
  private static void mayUse(String part, String... others) {
    noClasses()
        .that()
        .resideInAPackage(part)
        .should()
        .dependOnClassesThat(
            resideInAPackage("hps..")
                .and(resideOutsideOfPackages(part, "hps.error"))
                .and(resideOutsideOfPackages(others)))
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("hps.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theInputKnowsNothingOfTheMethod() {
    mayUse(NUMERICS);
    mayUse(INPUT, NUMERICS);
  }

  @Test
  void theDiscretizationKnowsOnlyTheContractOfTheElimination() {
    mayUse(DISCRETIZATION, NUMERICS, INPUT, "hps.internal.elimination.contract");
  }

  @Test
  void theEliminationKnowsNoGeometryOnSparkOrInAStore() {
    mayUse(ELIMINATION, NUMERICS);
    mayUse("hps.internal.elimination.contract", NUMERICS);
    mayUse(RUNTIME + "tree", NUMERICS, ELIMINATION, RUNTIME + "spark");
    mayUse(
        RUNTIME + "store",
        NUMERICS,
        ELIMINATION,
        INPUT,
        RUNTIME + "spark",
        RUNTIME + "hadoop",
        RUNTIME + "tree");
  }

  @Test
  void theFrontEndsStandOnThePublicApi() {
    for (String frontEnd : List.of("cli", "serve", "bridge")) {
      mayUse(
          RUNTIME + frontEnd,
          "hps.api",
          "hps.problem",
          // Their tools for files, words and Spark's own settings, none of which knows a problem.
          "hps.internal.numerics.encoding",
          "hps.internal.input.format",
          "hps.internal.input.formula",
          RUNTIME + "spark",
          RUNTIME + "hadoop",
          // The command line starts these.
          RUNTIME + "serve",
          RUNTIME + "bench");
    }
  }

  @Test
  void everyInternalClassIsInAPartButTheTwoThatUsersName() {
    List<String> others =
        PRODUCT
            .that(
                resideInAPackage("hps.internal..")
                    .and(
                        resideOutsideOfPackages(
                            NUMERICS, INPUT, DISCRETIZATION, ELIMINATION, RUNTIME + ".")))
            .stream()
            .map(JavaClass::getName)
            .sorted()
            .toList();
    assertEquals(List.of("hps.internal.cli.Main", "hps.internal.spark.HpsKryoRegistrator"), others);
  }

  @Test
  void noTwoClassesShareAName() {
    Set<String> seen = new HashSet<>();
    assertEquals(
        List.of(),
        PRODUCT.stream()
            .map(JavaClass::getSimpleName)
            .filter(name -> !name.isEmpty() && !name.equals("package-info") && !seen.add(name))
            .toList());
  }

  @Test
  void onlyTheDensePackageCallsNativeCode() {
    noClasses()
        .that()
        .resideOutsideOfPackage("hps.internal.numerics.dense")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(PRODUCT);
  }
}
