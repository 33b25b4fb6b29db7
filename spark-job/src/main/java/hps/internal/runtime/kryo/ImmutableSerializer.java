package hps.internal.runtime.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Ships a collection that Kryo cannot fill, such as {@code List.of}, as a copy that it can. */
final class ImmutableSerializer<C> extends Serializer<C> {
  private final UnaryOperator<C> thaw;
  private final UnaryOperator<C> freeze;

  private ImmutableSerializer(UnaryOperator<C> thaw, UnaryOperator<C> freeze) {
    this.thaw = thaw;
    this.freeze = freeze;
  }

  static void registerAll(Kryo kryo) {
    // Unlike List.copyOf, a stream's list may hold nulls.
    new ImmutableSerializer<List<?>>(ArrayList::new, list -> list.stream().toList())
        .registerFor(
            kryo,
            List.of(),
            List.of(0),
            List.of(0, 1, 2).subList(0, 1),
            new ArrayList<>().subList(0, 0),
            Collections.nCopies(2, 0),
            Collections.unmodifiableList(new ArrayList<>()));
    new ImmutableSerializer<Set<?>>(HashSet::new, Set::copyOf)
        .registerFor(kryo, Set.of(), Set.of(0));
    new ImmutableSerializer<Map<?, ?>>(HashMap::new, Map::copyOf)
        .registerFor(kryo, Map.of(), Map.of(0, 0));
    new ImmutableSerializer<Map<?, ?>>(LinkedHashMap::new, Collections::unmodifiableMap)
        .registerFor(kryo, Collections.unmodifiableMap(new HashMap<>()));
  }

  /** The classes are private to the JDK, so examples name them. */
  private void registerFor(Kryo kryo, Object... examples) {
    for (Object example : examples) {
      kryo.register(example.getClass(), this);
    }
  }

  @Override
  public void write(Kryo kryo, Output output, C collection) {
    kryo.writeClassAndObject(output, thaw.apply(collection));
  }

  @Override
  @SuppressWarnings("unchecked") // What was written is a C.
  public C read(Kryo kryo, Input input, Class<C> type) {
    return freeze.apply((C) kryo.readClassAndObject(input));
  }
}
