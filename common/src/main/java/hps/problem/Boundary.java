package hps.problem;

import java.util.HashMap;
import java.util.Map;

/**
 * An immutable boundary condition. Formulas in it may use the outward unit normal, nx, ny and in
 * space nz.
 */
public final class Boundary {
  private final Map<String, Object> keys;

  private Boundary(String key, Object value) {
    this(Map.of(key, value));
  }

  private Boundary(Map<String, Object> keys) {
    this.keys = keys;
  }

  /** Prescribes u. */
  public static Boundary dirichlet(Field value) {
    return new Boundary("dirichlet", Described.valueOf(value));
  }

  /** Prescribes u by a formula. */
  public static Boundary dirichlet(String formula) {
    return dirichlet(Field.of(formula));
  }

  /** Prescribes a constant u. */
  public static Boundary dirichlet(double value) {
    return dirichlet(Field.of(value));
  }

  /** Prescribes the outward normal derivative of u. */
  public static Boundary neumann(Field value) {
    return new Boundary("neumann", Described.valueOf(value));
  }

  /** Prescribes the outward normal derivative of u by a formula. */
  public static Boundary neumann(String formula) {
    return neumann(Field.of(formula));
  }

  /** Prescribes a constant outward normal derivative of u. */
  public static Boundary neumann(double value) {
    return neumann(Field.of(value));
  }

  /** Prescribes {@code a u + b du/dn = value}. */
  public static Boundary robin(Field a, Field b, Field value) {
    return new Boundary(
        "robin",
        Map.of(
            "a",
            Described.valueOf(a),
            "b",
            Described.valueOf(b),
            "value",
            Described.valueOf(value)));
  }

  /** Lets waves leave, through a perfectly matched layer added outside the domain. */
  public static Boundary absorbing() {
    return new Boundary("absorbing", true);
  }

  /** Joins a side to the opposite one, which must be periodic too. */
  public static Boundary periodic() {
    return new Boundary("periodic", Map.of());
  }

  /**
   * Periodic with a Bloch phase: u on the max side is {@code exp(i phase)} times u on the min side.
   */
  public static Boundary periodic(double phase) {
    return new Boundary("periodic", Map.of("phase", phase));
  }

  /** Periodic with a Bloch phase given by a formula of constants, which may use a swept name. */
  public static Boundary periodic(String phase) {
    return new Boundary("periodic", Map.of("phase", phase));
  }

  /**
   * This Dirichlet, Neumann or Robin condition for the total field of a scattering problem. Without
   * this, it holds for the scattered field.
   */
  public Boundary total() {
    Map<String, Object> inner = new HashMap<>(keys);
    Object test = inner.remove("where");
    return test == null
        ? new Boundary("total", inner)
        : new Boundary(Map.of("total", inner, "where", test));
  }

  /** This condition, only where the test is not zero. Absorbing and periodic sides take no test. */
  public Boundary where(Field test) {
    Map<String, Object> limited = new HashMap<>(keys);
    limited.put("where", Described.valueOf(test));
    return new Boundary(limited);
  }

  /** This condition, only where a formula such as {@code x < 0} is true. */
  public Boundary where(String test) {
    return where(Field.of(test));
  }

  Object value() {
    return keys.containsKey("absorbing") && keys.size() == 1 ? "absorbing" : keys;
  }
}
