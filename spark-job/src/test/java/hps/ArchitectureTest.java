package hps;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("hps");

  /** The way from a problem to its field. */
  private static final List<String> STAGES =
      List.of(
          "formula",
          "model",
          "geometry",
          "mesh",
          "leaf",
          "merge",
          "sweep",
          "load",
          "field",
          "estimate",
          "tree",
          "engine",
          "output",
          "cli");

  @Test
  void packagesFormNoCycle() {
    slices().matching("hps.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void noStageKnowsALaterOne() {
    for (int k = 0; k + 1 < STAGES.size(); k++) {
      noClasses()
          .that()
          .resideInAPackage("hps.internal." + STAGES.get(k))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              STAGES.stream()
                  .skip(k + 1L)
                  .map(stage -> "hps.internal." + stage)
                  .toArray(String[]::new))
          .check(PRODUCT);
    }
  }

  @Test
  void onlyTheDensePackageCallsNativeCode() {
    noClasses()
        .that()
        .resideOutsideOfPackage("hps.internal.dense")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(PRODUCT);
  }
}
