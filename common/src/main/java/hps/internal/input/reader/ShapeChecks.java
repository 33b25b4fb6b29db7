package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Shape;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.Vec;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/** Refuses a shape in use that misses the domain, which is surely a slip of units or signs. */
final class ShapeChecks {
  private ShapeChecks() {}

  static void requireInDomain(
      Operator operator, Formula load, DocumentKey section, NameScope scope, DomainSamples survey) {
    if (section.keys().isEmpty()) {
      return;
    }
    Set<Shape> used = new HashSet<>(load.shapes());
    operator.equation().coefficients().forEach(own -> used.addAll(own.shapes()));
    for (String name : section.keys()) {
      Shape shape = scope.shapeNamed(name);
      if (used.contains(shape)
          && !operator.domain().shapes().contains(shape)
          && !meets(shape, survey)) {
        throw section
            .get(name)
            .refuse("this shape lies outside the domain; move it inside, or leave it out");
      }
    }
  }

  /** Whether a shape has a point in a domain; for one that is mapped, in the box around it. */
  static boolean meets(Shape shape, DomainSamples survey) {
    SamplePoints probes = survey.probes();
    if (IntStream.range(0, probes.size()).anyMatch(k -> shape.contains(probes.x(k), probes.y(k)))) {
      return true;
    }
    Domain domain = survey.domain();
    Envelope box = survey.extent().envelope();
    double step = 1e-9 * box.getDiameter();
    for (Curve curve : shape.outline()) {
      for (Span span : curve.spans()) {
        for (int k = 0; k < 256 && span.box().intersects(box); k++) {
          CurvePoint at = curve.at(span.from() + span.length() * (k + 0.5) / 256);
          for (double side : new double[] {-step, step}) {
            Vec near = at.position().plus(side, at.tangent().turned());
            if ((domain.map() == null
                    ? domain.contains(near.x(), near.y())
                    : box.contains(near.x(), near.y()))
                && shape.contains(near.x(), near.y())) {
              return true;
            }
          }
        }
      }
    }
    return false;
  }
}
