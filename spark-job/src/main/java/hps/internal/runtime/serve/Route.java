package hps.internal.runtime.serve;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The operations of {@code openapi.yaml}. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are immutable.
enum Route {
  HEALTH("GET", "/v1/health"),
  METRICS("GET", "/v1/metrics"),
  OPENAPI("GET", "/v1/openapi.yaml"),
  LIST("GET", "/v1/solvers"),
  BUILD("PUT", "/v1/solvers/{name}", "store", "wait"),
  STATUS("GET", "/v1/solvers/{name}", "wait"),
  DROP("DELETE", "/v1/solvers/{name}", "delete_store"),
  SOLVE("POST", "/v1/solvers/{name}/solve", "batch"),
  SEISMOGRAMS("POST", "/v1/seismograms"),
  EIGEN("POST", "/v1/eigen"),
  UNKNOWNS("POST", "/v1/inversion/unknowns"),
  DATA("POST", "/v1/inversion/data"),
  MISFIT("POST", "/v1/inversion/misfit"),
  JACOBIAN("POST", "/v1/inversion/jacobian"),
  ADJOINT("POST", "/v1/inversion/adjoint");

  final String method;
  final String path;
  final List<String> parameters;
  private final Pattern pattern;

  Route(String method, String path, String... parameters) {
    this.method = method;
    this.path = path;
    this.parameters = List.of(parameters);
    pattern = Pattern.compile(path.replace(".", "\\.").replace("{name}", "([^/]+)"));
  }

  /** Those at a path, whatever their method. */
  static List<Route> at(String path) {
    return Stream.of(values()).filter(route -> route.pattern.matcher(path).matches()).toList();
  }

  /** What stands for {@code {name}} in a path of this route. */
  String nameIn(String requested) {
    Matcher matcher = pattern.matcher(requested);
    return matcher.matches() ? matcher.group(1) : "";
  }

  String operation() {
    return name().toLowerCase(Locale.ROOT);
  }
}
