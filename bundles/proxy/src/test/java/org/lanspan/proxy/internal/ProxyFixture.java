package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.common.service.ResumableWatcher;
import org.lanspan.mdns.internal.MdnsEngine;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** The zones {@code svc.test} and {@code host.test} over the real querier, on a virtual link. */
class ProxyFixture implements ZoneHost {
  static final Client NEAR = new Client(Addresses.parse("192.168.1.50"), true);
  static final Client FAR = new Client(Addresses.parse("203.0.113.9"), false);

  final VirtualClock clock = new VirtualClock();
  final VirtualLink link = new VirtualLink("iot", clock);
  ProxyZone zone =
      new ProxyZone("iot", clock, clock::isMemoryShort, settings(200, true, false, false));
  final List<Name> browseDomains = new ArrayList<>();
  Predicate<Client> admitted = client -> true;
  MdnsEngine engine;
  Runnable browseDomainsChanged;
  long budgetWaitMillis;

  /** A query and, once it has come, its answer. */
  final class Pending {
    final long askedAt = clock.now();
    Cancellable handle;
    Answer answer;
    long tookMillis;

    Answer await() {
      while (answer == null && clock.now() - askedAt < 10_000) {
        clock.advance(1);
      }
      assertThat(answer).as("the answer within 10 s").isNotNull();
      return answer;
    }

    Answer.Found found() {
      assertThat(await()).isInstanceOf(Answer.Found.class);
      return (Answer.Found) answer;
    }

    List<String> records() {
      return ZoneText.lines(found().records());
    }

    List<String> additionals() {
      return ZoneText.lines(found().additionals());
    }

    Answer.NoData noData() {
      assertThat(await()).isInstanceOf(Answer.NoData.class);
      return (Answer.NoData) answer;
    }
  }

  /** A watch and every set that it was given. */
  static final class Following implements ResumableWatcher {
    final List<List<Record>> sets = new ArrayList<>();
    Cancellable handle;
    Answer end;
    Query query;
    LastAnswer kept;

    List<String> now() {
      return ZoneText.lines(sets.get(sets.size() - 1));
    }

    @Override
    public void changed(List<Record> records) {
      sets.add(records);
    }

    @Override
    public void ended(Answer cause) {
      end = cause;
    }

    @Override
    public void keep(LastAnswer answer) {
      kept = answer;
    }

    @Override
    public Optional<LastAnswer> takeKept() {
      return Optional.ofNullable(kept);
    }
  }

  ProxyFixture() {
    link.become(up(0, "192.168.7.0/24", "fd00:7::/64"));
    startMdns();
    zone.attach(this);
  }

  static ZoneSettings settings(int gather, boolean suppress, boolean trim, boolean announce) {
    return new ZoneSettings(
        Optional.of(Names.parse("svc.test")),
        Optional.of(Names.parse("host.test")),
        gather,
        suppress,
        trim,
        announce,
        List.of());
  }

  /** One family, so that each question is sent once. */
  static LinkState.Up up(long epoch, String... prefixes) {
    LinkState.Up both = VirtualLink.up(epoch, prefixes);
    return new LinkState.Up(Set.of(Family.IPV4), both.prefixes(), both.addresses(), 1500, epoch);
  }

  /** What a printer announces, with these addresses. */
  static String printer(String name, String... addresses) {
    StringBuilder lines =
        new StringBuilder(
            """
            _ipp._tcp.local. 4500 PTR NAME._ipp._tcp.local.
            NAME._ipp._tcp.local. 120 SRV 0 0 631 NAME.local.
            NAME._ipp._tcp.local. 4500 TXT "rp=print"
            """);
    for (String address : addresses) {
      lines.append("NAME.local. 120 ").append(address.contains(":") ? "AAAA " : "A ");
      lines.append(address).append('\n');
    }
    return lines.toString().replace("NAME", name);
  }

  final void startMdns() {
    engine = new MdnsEngine("iot", clock, clock::isMemoryShort, new SplittableRandom(1));
    engine.setLink(link);
    engine.setLimiter(
        new RateLimiter() {
          @Override
          public String linkName() {
            return "iot";
          }

          @Override
          public Cancellable request(Runnable send) {
            return clock.after(budgetWaitMillis, send);
          }
        });
    zone.setQuerier(engine.querier());
    zone.setResponder(engine.responder());
  }

  void stopMdns() {
    zone.setQuerier(null);
    zone.setResponder(null);
    engine.close();
  }

  /** Replaces the zone as the server does in an update, with {@code gap} run in between. */
  void replaceZone(List<Following> watches, Runnable gap) {
    watches.forEach(watch -> watch.handle.cancel());
    zone.close();
    zone = new ProxyZone("iot", clock, clock::isMemoryShort, settings(200, true, false, false));
    gap.run();
    zone.setQuerier(engine.querier());
    zone.attach(this);
    watches.forEach(it -> it.handle = zone.watch(apexOf(it.query.name()), it.query, it));
  }

  /** A device's response. All but the PTRs of services have the cache-flush bit. */
  void hear(String lines) {
    deliver(ZoneText.records(lines));
    clock.advance(0);
  }

  void deliver(List<Record> records) {
    Message message = new Message(0);
    message.getHeader().setFlag(Flags.QR);
    for (Record record : records) {
      boolean shared = record.getType() == Type.PTR && record.getName().subdomain(Names.LOCAL);
      int dclass = shared ? DClass.IN : DClass.IN | 0x8000;
      message.addRecord(
          Record.newRecord(
              record.getName(), record.getType(), dclass, record.getTTL(), Rdata.of(record)),
          Section.ANSWER);
    }
    link.deliver("192.168.7.20:5353", message.toWire());
  }

  /** The lines for each number below the count, in place of {@code #}, in few packets. */
  void hearEach(int count, String lines) {
    for (int first = 0; first < count; first += 100) {
      hear(
          IntStream.range(first, Math.min(first + 100, count))
              .mapToObj(i -> lines.strip().replace("#", "" + i))
              .collect(Collectors.joining("\n")));
    }
  }

  long counter(String key) {
    return zone.status().get(0).counters().get(key);
  }

  void hearAfter(long millis, String lines) {
    clock.advance(millis);
    hear(lines);
  }

  Pending ask(String nameAndType) {
    return ask(nameAndType, NEAR);
  }

  Pending ask(String nameAndType, Client client) {
    Query query = query(nameAndType, client);
    Pending pending = new Pending();
    pending.handle =
        zone.answer(
            apexOf(query.name()),
            query,
            answer -> {
              assertThat(pending.answer).as("an earlier answer").isNull();
              pending.answer = answer;
              pending.tookMillis = clock.now() - pending.askedAt;
            });
    return pending;
  }

  Following watch(String nameAndType) {
    return watch(nameAndType, NEAR);
  }

  Following watch(String nameAndType, Client client) {
    Query query = query(nameAndType, client);
    Following following = new Following();
    following.query = query;
    following.handle = zone.watch(apexOf(query.name()), query, following);
    return following;
  }

  Apex apexOf(Name name) {
    return zone.apexes().stream()
        .filter(apex -> name.subdomain(apex.name()))
        .max(Comparator.comparingInt(apex -> apex.name().labels()))
        .orElseThrow();
  }

  /** Lets time pass, and takes every packet sent since the last look. */
  List<MdnsPacket> packetsWithin(long millis) {
    clock.advance(millis);
    return link.takeSent().stream().map(sent -> MdnsReader.read(sent.message())).toList();
  }

  List<String> questionsWithin(long millis) {
    return packetsWithin(millis).stream()
        .flatMap(packet -> packet.questions().stream())
        .map(asked -> asked.name() + " " + Type.string(asked.type()))
        .toList();
  }

  private static Query query(String nameAndType, Client client) {
    int space = nameAndType.lastIndexOf(' ');
    return new Query(
        Names.parse(nameAndType.substring(0, space)),
        Type.value(nameAndType.substring(space + 1)),
        client);
  }

  @Override
  public Name domain() {
    return Names.parse("home.arpa");
  }

  @Override
  public Name hostname() {
    return Names.parse("gw.home.arpa");
  }

  @Override
  public void zoneChanged() {}

  @Override
  public List<Name> browseDomains(Client client) {
    return admitted.test(client) ? browseDomains : List.of();
  }

  @Override
  public Cancellable observeBrowseDomains(Runnable changed) {
    browseDomainsChanged = changed;
    return Cancellable.DONE;
  }
}
