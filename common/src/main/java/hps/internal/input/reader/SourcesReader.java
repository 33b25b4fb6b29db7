package hps.internal.input.reader;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.model.Firing;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/** The {@code sources} section. */
final class SourcesReader {
  private static final List<String> OF_POINTS = List.of("file", "from", "to", "count");

  private SourcesReader() {}

  static PointList points(DocumentKey section, PointsReader points, DomainSamples survey) {
    DocumentKey entry = section;
    if (section.isMapping()) {
      section
          .allow("points", "file", "from", "to", "count", "amplitudes", "together", "dipole")
          .exclude("points", "file", "from", "to", "count");
      if (OF_POINTS.stream().noneMatch(section::has) && !section.keys().isEmpty()) {
        entry = section.get("points").require("give the sources' positions");
      } else if (section.value() instanceof YamlNode.Mapping mapping) {
        Map<String, YamlNode> own = new LinkedHashMap<>(mapping.entries());
        own.keySet().retainAll(OF_POINTS);
        entry =
            new DocumentKey(
                new YamlNode.Mapping(mapping.line(), own), section.file(), section.origin());
      }
    }
    PointList sources = points.read(entry);
    if (entry.isPresent() && sources.size() == 0) {
      throw entry.refuse("there are no points; give some, or leave out sources");
    }
    survey.requireInside(sources, entry);
    return sources;
  }

  static Firing firing(DocumentKey section, PointList sources, NameScope scope) {
    Vec dipole = null;
    if (section.has("dipole")) {
      double[] moment = scope.pair(section.get("dipole"), "a moment [dx, dy]");
      dipole = new Vec(moment[0], moment[1]);
      if (dipole.length() == 0) {
        throw section
            .get("dipole")
            .refuse("a moment of zero gives no field; give another, or leave out dipole");
      }
    }
    return new Firing(
        section.has("amplitudes")
            ? amplitudes(section.get("amplitudes"), sources, scope)
            : List.of(),
        dipole,
        section.get("together").flag(false));
  }

  private static List<Complex> amplitudes(DocumentKey entry, PointList sources, NameScope scope) {
    if (!entry.isList()) {
      SampleValues values = scope.ofPosition(entry).at(SamplePoints.of(sources));
      return IntStream.range(0, sources.size())
          .mapToObj(
              k -> Complex.ofCartesian(values.re()[k], values.im() == null ? 0 : values.im()[k]))
          .toList();
    }
    if (entry.items().size() != sources.size()) {
      throw entry.refuse(
          "%s amplitudes for %s sources; give one for each, or a formula of x and y"
              .formatted(entry.items().size(), sources.size()));
    }
    return entry.items().stream().map(scope::complex).toList();
  }
}
