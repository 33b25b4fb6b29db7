package hps.internal.elimination.plan;

import java.util.Map;
import java.util.TreeMap;

/**
 * Shuffled data, sorted by how many tasks exchange it. Spark runs a task where some of its input is
 * and deals the others out in turn, so of data among n executors, one part in n stays in place.
 *
 * @param amounts by the number of tasks
 */
public record Traffic(Map<Integer, Double> amounts) {
  static final Traffic NONE = new Traffic(Map.of());

  static Traffic among(int tasks, double amount) {
    return new Traffic(Map.of(tasks, amount));
  }

  /**
   * Between pairs of siblings and their parents, each of which runs beside one of its two.
   *
   * @param dealt the part of the siblings that start at once, and so on different executors. The
   *     others start wherever a core is free, and may meet by chance.
   */
  static Traffic ofSiblings(double amount, double dealt) {
    double byChance = (1 - dealt) * amount / 2;
    return among(2, dealt * amount)
        .plus(among(1, byChance))
        .plus(among(Integer.MAX_VALUE, byChance));
  }

  Traffic plus(Traffic other) {
    Map<Integer, Double> sum = new TreeMap<>(amounts);
    other.amounts.forEach((tasks, amount) -> sum.merge(tasks, amount, Double::sum));
    return new Traffic(sum);
  }

  Traffic times(double factor) {
    Map<Integer, Double> scaled = new TreeMap<>(amounts);
    scaled.replaceAll((tasks, amount) -> factor * amount);
    return new Traffic(scaled);
  }

  /** What several tasks read counts once for each. */
  public double total() {
    return amounts.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  /** The part of the total that goes from one executor to another. */
  public double remoteShare(int executors) {
    double remote =
        amounts.entrySet().stream()
            .mapToDouble(part -> part.getValue() * (1 - 1.0 / Math.min(part.getKey(), executors)))
            .sum();
    return remote == 0 ? 0 : remote / total();
  }
}
