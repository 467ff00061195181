package org.lanspan.update.overlay;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.lanspan.update.overlay.OverlayIndex.Entry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which stored bundle updates a start uses, and drops those that are damaged, outdated or
 * keep crashing. A start counts against them until they are proven.
 */
public record BootSelection(
    OverlayFolder overlay, ShippedBundles firmware, BootSelection.Resolver resolver) {
  static final int STARTS_FOR_THE_LAST_UPDATE = 3;
  static final int STARTS_FOR_ALL = 5;

  /** Says whether the set of an index resolves. */
  public interface Resolver {
    boolean resolves(OverlayIndex index) throws IOException;
  }

  /** Stores and returns the index to boot. It writes nothing for a set that is proven. */
  public OverlayIndex begin() throws IOException {
    OverlayIndex stored;
    try {
      stored = overlay.read();
    } catch (IndexFormat.UnusableException e) {
      OverlayIndex none = noted(OverlayIndex.EMPTY, "every update: " + e.getMessage());
      overlay.commit(none);
      return none;
    }
    OverlayIndex kept = underNewFirmware(stored);
    for (Entry entry : stored.current().values()) {
      if (!kept.entries().contains(entry)) {
        log().info("the update to {} gives way to the new firmware", entry);
      }
    }
    OverlayIndex index = withoutCrashing(withoutDamaged(kept));
    if (!index.entries().isEmpty() && index.starts() != OverlayIndex.PROVEN) {
      index = index.withStarts(index.starts() + 1);
    }
    if (index.equals(stored)) {
      overlay.sweep();
    } else {
      overlay.commit(index);
    }
    return index;
  }

  /** The updates that are whole and outlast the firmware. It neither writes nor logs. */
  public OverlayIndex preview() throws IOException {
    return underNewFirmware(overlay.read()).without(entry -> !overlay.isIntact(entry));
  }

  /** Another image wins, except over a bundle of a higher version than its own. */
  private OverlayIndex underNewFirmware(OverlayIndex index) throws IOException {
    if (index.entries().isEmpty() || index.firmware() == firmware.fingerprint()) {
      return index;
    }
    OverlayIndex kept = index.without(entry -> isShipped(entry) && !isNewerThanShipped(entry));
    // Bundles that an update added were for the bundles that it replaced.
    if (kept.entries().stream().noneMatch(this::isShipped) || !resolver.resolves(kept)) {
      kept = kept.without(entry -> true);
    }
    return kept.withFirmware(firmware);
  }

  private OverlayIndex withoutDamaged(OverlayIndex index) throws IOException {
    List<Integer> damaged =
        index.entries().stream().filter(e -> !overlay.isIntact(e)).map(Entry::update).toList();
    if (damaged.isEmpty()) {
      return index;
    }
    return drop(index, entry -> damaged.contains(entry.update()), "a stored jar is damaged");
  }

  private OverlayIndex withoutCrashing(OverlayIndex index) throws IOException {
    String reason = index.starts() + " starts in a row did not last";
    if (index.starts() >= STARTS_FOR_ALL) {
      return drop(index, entry -> true, reason);
    }
    if (index.starts() == STARTS_FOR_THE_LAST_UPDATE) {
      OverlayIndex rest = drop(index, entry -> entry.update() == index.lastUpdate(), reason);
      return rest.entries().isEmpty() ? rest : rest.withStarts(index.starts());
    }
    return index;
  }

  private OverlayIndex drop(OverlayIndex index, Predicate<Entry> gone, String reason)
      throws IOException {
    List<String> names = index.entries().stream().filter(gone).map(Entry::toString).toList();
    OverlayIndex rest = noted(index.without(gone), String.join(", ", names) + ": " + reason);
    if (rest.entries().isEmpty() || resolver.resolves(rest)) {
      return rest;
    }
    return drop(rest, entry -> true, "it does not resolve without what was dropped");
  }

  private static OverlayIndex noted(OverlayIndex index, String note) {
    log().error("dropped {}", note);
    return index.withNote(note);
  }

  /** Not a constant: every command previews, and should not pay for setting the log up. */
  private static Logger log() {
    return LoggerFactory.getLogger(BootSelection.class);
  }

  private boolean isShipped(Entry entry) {
    return firmware.bundles().containsKey(entry.name());
  }

  private boolean isNewerThanShipped(Entry entry) {
    BundleJar shipped = firmware.bundles().get(entry.name());
    return shipped != null && entry.version().compareTo(shipped.version()) > 0;
  }
}
