package hps.internal.runtime.bridge;

import breeze.math.Complex;
import hps.api.DiscreteField;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** As {@link Bridge}, for what is derived from fields: formulas, integrals and far fields. */
public final class DerivedBridge {
  private final JavaSparkContext spark;

  public DerivedBridge(JavaSparkContext spark) {
    this.spark = spark;
  }

  /** Gives the field of a formula of u, and of v if there is one. */
  public Call map(String formula, DiscreteField u, @Nullable DiscreteField v) {
    return new Call(spark, () -> v == null ? u.map(formula) : u.map(formula, v));
  }

  /** Appends each case's integral, as a complex number. */
  public Call integral(
      DiscreteField field,
      String of,
      @Nullable String over,
      @Nullable String along,
      String scratch) {
    return new Call(
        spark,
        () ->
            new ArrayFile(scratch)
                .append(
                    along != null
                        ? field.integralAlong(along, of)
                        : over != null ? field.integralOver(over, of) : field.integral(of)));
  }

  /** Appends the far fields at the file's angles, by case and then by angle. */
  public Call farField(DiscreteField field, int count, String scratch) {
    return new Call(
        spark,
        () -> {
          ArrayFile file = new ArrayFile(scratch);
          for (Complex[] pattern : field.farField(file.read(0, count))) {
            file.append(pattern);
          }
          return true;
        });
  }
}
