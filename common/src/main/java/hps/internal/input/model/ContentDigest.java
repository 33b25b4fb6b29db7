package hps.internal.input.model;

import hps.internal.input.formula.Digests;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Shape;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Digests parts of a study, down to the samples of its grids. It takes any record apart, so that a
 * new key cannot be forgotten. For one thread.
 */
public final class ContentDigest {
  private final IdentityHashMap<Object, String> known = new IdentityHashMap<>();
  private boolean opaque;

  /** Null if they hold a lambda or anything else whose content cannot be seen. */
  public @Nullable String of(@Nullable Object... parts) {
    String digest = ofAll(Arrays.stream(parts));
    return opaque ? null : digest;
  }

  private String ofAll(Stream<?> parts) {
    return Digests.of(parts.map(this::text).collect(Collectors.joining("\0")));
  }

  private String text(@Nullable Object part) {
    if (part == null
        || part instanceof Number
        || part instanceof Boolean
        || part instanceof String
        || part instanceof Enum
        || part instanceof Complex) {
      return String.valueOf(part);
    } else if (part instanceof KeyLocation || part instanceof KeyLocations) {
      return "";
    } else if (part instanceof Formula formula) {
      opaque |= formula.callsJava();
      return opaque ? "" : known.computeIfAbsent(part, unseen -> formula.canonical());
    } else if (part instanceof PointList points) {
      return known.computeIfAbsent(part, unseen -> Digests.of("points", points.x(), points.y()));
    } else if (part instanceof Shape shape) {
      return shape.digest();
    } else if (part instanceof ElementMesh mesh) {
      return mesh.digest();
    } else if (part instanceof List<?> list) {
      return ofAll(list.stream());
    } else if (part instanceof Set<?> set) {
      return ofAll(set.stream().map(this::text).sorted());
    } else if (part instanceof Map<?, ?> map) {
      return ofAll(
          map.entrySet().stream()
              .map(own -> ofAll(Stream.of(own.getKey(), own.getValue())))
              .sorted());
    } else if (part instanceof Record) {
      return ofAll(
          Arrays.stream(part.getClass().getRecordComponents()).map(own -> component(own, part)));
    }
    opaque = true;
    return "";
  }

  private static @Nullable Object component(RecordComponent component, Object record) {
    try {
      var accessor = component.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot read " + component, e);
    }
  }
}
