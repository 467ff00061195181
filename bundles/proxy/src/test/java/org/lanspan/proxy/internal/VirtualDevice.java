package org.lanspan.proxy.internal;

import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Asked;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** A responder that honours known answers, and may sleep, lose packets or answer oddly. */
final class VirtualDevice implements MulticastLink.Listener {
  LongPredicate awakeAt = time -> true;

  /** Of queries, and again of replies. */
  double loss;

  boolean answersOnlyPlainBrowses;
  boolean sendsAdditionals = true;
  int replies;

  private final ProxyFixture fixture;
  private final SplittableRandom random;
  private final List<Record> records;

  VirtualDevice(ProxyFixture fixture, long seed, String lines) {
    this.fixture = fixture;
    this.random = new SplittableRandom(seed);
    this.records = ZoneText.records(lines);
    fixture.link.attach(this);
  }

  void announce() {
    fixture.deliver(records);
  }

  void unplug() {
    awakeAt = time -> false;
  }

  /** Deaf for six seconds in every ten, from a random moment. */
  void doze() {
    int phase = random.nextInt(10_000);
    awakeAt = time -> (time + phase) % 10_000 >= 6000;
  }

  @Override
  public void stateChanged(LinkState state) {}

  @Override
  public void received(InetSocketAddress source, byte[] message) {
    if (!awakeAt.test(fixture.clock.now()) || random.nextDouble() < loss) {
      return;
    }
    MdnsPacket query = MdnsReader.read(message);
    if (query.isResponse() || (answersOnlyPlainBrowses && !isPlainBrowse(query))) {
      return;
    }
    List<Record> answers =
        records.stream()
            .filter(record -> query.questions().stream().anyMatch(it -> asksFor(it, record)))
            .filter(record -> !isKnown(query, record))
            .toList();
    if (answers.isEmpty()) {
      return;
    }
    replies++;
    if (random.nextDouble() >= loss) {
      List<Record> reply = sendsAdditionals ? withAdditionals(answers) : answers;
      fixture.clock.after(20 + random.nextInt(100), () -> fixture.deliver(reply));
    }
  }

  /** RFC 6763 §12. */
  private List<Record> withAdditionals(List<Record> answers) {
    Set<Record> reply = new LinkedHashSet<>(answers);
    for (Record answer : answers) {
      if (answer instanceof PTRRecord ptr && !ptr.getName().equals(Names.TYPE_LIST)) {
        reply.addAll(withAdditionals(named(ptr.getTarget())));
      } else if (answer instanceof SRVRecord srv) {
        named(srv.getTarget()).stream()
            .filter(record -> record.getType() == Type.A || record.getType() == Type.AAAA)
            .forEach(reply::add);
      }
    }
    return List.copyOf(reply);
  }

  private List<Record> named(Name name) {
    return records.stream().filter(record -> record.getName().equals(name)).toList();
  }

  private static boolean asksFor(Asked asked, Record record) {
    return asked.name().equals(record.getName())
        && (asked.type() == record.getType() || asked.type() == Type.ANY);
  }

  private static boolean isKnown(MdnsPacket query, Record record) {
    return query.answers().stream()
        .anyMatch(it -> it.record().equals(record) && it.record().getTTL() * 2 >= record.getTTL());
  }

  private static boolean isPlainBrowse(MdnsPacket query) {
    return query.questions().size() == 1
        && query.questions().get(0).type() == Type.PTR
        && query.answers().isEmpty();
  }
}
