package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Question;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * A client that browses a type and keeps each instance resolved. It backs off, lists known answers
 * and refreshes its cache as RFC 6762 §5.2 has it, and shares no code with the querier.
 */
final class OpenBrowser {
  private static final long HOUR = 3_600_000;

  private static final class Cached {
    Record record;
    long heardAt;
    int misses;
    int missedBy;
    long missedAt;
    final List<Cancellable> timers = new ArrayList<>();
  }

  final FactHistory history = new FactHistory();
  private final VirtualClock clock;
  private final VirtualSubnet link;
  private final int number;
  private final Question browse;
  private final Map<Record, Cached> cache = new LinkedHashMap<>();
  private final Map<Question, Cancellable> asking = new HashMap<>();
  private final Set<Question> due = new LinkedHashSet<>();

  OpenBrowser(VirtualClock clock, VirtualSubnet link, int number, String type) {
    this.clock = clock;
    this.link = link;
    this.number = number;
    this.browse = new Question(Names.parse(type + ".local"), Type.PTR);
    link.listen(this::hear);
    backOff(browse, 1000);
  }

  boolean knows(ServiceFact fact) {
    return history.current().contains(fact);
  }

  private void hear(VirtualSubnet.Heard heard) {
    if (!heard.packet().isResponse()) {
      if (heard.host() != number && heard.port() == MulticastLink.PORT) {
        observeFailures(heard);
      }
      return;
    }
    for (MdnsPacket.Resource resource : heard.resources()) {
      Record record = resource.record();
      if (resource.cacheFlush()) {
        set(new Question(record.getName(), record.getType())).stream()
            .filter(old -> !old.record.equals(record) && clock.now() - old.heardAt > 1000)
            .forEach(this::endInASecond);
      }
      if (record.getTTL() == 0) {
        Optional.ofNullable(cache.get(record)).ifPresent(this::endInASecond);
      } else if (record.getType() != Type.PTR || record.getName().equals(browse.name())) {
        store(record);
      }
    }
    review();
  }

  /** As avahi does, it drops what five queries with no known answers have not brought (§10.5). */
  private void observeFailures(VirtualSubnet.Heard heard) {
    MdnsPacket query = heard.packet();
    query.answers().stream()
        .flatMap(known -> Stream.ofNullable(cache.get(known.record())))
        .filter(cached -> cached.missedBy == heard.host())
        .forEach(cached -> cached.misses = 0);
    for (MdnsPacket.Asked asked :
        query.answers().isEmpty() ? query.questions() : List.<MdnsPacket.Asked>of()) {
      for (Cached cached : set(new Question(asked.name(), asked.type()))) {
        if (cached.misses == 0 || clock.now() - cached.missedAt >= 1000) {
          cached.missedBy = cached.misses == 0 ? heard.host() : cached.missedBy;
          cached.missedAt = clock.now();
          if (++cached.misses == 5) {
            endInASecond(cached);
          }
        }
      }
    }
  }

  private void store(Record record) {
    Cached cached = cache.computeIfAbsent(record, key -> new Cached());
    cached.record = record;
    cached.heardAt = clock.now();
    cached.misses = 0;
    long lifetime = record.getTTL() * 1000;
    expire(cached, lifetime);
    Question question = new Question(record.getName(), record.getType());
    for (int percent = 81; percent < 100; percent += 5) {
      Runnable refresh =
          () -> {
            if (needed().contains(question)) {
              ask(question);
            }
          };
      cached.timers.add(clock.after(lifetime * percent / 100, refresh));
    }
  }

  private void endInASecond(Cached cached) {
    expire(cached, Math.min(1000, remaining(cached)));
  }

  private void expire(Cached cached, long millis) {
    cached.timers.forEach(Cancellable::cancel);
    cached.timers.clear();
    Runnable expiry =
        () -> {
          cache.remove(cached.record);
          review();
        };
    cached.timers.add(clock.after(millis, expiry));
  }

  private void review() {
    history.set(clock.now(), ServiceFact.in(cache.keySet()));
    Set<Question> open = needed();
    open.removeIf(question -> !question.equals(browse) && !set(question).isEmpty());
    for (Question question : List.copyOf(asking.keySet())) {
      if (!open.contains(question)) {
        asking.remove(question).cancel();
      }
    }
    open.stream().filter(it -> !asking.containsKey(it)).forEach(it -> backOff(it, 1000));
  }

  private Set<Question> needed() {
    Set<Question> needed = new LinkedHashSet<>(List.of(browse));
    for (Cached pointer : set(browse)) {
      Name instance = ((PTRRecord) pointer.record).getTarget();
      Question location = new Question(instance, Type.SRV);
      needed.addAll(List.of(location, new Question(instance, Type.TXT)));
      set(location)
          .forEach(it -> needed.add(new Question(((SRVRecord) it.record).getTarget(), Type.A)));
    }
    return needed;
  }

  private void backOff(Question question, long interval) {
    ask(question);
    asking.put(
        question, clock.after(interval, () -> backOff(question, Math.min(2 * interval, HOUR))));
  }

  private void ask(Question question) {
    if (due.isEmpty()) {
      clock.after(0, this::send);
    }
    due.add(question);
  }

  private void send() {
    PacketBuilder packet = PacketBuilder.query(9000);
    due.forEach(question -> packet.question(question.name(), question.type()));
    for (Cached known : due.contains(browse) ? set(browse) : List.<Cached>of()) {
      if (remaining(known) > known.record.getTTL() * 500) {
        packet.add(Section.ANSWER, known.record, remaining(known) / 1000, false);
      }
    }
    due.clear();
    link.send(number, packet.toBytes());
  }

  private long remaining(Cached cached) {
    return cached.heardAt + cached.record.getTTL() * 1000 - clock.now();
  }

  private List<Cached> set(Question question) {
    return cache.values().stream()
        .filter(it -> it.record.getType() == question.type())
        .filter(it -> it.record.getName().equals(question.name()))
        .toList();
  }
}
