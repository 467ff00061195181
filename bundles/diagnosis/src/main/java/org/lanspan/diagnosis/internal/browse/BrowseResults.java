package org.lanspan.diagnosis.internal.browse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.xbill.DNS.Name;

/**
 * The rows that {@code lanspan browse} prints, cut to a size limit, with a warning for each link
 * whose list may be incomplete.
 */
record BrowseResults(List<BrowseRow> services, List<String> warnings) {
  /** Counted as text, since a device may choose data that swells fourfold when escaped. */
  static final int MAX_CHARACTERS = 800_000;

  static final int MAX_CHARACTERS_WHEN_SHORT = 200_000;

  /** The least crowded link goes first, and leaves to the others what it does not need. */
  static BrowseResults of(List<LinkBrowse.Result> results, boolean withTxt, int characters) {
    List<LinkBrowse.Result> ordered = new ArrayList<>(results);
    ordered.sort(Comparator.comparingInt(LinkBrowse.Result::cachedRecords));
    BrowseResults found = new BrowseResults(new ArrayList<>(), new ArrayList<>());
    int room = characters;
    for (int i = 0; i < ordered.size(); i++) {
      room -= found.add(ordered.get(i), withTxt, room / (ordered.size() - i));
    }
    found.warnings.sort(null);
    return found;
  }

  /** Gives the characters that it took. */
  private int add(LinkBrowse.Result result, boolean withTxt, int room) {
    CachedServices cache = result.cache();
    List<Name> instances = cache.instances().toList();
    boolean cut = instances.size() == CachedServices.MAX_SERVICES;
    int taken = 0;
    for (Name instance : instances) {
      BrowseRow row = BrowseRow.of(cache.link.linkName(), cache.service(instance, withTxt));
      int characters = row.characters();
      if (taken + characters > room) {
        cut = true;
        break;
      }
      taken += characters;
      services.add(row);
    }
    (cut ? Optional.of(cache.warning(LinkBrowse.TOO_MANY)) : result.warning())
        .ifPresent(warnings::add);
    return taken;
  }
}
