package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import java.io.Serializable;
import java.util.List;

/** All that a build depends on. The conditions cover every side. */
public record Operator(
    Domain domain,
    MeshRequest mesh,
    Equation equation,
    List<BoundaryCondition> conditions,
    KeyLocations origins)
    implements Serializable {

  /** A refusal at the line of one of its keys. */
  public RuntimeException refuse(String key, String fault) {
    return origins.of(key).refuse(fault);
  }

  /** Of a boundary's conditions, which are all of one kind. */
  public BoundaryCondition.Kind kind(int boundary) {
    return conditions.stream()
        .filter(own -> own.boundary() == boundary)
        .map(BoundaryCondition::kind)
        .findFirst()
        .orElse(BoundaryCondition.Kind.ROBIN);
  }

  public Operator withoutConvection() {
    Equation e = equation;
    return new Operator(
        domain,
        mesh,
        new Equation(e.c11(), e.c12(), e.c22(), Formula.ZERO, Formula.ZERO, e.c(), e.diffusion()),
        conditions,
        origins);
  }

  /** Whether a condition makes the solution of real data complex. */
  public boolean hasComplexConditions() {
    return conditions.stream()
        .anyMatch(
            own ->
                own.kind() == BoundaryCondition.Kind.ABSORBING
                    || own.a().isComplex()
                    || own.b().isComplex());
  }

  /** Whether the field changes by a factor over a period. */
  public boolean hasBlochPhase() {
    return conditions.stream()
        .anyMatch(
            own -> own.kind() == BoundaryCondition.Kind.PERIODIC && !own.a().sameAs(Formula.ONE));
  }
}
