package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.Variable;
import hps.internal.input.model.BoundaryCondition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Flat layers, and the field of a plane wave in them. Reflections are summed from the far end
 * (Parratt 1954), so that no exponential grows. Depths are coordinates times the sign of the wave's
 * travel.
 *
 * @param axis across the layers
 * @param along the wavenumber along each axis, with 0 for that one
 * @param end the depth at which the last one meets a wall, if it does
 */
record LayerStack(int axis, int sign, List<Complex> along, List<Layer> layers, double end) {
  record Material(Complex wavenumberSquared, Complex diffusion) {}

  /** It reaches from its depth to the next one's. */
  record Layer(double depth, Material material) {}

  /** The wavenumber across a layer, of the wave that travels or decays onward. */
  private Complex across(int layer) {
    Material own = layers.get(layer).material;
    Complex lateral = along.stream().map(k -> k.multiply(k)).reduce(Complex.ZERO, Complex::add);
    Complex square = own.wavenumberSquared.subtract(lateral);
    // At exactly the critical angle, the two waves of a layer would be one.
    double least = layer + 1 == layers.size() ? 1e-30 : 1e-12;
    Complex root =
        (square.abs() < least * lateral.abs()
                ? Complex.ofCartesian(least * lateral.abs(), 0)
                : square)
            .sqrt();
    return root.imag() < -1e-9 * root.real() ? root.negate() : root;
  }

  private double bottom(int layer) {
    return layer + 1 < layers.size() ? layers.get(layer + 1).depth : end;
  }

  private Complex passage(int layer) {
    return across(layer).multiplyImaginary(bottom(layer) - layers.get(layer).depth).exp();
  }

  /**
   * The total field of the wave that has a given value at a point at the first layer's depth.
   *
   * @param wall the condition at the end, or null if the last layer is a half-space
   */
  Formula field(double[] start, Complex value, @Nullable BoundaryCondition wall) {
    int count = layers.size();
    // At each layer's bottom, the returning wave over the onward one; and that of the next layer
    // over this one's.
    Complex[] reflected = new Complex[count];
    Complex[] transmitted = new Complex[count];
    Complex slope =
        wall == null
            ? Complex.ZERO
            : wall.b().constantValue().multiply(across(count - 1)).multiplyImaginary(1);
    reflected[count - 1] =
        wall == null
            ? Complex.ZERO
            : slope.add(wall.a().constantValue()).divide(slope.subtract(wall.a().constantValue()));
    for (int k = count - 2; k >= 0; k--) {
      Complex own = across(k).multiply(layers.get(k).material.diffusion);
      Complex next = across(k + 1).multiply(layers.get(k + 1).material.diffusion);
      Complex fresnel = own.subtract(next).divide(own.add(next));
      Complex echo = reflected[k + 1].multiply(passage(k + 1)).multiply(passage(k + 1));
      reflected[k] = fresnel.add(echo).divide(fresnel.multiply(echo).add(1));
      transmitted[k] = fresnel.add(1).divide(fresnel.multiply(echo).add(1));
    }
    List<Formula> waves = new ArrayList<>();
    Complex onward = value;
    for (int k = 0; k < count; k++) {
      Complex arriving = onward.multiply(passage(k));
      waves.add(
          wave(onward, across(k).multiply(sign), axis, sign * layers.get(k).depth)
              .plus(
                  wave(
                      arriving.multiply(reflected[k]),
                      across(k).multiply(-sign),
                      axis,
                      sign * bottom(k))));
      onward = k + 1 < count ? arriving.multiply(transmitted[k]) : onward;
    }
    Formula field = byLayer(waves);
    for (int other = 0; other < along.size(); other++) {
      field =
          other == axis
              ? field
              : field.times(wave(Complex.ONE, along.get(other), other, start[other]));
    }
    return field;
  }

  Formula wavenumberSquared() {
    return byLayer(
        layers.stream().map(layer -> constant(layer.material.wavenumberSquared)).toList());
  }

  private static Formula constant(Complex value) {
    return Formula.constant(value.real(), value.imag());
  }

  private static Formula coordinate(int axis) {
    return Formula.of(Variable.coordinate(axis));
  }

  private static Formula wave(Complex amplitude, Complex wavenumber, int axis, double from) {
    return Formula.parse(
        "a*exp(i*k*(z - from))",
        Map.of(
            "a",
            constant(amplitude),
            "k",
            constant(wavenumber),
            "z",
            coordinate(axis),
            "from",
            Formula.constant(from, 0)),
        KeyLocation.NONE);
  }

  private Formula byLayer(List<Formula> values) {
    Formula all = values.get(0);
    for (int k = 1; k < values.size(); k++) {
      all =
          Formula.parse(
              sign > 0 ? "if(z < at, before, after)" : "if(z < at, after, before)",
              Map.of(
                  "z",
                  coordinate(axis),
                  "at",
                  Formula.constant(sign * layers.get(k).depth, 0),
                  "before",
                  all,
                  "after",
                  values.get(k)),
              KeyLocation.NONE);
    }
    return all;
  }
}
