package org.lanspan.api.health;

import java.util.Locale;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.status.StatusItem;

/**
 * Whether the link, listener or bundle of a status item works. A constant's name in lower case is
 * the item's fact {@code state}, and so is public.
 */
public sealed interface ItemState {
  /** Whether a link carries packets. */
  enum Link implements ItemState {
    UP,
    /** Its relay is being tried for the first time. */
    CONNECTING,
    DOWN;

    public static Link of(LinkState state) {
      return state instanceof LinkState.Up ? UP : DOWN;
    }
  }

  /** Whether a listener is bound to its endpoint. */
  enum Listener implements ItemState {
    LISTENING,
    IN_USE,
    WAITING
  }

  /** Where a bundle is in its life cycle. */
  enum Bundle implements ItemState {
    ACTIVE,
    STARTING,
    STOPPING,
    STOPPED,
    UNRESOLVED
  }

  String name();

  default String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  default StatusItem.Builder addTo(StatusItem.Builder item) {
    return item.fact(StatusReport.STATE, word());
  }
}
