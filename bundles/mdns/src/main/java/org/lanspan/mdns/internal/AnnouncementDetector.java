package org.lanspan.mdns.internal;

import java.util.List;
import java.util.function.Predicate;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Tells announcements (RFC 6762 §8.3) from answers, by the questions of the last moments. */
final class AnnouncementDetector {
  static final int MAX_NAMES = 512;

  /** Time for the longest delay of an answer (§6), and for a relay. */
  private static final long ANSWER_MILLIS = 1500;

  /** A device answers in each family that it was asked in. */
  private static final long OTHER_FAMILY_MILLIS = 250;

  private final Scheduler clock;
  private final RecordIndex index;
  private final RecentKeys<Name> asked;

  AnnouncementDetector(Scheduler clock, RecordIndex index) {
    this.clock = clock;
    this.index = index;
    this.asked = new RecentKeys<>(clock, ANSWER_MILLIS, MAX_NAMES);
  }

  /** Any host has asked, listing those known answers. */
  void asked(Name name, Predicate<Entry> listed) {
    asked.add(name);
    index.set(name, Type.ANY).forEach(entry -> entry.awaited = !listed.test(entry));
  }

  /** Takes a response's answer section, before it is cached. */
  boolean isAnnouncement(List<Resource> answers) {
    return !answers.isEmpty() && answers.stream().noneMatch(it -> wasAskedFor(it.record()));
  }

  private boolean wasAskedFor(Record record) {
    if (!asked.contains(record.getName())) {
      return false;
    }
    Entry entry = index.find(record);
    return entry == null || entry.awaited || clock.now() - entry.heardAt < OTHER_FAMILY_MILLIS;
  }
}
