package org.lanspan.update.internal.overlay;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.lanspan.update.internal.overlay.Index.Entry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides which updates a start uses, and counts that start against them until they are proven. */
public final class Boot {
  static final int STARTS_FOR_THE_LAST_UPDATE = 3;
  static final int STARTS_FOR_ALL = 5;

  private static final Logger LOG = LoggerFactory.getLogger(Boot.class);

  /** Says whether the set of an index resolves. */
  public interface Resolver {
    boolean resolves(Index index) throws IOException;
  }

  private final Overlay overlay;
  private final Firmware firmware;
  private final Resolver resolver;

  public Boot(Overlay overlay, Firmware firmware, Resolver resolver) {
    this.overlay = overlay;
    this.firmware = firmware;
    this.resolver = resolver;
  }

  /** Stores and returns the index to boot. It writes nothing for a set that is proven. */
  public Index begin() throws IOException {
    Index stored;
    try {
      stored = overlay.read();
    } catch (IndexFormat.UnusableException e) {
      Index none = noted(Index.EMPTY, "every update: " + e.getMessage());
      overlay.commit(none);
      return none;
    }
    Index index = withoutCrashing(withoutDamaged(underNewFirmware(stored)));
    if (!index.entries().isEmpty() && index.starts() != Index.PROVEN) {
      index = index.withStarts(index.starts() + 1);
    }
    if (index.equals(stored)) {
      overlay.sweep();
    } else {
      overlay.commit(index);
    }
    return index;
  }

  /** Another image wins, except over a bundle of a higher version than its own. */
  private Index underNewFirmware(Index index) throws IOException {
    if (index.entries().isEmpty() || index.firmware() == firmware.fingerprint()) {
      return index;
    }
    Index kept = index.without(entry -> isShipped(entry) && !isNewerThanShipped(entry));
    // Bundles that an update added were for the bundles that it replaced.
    if (kept.entries().stream().noneMatch(this::isShipped) || !resolver.resolves(kept)) {
      kept = kept.without(entry -> true);
    }
    for (Entry entry : index.current().values()) {
      if (!kept.entries().contains(entry)) {
        LOG.info("the update to {} gives way to the new firmware", entry);
      }
    }
    return kept.over(firmware);
  }

  private Index withoutDamaged(Index index) throws IOException {
    List<Integer> damaged =
        index.entries().stream().filter(e -> !overlay.isIntact(e)).map(Entry::update).toList();
    if (damaged.isEmpty()) {
      return index;
    }
    return drop(index, entry -> damaged.contains(entry.update()), "a stored jar is damaged");
  }

  private Index withoutCrashing(Index index) throws IOException {
    String reason = index.starts() + " starts in a row did not last";
    if (index.starts() >= STARTS_FOR_ALL) {
      return drop(index, entry -> true, reason);
    }
    if (index.starts() == STARTS_FOR_THE_LAST_UPDATE) {
      Index rest = drop(index, entry -> entry.update() == index.lastUpdate(), reason);
      return rest.entries().isEmpty() ? rest : rest.withStarts(index.starts());
    }
    return index;
  }

  private Index drop(Index index, Predicate<Entry> gone, String reason) throws IOException {
    String names =
        index.entries().stream()
            .filter(gone)
            .map(Entry::toString)
            .collect(Collectors.joining(", "));
    Index rest = noted(index.without(gone), names + ": " + reason);
    if (rest.entries().isEmpty() || resolver.resolves(rest)) {
      return rest;
    }
    return drop(rest, entry -> true, "it does not resolve without what was dropped");
  }

  private static Index noted(Index index, String note) {
    LOG.error("dropped {}", note);
    return index.noting(note);
  }

  private boolean isShipped(Entry entry) {
    return firmware.bundles().containsKey(entry.name());
  }

  private boolean isNewerThanShipped(Entry entry) {
    BundleJar shipped = firmware.bundles().get(entry.name());
    return shipped != null && entry.version().compareTo(shipped.version()) > 0;
  }
}
