package org.lanspan.common.service;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;

/**
 * Holds the OSGi service in use among those that do one job. A successor may come before its
 * predecessor has left, so the oldest is used. For the event loop only.
 */
public final class CurrentService<T> {
  /** How long a service that has left is waited for, before its users count it as gone. */
  public static final long SUCCESSOR_MILLIS = 2000;

  /** The same for the SRP registrar, whose successor first reads its registrations from flash. */
  public static final long REGISTRAR_SUCCESSOR_MILLIS = 10_000;

  private final List<T> services = new ArrayList<>(1);
  private final Consumer<@Nullable T> changed;
  private Cancellable subscription = Cancellable.DONE;
  private boolean closed;

  /** Tells {@code changed} of each new service in use, and of null when the last has left. */
  public CurrentService(Consumer<@Nullable T> changed) {
    this.changed = changed;
  }

  private CurrentService(Function<T, Cancellable> subscribe) {
    this.changed =
        service -> subscription = service == null ? Cancellable.DONE : subscribe.apply(service);
  }

  /** One that subscribes to the service in use, and cancels that when the service leaves. */
  public static <T> CurrentService<T> subscribing(Function<T, Cancellable> subscribe) {
    return new CurrentService<>(subscribe);
  }

  public @Nullable T get() {
    return services.isEmpty() ? null : services.get(0);
  }

  public void add(T service) {
    services.add(service);
    if (services.size() == 1) {
      switchOver();
    }
  }

  public void remove(T service) {
    boolean inUse = service.equals(get());
    services.remove(service);
    if (inUse) {
      switchOver();
    }
  }

  /** Tells nothing more: Declarative Services unbinds after it has deactivated a component. */
  public void close() {
    closed = true;
    subscription.cancel();
  }

  private void switchOver() {
    if (!closed) {
      subscription.cancel();
      changed.accept(get());
    }
  }
}
