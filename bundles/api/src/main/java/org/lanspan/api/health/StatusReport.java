package org.lanspan.api.health;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;

/**
 * Status items, with the typed state of their links, zones, listeners and bundles. A released
 * {@link StatusSource} can give only text, so the types are restored here, and nowhere else.
 */
public record StatusReport(List<StatusItem> items) {
  static final String STATE = "state";

  /** An item and its state, which is empty if it tells none that is known. */
  public record Entry<S>(StatusItem item, Optional<S> state) {
    public String name() {
      return item.name();
    }

    public List<String> problems() {
      return item.problems();
    }

    public boolean is(S wanted) {
      return state.filter(wanted::equals).isPresent();
    }
  }

  /** Asks the sources, on the loop. One that throws becomes a problem of its bundle. */
  public static StatusReport collect(List<StatusSource> sources) {
    List<StatusItem> items = new ArrayList<>();
    for (StatusSource source : sources) {
      try {
        items.addAll(source.status());
      } catch (RuntimeException e) {
        String bundle = source.getClass().getPackageName().replaceFirst("\\.internal\\b.*", "");
        items.add(StatusItem.of("bundle", bundle).problem("cannot tell its status: " + e).build());
      }
    }
    return new StatusReport(items);
  }

  public Stream<StatusItem> ofKind(String kind) {
    return items.stream().filter(item -> item.kind().equals(kind));
  }

  public Stream<Entry<ItemState.Link>> links() {
    return entries("link", ItemState.Link.values());
  }

  /** Each is named after its link, and has no state until it is served. */
  public Stream<Entry<ServedZone>> zones() {
    return ofKind("zone").map(item -> new Entry<>(item, ServedZone.in(item)));
  }

  /** Each is named after its endpoint. */
  public Stream<Entry<ItemState.Listener>> listeners() {
    return entries("listener", ItemState.Listener.values());
  }

  public Stream<Entry<ItemState.Bundle>> bundles() {
    return entries("bundle", ItemState.Bundle.values());
  }

  private <S extends ItemState> Stream<Entry<S>> entries(String kind, S[] states) {
    return ofKind(kind).map(item -> new Entry<>(item, stateOf(item, states)));
  }

  private static <S extends ItemState> Optional<S> stateOf(StatusItem item, S[] states) {
    return Stream.of(states).filter(it -> it.word().equals(item.facts().get(STATE))).findAny();
  }
}
