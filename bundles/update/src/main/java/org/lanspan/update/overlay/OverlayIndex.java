package org.lanspan.update.overlay;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.osgi.framework.Version;

/**
 * The list of stored bundle updates, and how often they have failed to boot.
 *
 * @param firmware the fingerprint of the image that it lies over
 * @param starts how often this set was booted and did not last, or {@link #PROVEN}
 * @param entries oldest first; the last of a name is in use, and the one before is for a rollback
 * @param dropped what the launcher took out because it was faulty, for the operator
 */
public record OverlayIndex(long firmware, int starts, List<Entry> entries, List<String> dropped) {
  public static final int PROVEN = -1;
  public static final OverlayIndex EMPTY = new OverlayIndex(0, 0, List.of(), List.of());

  private static final int KEPT_PER_BUNDLE = 2;
  private static final int KEPT_NOTES = 4;

  /**
   * One stored jar.
   *
   * @param update shared by the jars that were installed together, and higher for later ones
   */
  public record Entry(int update, String name, Version version, long checksum) {
    String fileName() {
      return update + "-" + name + ".jar";
    }

    @Override
    public String toString() {
      return name + " " + version;
    }
  }

  public OverlayIndex {
    entries = List.copyOf(entries);
    dropped = List.copyOf(dropped);
  }

  /** The entries in use, by name. */
  public Map<String, Entry> current() {
    Map<String, Entry> current = new LinkedHashMap<>();
    entries.forEach(entry -> current.put(entry.name(), entry));
    return current;
  }

  /** The bundle's entries, oldest first. */
  public List<Entry> history(String name) {
    return entries.stream().filter(entry -> entry.name().equals(name)).toList();
  }

  public int lastUpdate() {
    return entries.stream().mapToInt(Entry::update).max().orElse(0);
  }

  /** With one more update, which has yet to prove that it boots. */
  public OverlayIndex with(Collection<BundleJar> jars, ShippedBundles over) {
    List<Entry> next = new ArrayList<>(entries);
    for (BundleJar jar : jars) {
      List<Entry> history = history(jar.name());
      if (history.size() >= KEPT_PER_BUNDLE) {
        next.remove(history.get(0));
      }
      next.add(new Entry(lastUpdate() + 1, jar.name(), jar.version(), jar.checksum()));
    }
    return new OverlayIndex(over.fingerprint(), 0, next, dropped);
  }

  /** What remains is another set, and so has yet to prove that it boots. */
  public OverlayIndex without(Predicate<Entry> gone) {
    return new OverlayIndex(firmware, 0, entries.stream().filter(gone.negate()).toList(), dropped);
  }

  public OverlayIndex withStarts(int count) {
    return new OverlayIndex(firmware, count, entries, dropped);
  }

  public OverlayIndex withoutNotes() {
    return new OverlayIndex(firmware, starts, entries, List.of());
  }

  OverlayIndex withFirmware(ShippedBundles image) {
    return new OverlayIndex(image.fingerprint(), starts, entries, dropped);
  }

  OverlayIndex withNote(String note) {
    List<String> notes = new ArrayList<>(dropped);
    notes.add(printable(note));
    return new OverlayIndex(
        firmware,
        starts,
        entries,
        notes.subList(Math.max(0, notes.size() - KEPT_NOTES), notes.size()));
  }

  static String printable(String note) {
    return note.replaceAll("[^ -~]", "?");
  }
}
