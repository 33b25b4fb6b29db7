package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rectangle less some others. With a map, all of them are in the parameters s and t. */
public record Domain(Rectangle bounds, List<Rectangle> removed, @Nullable ParameterMap map)
    implements Serializable {

  /** Real formulas whose first and second variables stand for s and t. */
  public record ParameterMap(Formula x, Formula y) implements Serializable {}
}
