package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Equation.TermsInZ;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The {@code equation} section. */
final class EquationReader {
  private static final Formula TWO_PI = Formula.constant(2 * Math.PI, 0);

  /** An equation with its incident wave, if it has one. */
  record Posed(Equation equation, @Nullable Scattering scattering) {}

  /**
   * A wave that solves the Helmholtz equation of a background, in a medium that has another
   * wavenumber.
   */
  record Scattering(Formula wave, Formula backgroundSquared, Formula wavenumberSquared) {
    /** What the wave gives the scattered field. */
    Formula load(Equation equation) {
      Formula a = equation.c11();
      Formula load = a.times(wavenumberSquared.minus(backgroundSquared)).times(wave);
      // Where the density may jump, this term depends on the leaves, and is added on them.
      for (int axis = 0;
          axis < (equation.alongZ() == null ? 2 : 3) && !equation.diffusionMayJump();
          axis++) {
        load = load.plus(a.derivative(axis).times(wave.derivative(axis)));
      }
      return load;
    }
  }

  private EquationReader() {}

  static Posed read(DocumentKey entry, FunctionReader fields, MediumChecks checks) {
    entry.require("give one such as {c11: 1, c22: 1} or {helmholtz: {wavenumber: 40}}");
    boolean plane = fields.scope().dimension() == 2;
    List<String> second =
        plane ? List.of("c11", "c12", "c22") : List.of("c11", "c12", "c13", "c22", "c23", "c33");
    List<String> keys = new ArrayList<>(second);
    keys.addAll(
        plane
            ? List.of("c1", "c2", "c", "diffusion")
            : List.of("c1", "c2", "c3", "c", "diffusion"));
    entry.allow(Stream.concat(keys.stream(), Stream.of("helmholtz")).toList());
    entry.exclude("helmholtz", keys.toArray(String[]::new));
    entry.exclude("diffusion", second.toArray(String[]::new));
    if (entry.has("helmholtz")) {
      return helmholtz(entry.get("helmholtz"), fields, checks);
    }
    Formula diffusion = entry.has("diffusion") ? fields.inside(entry.get("diffusion")) : null;
    Equation equation =
        new Equation(
            diffusion != null ? diffusion : fields.insideOrZero(entry.get("c11")),
            fields.insideOrZero(entry.get("c12")),
            diffusion != null ? diffusion : fields.insideOrZero(entry.get("c22")),
            fields.insideOrZero(entry.get("c1")),
            fields.insideOrZero(entry.get("c2")),
            fields.insideOrZero(entry.get("c")),
            diffusion);
    if (!mayBeElliptic(equation.c11(), equation.c12(), equation.c22())) {
      throw entry.refuse(
          diffusion != null
              ? "the operator is not elliptic; give a diffusion that is not zero"
              : ("the operator is not elliptic with c11 = %s, c12 = %s and c22 = %s; make"
                      + " c11*c22 greater than c12^2 (an absent coefficient is 0)")
                  .formatted(equation.c11(), equation.c12(), equation.c22()));
    }
    return new Posed(
        plane
            ? equation
            : equation.inSpace(
                new TermsInZ(
                    diffusion != null
                        ? diffusion
                        : fields.inside(
                            entry
                                .get("c33")
                                .require("with domain.z, give the coefficient of -uzz too")),
                    fields.insideOrZero(entry.get("c13")),
                    fields.insideOrZero(entry.get("c23")),
                    fields.insideOrZero(entry.get("c3")))),
        null);
  }

  /** Whether c11 + 2 c12 t + c22 t^2 has no real root. Variable coefficients wait for the mesh. */
  private static boolean mayBeElliptic(Formula c11, Formula c12, Formula c22) {
    if (c11.isZero() || c22.isZero()) {
      return false;
    }
    if (!c11.isConstant() || !c12.isConstant() || !c22.isConstant()) {
      return true;
    }
    Complex half = c12.constantValue().divide(c22.constantValue());
    Complex gap =
        half.multiply(half).subtract(c11.constantValue().divide(c22.constantValue())).sqrt();
    return isOffAxis(half.add(gap)) && isOffAxis(half.subtract(gap));
  }

  /** A double root moves by the square root of the rounding. */
  private static boolean isOffAxis(Complex root) {
    return Math.abs(root.getImaginary()) > 1e-7 * root.abs();
  }

  private static Posed helmholtz(DocumentKey entry, FunctionReader fields, MediumChecks checks) {
    entry.allow("wavenumber", "frequency", "velocity", "density", "background", "incident");
    Formula kappaSquared = wavenumber(entry, fields, checks).squared();
    Formula a = Formula.ONE;
    if (entry.has("density")) {
      Formula density = fields.inside(entry.get("density"));
      checks.density(density);
      a = Formula.ONE.over(density);
    }
    Formula c = NameScope.finite(kappaSquared.times(a).negate());
    Equation equation =
        new Equation(
            a, Formula.ZERO, a, Formula.ZERO, Formula.ZERO, c, entry.has("density") ? a : null);
    if (fields.scope().dimension() == 3) {
      equation = equation.inSpace(new TermsInZ(a, Formula.ZERO, Formula.ZERO, Formula.ZERO));
    }
    if (!entry.has("background") && !entry.has("incident")) {
      return new Posed(equation, null);
    }
    Formula k =
        fields.inside(
            entry
                .get("background")
                .require("give the wavenumber of the medium in which the incident wave travels"));
    Formula w =
        fields.inside(
            entry
                .get("incident")
                .require("give the incident wave, such as exp(i*k*x), or leave out background"));

    checks.incident(w, k);
    return new Posed(equation, new Scattering(w, k.squared(), kappaSquared));
  }

  private static Formula wavenumber(DocumentKey entry, FunctionReader fields, MediumChecks checks) {
    entry.exclude("wavenumber", "frequency", "velocity");
    if (entry.has("wavenumber")) {
      return fields.inside(entry.get("wavenumber"));
    }
    String remedy = "give a wavenumber, or both a frequency and a velocity";
    Formula frequency = fields.scope().constant(entry.get("frequency").require(remedy));
    Formula velocity = fields.inside(entry.get("velocity").require(remedy));
    checks.velocity(velocity);
    return TWO_PI.times(frequency).over(velocity);
  }
}
