package hps.internal.discretization.load;

import hps.internal.discretization.load.LoadCase.PointSource;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Firing;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.shape.PointList;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/** Makes the cases of a problem, and a few that can stand for many. */
public final class LoadCases {
  /** Up to this many cases on one build are each checked on their own. */
  private static final int FEW = 4;

  private static final int MOST_SHOTS_TOGETHER = 256;
  private static final int MOST_TYPICAL = 16;

  private LoadCases() {}

  public static List<LoadCase> of(StudyVariant variant) {
    PointList sources = variant.sources();
    Firing firing = variant.firing();
    List<PointSource> shots =
        IntStream.range(0, sources.size())
            .mapToObj(
                k ->
                    new PointSource(
                        sources.x()[k],
                        sources.y()[k],
                        sources.dimension() == 3 ? sources.along(2)[k] : 0,
                        firing.amplitude(k),
                        firing.dipole()))
            .toList();
    return shots.isEmpty() || firing.together()
        ? List.of(new LoadCase(variant.forcing(), shots))
        : shots.stream().map(shot -> new LoadCase(variant.forcing(), List.of(shot))).toList();
  }

  /** Whether many of them differ only in where their source is. */
  public static boolean isSurvey(List<LoadCase> cases) {
    return cases.stream().allMatch(own -> own.shots().size() <= 1)
        && cases.size() > FEW * together(cases).size();
  }

  /**
   * For each forcing, one case that fires its sources at once with seeded random signs. The problem
   * is linear, so a fault near any of them shows in that one field.
   */
  public static List<LoadCase> together(List<LoadCase> cases) {
    IdentityHashMap<Forcing, List<PointSource>> shots = new IdentityHashMap<>();
    List<Forcing> forcings = new ArrayList<>();
    for (LoadCase loadCase : cases) {
      if (!shots.containsKey(loadCase.forcing())) {
        forcings.add(loadCase.forcing());
      }
      shots
          .computeIfAbsent(loadCase.forcing(), forcing -> new ArrayList<>())
          .addAll(loadCase.shots());
    }
    SplittableRandom random = new SplittableRandom(cases.size());
    List<LoadCase> result = new ArrayList<>();
    for (Forcing f : forcings) {
      List<PointSource> fired = new ArrayList<>();
      for (PointSource shot : evenlyOf(shots.get(f), MOST_SHOTS_TOGETHER)) {
        fired.add(
            new PointSource(
                shot.x(),
                shot.y(),
                shot.z(),
                Complex.ofCartesian(random.nextDouble(0.5, 1) * (random.nextBoolean() ? 1 : -1), 0),
                shot.dipole()));
      }
      result.add(
          new LoadCase(
              new Forcing(f.load(), f.boundaryValues(), f.incident(), null, f.receivers()), fired));
    }
    return result;
  }

  /** Their different loads, or some of those if they are very many. */
  public static List<Formula> loads(List<LoadCase> cases) {
    return evenlyOf(
        cases.stream().map(own -> own.forcing().load()).distinct().toList(), MOST_SHOTS_TOGETHER);
  }

  /** Few enough for one block. */
  public static List<LoadCase> typical(List<LoadCase> cases) {
    return evenlyOf(isSurvey(cases) ? together(cases) : cases, MOST_TYPICAL);
  }

  private static <T> List<T> evenlyOf(List<T> all, int most) {
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .mapToObj(k -> all.get((int) ((long) k * (all.size() - 1) / (most - 1))))
            .toList();
  }

  /** Visits each forcing of some cases once, with the columns of those that share it. */
  public static void forEachForcing(
      List<LoadCase> cases,
      IntStream some,
      IntUnaryOperator columnOf,
      BiConsumer<Forcing, List<Integer>> visitor) {
    IdentityHashMap<Forcing, List<Integer>> columns = new IdentityHashMap<>();
    List<Forcing> forcings = new ArrayList<>();
    for (int own : some.toArray()) {
      Forcing forcing = cases.get(own).forcing();
      if (!columns.containsKey(forcing)) {
        forcings.add(forcing);
      }
      columns.computeIfAbsent(forcing, key -> new ArrayList<>()).add(columnOf.applyAsInt(own));
    }
    forcings.forEach(own -> visitor.accept(own, columns.get(own)));
  }
}
