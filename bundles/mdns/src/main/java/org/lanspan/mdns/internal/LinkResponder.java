package org.lanspan.mdns.internal;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.net.Family;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Resource;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Knows which records we speak for, and decides what to say of them (RFC 6762 §6 to §10). */
final class LinkResponder implements Responder {
  private static final int ANNOUNCEMENTS = 2;
  private static final long ANNOUNCEMENT_GAP_MILLIS = 1000;

  /** A record, and how far it is in being announced. */
  private static final class Published extends Agenda.Item {
    final Record record;
    int holders;
    int announcements;

    Published(Record record) {
      this.record = record;
    }
  }

  private final Map<Name, Map<Record, Published>> byName = new HashMap<>();
  private final String linkName;
  private final Scheduler clock;
  private final LinkPort port;
  private final Agenda<Published> agenda;
  private final ResponseQueue ipv4;
  private final ResponseQueue ipv6;
  private final LegacyAnswers legacy;

  LinkResponder(String linkName, Scheduler clock, RandomGenerator random, LinkPort port) {
    this.linkName = linkName;
    this.clock = clock;
    this.port = port;
    this.agenda = new Agenda<>(clock, this::announce, () -> {});
    this.ipv4 = new ResponseQueue(Family.IPV4, clock, random, port);
    this.ipv6 = new ResponseQueue(Family.IPV6, clock, random, port);
    this.legacy = new LegacyAnswers(clock, port);
  }

  @Override
  public String linkName() {
    return linkName;
  }

  @Override
  public Cancellable publishShared(List<Record> records) {
    Set<Published> held = new LinkedHashSet<>();
    for (Record record : records) {
      Published published =
          byName
              .computeIfAbsent(record.getName(), name -> new LinkedHashMap<>())
              .computeIfAbsent(record, Published::new);
      if (held.add(published) && published.holders++ == 0) {
        port.hold();
        startAnnouncing(published);
      }
    }
    return () -> {
      held.forEach(this::release);
      held.clear();
    };
  }

  boolean publishes(Record record) {
    return find(record) != null;
  }

  void heardQuery(InetSocketAddress source, MdnsPacket query) {
    if (byName.isEmpty()) {
      return;
    }
    Set<Record> answers = new LinkedHashSet<>();
    for (MdnsPacket.Asked asked : query.questions()) {
      for (Record record : byName.getOrDefault(asked.name(), Map.of()).keySet()) {
        if (asked.type() == record.getType() || asked.type() == Type.ANY) {
          answers.add(record);
        }
      }
    }
    ResponseQueue queue = queue(Family.of(source.getAddress()));
    for (Resource known : query.answers()) {
      Published ours = find(known.record());
      if (ours != null && known.record().getTTL() * 2 >= ours.record.getTTL()) {
        answers.remove(ours.record);
        queue.knownTo(source.getAddress(), ours.record);
      }
    }
    if (source.getPort() != MulticastLink.PORT) {
      if (!answers.isEmpty()) {
        legacy.send(source, query, List.copyOf(answers));
      }
    } else if (query.questions().isEmpty() && query.isTruncated()) {
      queue.postpone(source.getAddress());
    } else {
      queue.answer(List.copyOf(answers), source.getAddress(), query.isTruncated());
    }
  }

  /** Another host has sent a record that we publish too. */
  void heardOwn(Record record, Family family) {
    Published ours = find(record);
    if (ours == null) {
      return;
    }
    long ttl = ours.record.getTTL();
    if (record.getTTL() >= ttl) {
      queue(family).answeredByOther(ours.record);
    } else if (record.getTTL() * 2 < ttl) {
      queue(family).announce(ours.record, ttl); // Caches would drop it too soon (§6.6).
    }
  }

  /** The link is another than it was (§8). */
  void restart() {
    ipv4.clear();
    ipv6.clear();
    all().forEach(this::startAnnouncing);
  }

  void linkReplaced() {
    ipv4.sendDue();
    ipv6.sendDue();
  }

  void close() {
    all().forEach(this::withdraw);
    ipv4.flush();
    ipv6.flush();
  }

  void describe(StatusItem.Builder item) {
    legacy.describe(item);
    item.gauge("published_records", byName.values().stream().mapToInt(Map::size).sum());
  }

  private List<Published> all() {
    return byName.values().stream().flatMap(ofName -> ofName.values().stream()).toList();
  }

  private @Nullable Published find(Record record) {
    Map<Record, Published> ofName = byName.get(record.getName());
    return ofName == null ? null : ofName.get(record);
  }

  private void startAnnouncing(Published published) {
    published.announcements = 0;
    agenda.plan(published, clock.now());
  }

  private void announce(Published published) {
    multicast(published.record, published.record.getTTL());
    if (++published.announcements < ANNOUNCEMENTS) {
      agenda.plan(published, clock.now() + ANNOUNCEMENT_GAP_MILLIS);
    }
  }

  private void release(Published published) {
    if (--published.holders == 0) {
      withdraw(published);
    }
  }

  private void withdraw(Published published) {
    Record record = published.record;
    published.holders = 0;
    byName.computeIfPresent(
        record.getName(), (name, map) -> map.remove(record) != null && map.isEmpty() ? null : map);
    agenda.drop(published);
    port.release();
    multicast(record, 0);
  }

  private void multicast(Record record, long ttl) {
    for (Family family : Family.values()) {
      if (port.families().contains(family)) {
        queue(family).announce(record, ttl);
      }
    }
  }

  private ResponseQueue queue(Family family) {
    return family == Family.IPV4 ? ipv4 : ipv6;
  }
}
