package example;

import hps.api.Hps;
import hps.api.Solver;
import hps.api.Values;
import hps.problem.Boundary;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.Side;
import java.util.Locale;
import org.apache.spark.api.java.JavaSparkContext;

/** A point source in free space, whose field at the distance r is (i/4) H0(k r). */
public final class PointSource {
  private PointSource() {}

  public static void main(String[] arguments) {
    Problem problem =
        Problem.builder()
            .domain(-1, 1, -1, 1)
            .leaves(4, 4)
            .order(16)
            .helmholtz(10)
            .boundary(Side.ALL, Boundary.absorbing())
            .build();
    try (JavaSparkContext spark = new JavaSparkContext(Hps.sparkConf());
        Solver solver = Hps.on(spark).build(problem)) {
      Values u = solver.solve(Points.of(-0.4, 0.1)).valuesAt(Points.of(0.6, 0.1));
      System.out.printf(Locale.ROOT, "u = %.5f %+.5fi%n", u.re(0)[0], u.im(0)[0]);
    }
  }
}
