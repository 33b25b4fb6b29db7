package hps.internal.input.format;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cache of bounded weight that drops what was used least recently. A hit takes no lock, and
 * threads that miss the same key load it once.
 */
final class LruCache<V> {
  /** The samples of all grid files in this JVM: an eighth of the heap, and at most 1 GiB. */
  static final LruCache<double[]> SAMPLES =
      new LruCache<>(
          Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 8),
          values -> (long) Double.BYTES * values.length + 256);

  private static final class CachedValue<V> {
    volatile @Nullable V value;
    volatile long lastUse;
  }

  private final Map<Object, CachedValue<V>> entries = new ConcurrentHashMap<>();
  private final long capacity;
  private final ToLongFunction<V> weigher;
  private long weight;

  /** Ticks with loads only, so that hits seldom write to memory that threads share. */
  private final AtomicLong clock = new AtomicLong();

  LruCache(long capacity, ToLongFunction<V> weigher) {
    this.capacity = capacity;
    this.weigher = weigher;
  }

  V get(Object key, Supplier<V> loader) {
    CachedValue<V> entry = entries.get(key);
    V value = entry == null ? null : entry.value;
    if (value == null) {
      return load(key, loader);
    }
    long now = clock.get();
    if (entry.lastUse != now) {
      entry.lastUse = now;
    }
    return value;
  }

  private V load(Object key, Supplier<V> loader) {
    CachedValue<V> entry = entries.computeIfAbsent(key, unused -> new CachedValue<>());
    synchronized (entry) {
      V value = entry.value;
      if (value == null) {
        try {
          value = loader.get();
          admit(key, entry, value);
        } finally {
          if (entry.value == null) {
            entries.remove(key, entry);
          }
        }
      }
      return value;
    }
  }

  private synchronized void admit(Object key, CachedValue<V> entry, V value) {
    // A hit after this load counts as later than it.
    entry.lastUse = clock.addAndGet(2) - 1;
    entry.value = value;
    if (!entry.equals(entries.get(key))) {
      return; // Withdrawn when another thread failed to load it.
    }
    weight += weigher.applyAsLong(value);
    while (weight > capacity) {
      Optional<Map.Entry<Object, CachedValue<V>>> oldest =
          entries.entrySet().stream()
              .filter(other -> other.getValue().value != null && !other.getValue().equals(entry))
              .min(Comparator.comparingLong(other -> other.getValue().lastUse));
      if (oldest.isEmpty()) {
        return;
      }
      weight -= weigher.applyAsLong(entries.remove(oldest.get().getKey()).value);
    }
  }
}
