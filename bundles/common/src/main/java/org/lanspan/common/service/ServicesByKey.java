package org.lanspan.common.service;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds a {@link CurrentService} for each key, such as a link's name. */
public final class ServicesByKey<K, T> {
  private final Map<K, CurrentService<T>> byKey = new LinkedHashMap<>();
  private final Function<T, K> keyOf;
  private final BiConsumer<K, @Nullable T> changed;

  public ServicesByKey(Function<T, K> keyOf, BiConsumer<K, @Nullable T> changed) {
    this.keyOf = keyOf;
    this.changed = changed;
  }

  public @Nullable T get(K key) {
    CurrentService<T> current = byKey.get(key);
    return current == null ? null : current.get();
  }

  /** The service in use for each key. */
  public List<T> all() {
    return byKey.values().stream().map(CurrentService::get).filter(Objects::nonNull).toList();
  }

  public boolean isEmpty() {
    return byKey.isEmpty();
  }

  public void add(T service) {
    byKey.computeIfAbsent(keyOf.apply(service), this::holderFor).add(service);
  }

  public void remove(T service) {
    CurrentService<T> current = byKey.get(keyOf.apply(service));
    if (current != null) {
      current.remove(service);
    }
  }

  /** See {@link CurrentService#close}. */
  public void close() {
    byKey.clear();
  }

  private CurrentService<T> holderFor(K key) {
    return new CurrentService<>(
        (@Nullable T next) -> {
          if (next == null) {
            byKey.remove(key);
          }
          changed.accept(key, next);
        });
  }
}
