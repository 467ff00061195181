package org.lanspan.mdns.internal.querier;

import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier.Occasion;
import org.lanspan.mdns.internal.cache.CacheEntry;
import org.lanspan.mdns.internal.cache.RecordIndex;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Tells a device's unsolicited announcements (RFC 6762 §8.3) from its answers, by the questions of
 * the last moments.
 */
final class AnnouncementDetector {
  static final int MAX_NAMES = 512;

  /** Time for a slow answer. A later one is taken for an announcement, which costs a packet. */
  private static final long ANSWER_MILLIS = 350;

  /**
   * Time for the usual delay. Some devices ignore known answers, and each answers both families.
   */
  private static final long PROMPT_MILLIS = 150;

  private final RecordIndex index;
  private final RecentKeys<Name> asked;
  private final RecentKeys<Name> justAsked;
  private final RecentKeys<Name> askedByHost;

  AnnouncementDetector(Scheduler clock, RecordIndex index) {
    this.index = index;
    this.asked = new RecentKeys<>(clock, ANSWER_MILLIS, MAX_NAMES);
    this.justAsked = new RecentKeys<>(clock, PROMPT_MILLIS, MAX_NAMES);
    this.askedByHost = new RecentKeys<>(clock, ANSWER_MILLIS, MAX_NAMES);
  }

  /** A host or a gateway has asked, listing those known answers. */
  void asked(Name name, Set<CacheEntry> listed, boolean byGateway) {
    boolean first = !asked.contains(name);
    for (CacheEntry entry : index.set(name, Type.ANY)) {
      entry.awaited = !listed.contains(entry) || (entry.awaited && !first);
    }
    asked.add(name);
    justAsked.add(name);
    if (!byGateway) {
      askedByHost.add(name);
    }
  }

  /** Takes a response's answer section, before it is cached. */
  Occasion occasionOf(List<Resource> answers) {
    List<Name> solicited =
        answers.stream()
            .map(Resource::record)
            .filter(this::wasAskedFor)
            .map(Record::getName)
            .toList();
    if (solicited.isEmpty() && !answers.isEmpty()) {
      return Occasion.ANNOUNCEMENT;
    }
    return solicited.stream().anyMatch(askedByHost::contains)
        ? Occasion.ANSWER_TO_HOST
        : Occasion.ANSWER_TO_GATEWAY;
  }

  private boolean wasAskedFor(Record record) {
    if (!asked.contains(record.getName())) {
      return false;
    }
    CacheEntry entry = index.find(record);
    return entry == null || entry.awaited || justAsked.contains(record.getName());
  }
}
