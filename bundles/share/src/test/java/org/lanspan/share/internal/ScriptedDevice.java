package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/** A device with one service, as awkward as real ones. It shares no code with the responder. */
final class ScriptedDevice {
  /** A way in which real devices differ from RFC 6762. */
  enum Quirk {
    NONE,
    /** Deaf for 6 s in every 10, as in Wi-Fi power saving. */
    DOZES,
    NO_ADDITIONALS,
    /** Answers only a browse that is alone in its packet, with no known answers. */
    PLAIN_BROWSE_ONLY,
    IGNORES_KNOWN_ANSWERS,
    LISTS_NO_TYPES,
    /** Its SRV's target is the instance name. */
    NO_HOST_NAME,
    /** Its TTLs fall by a second with each response, as if they came from a cache. */
    COUNTS_DOWN
  }

  /**
   * @param hostTtl that of the SRV and the address
   * @param otherTtl that of the PTRs and the TXT
   */
  record Model(String label, String type, Quirk quirk, long hostTtl, long otherTtl) {
    static Model printer(String label, Quirk quirk) {
      return new Model(label, "_ipp._tcp", quirk, 120, 4500);
    }

    Name typeName() {
      return Names.parse(type + ".local");
    }

    Name instance() {
      return Names.parse(label + "." + type + ".local");
    }

    Name host() {
      return quirk == Quirk.NO_HOST_NAME ? instance() : Names.parse(label + ".local");
    }
  }

  static final long COUNTDOWN_SECONDS = 10;
  private static final long PROBING_MILLIS = 750;

  final Model model;

  /** How often a conflict would have made it take another name (RFC 6762 §8.1). */
  int renames;

  private final VirtualClock clock;
  private final int number;
  private final SplittableRandom random;
  private final Map<Record, Long> sentAt = new HashMap<>();
  private final List<Cancellable> planned = new ArrayList<>();
  private final Set<VirtualSubnet> joined = new HashSet<>();
  private VirtualSubnet link;
  private String address;
  private String text = "v=0";
  private List<Record> records;
  private boolean on;
  private boolean probing;
  private long deafUntil;
  private int responses;

  ScriptedDevice(VirtualClock clock, Model model, int number, VirtualSubnet link) {
    this.clock = clock;
    this.model = model;
    this.number = number;
    this.random = new SplittableRandom(number);
    plugInto(link, link.address(number));
  }

  /** It is switched off, and has this address when it next starts. */
  void plugInto(VirtualSubnet next, String nextAddress) {
    switchOff();
    link = next;
    address = nextAddress;
    records = records();
    if (joined.add(next)) {
      next.listen(heard -> hear(next, heard));
    }
  }

  /** As if it had started long ago. */
  ScriptedDevice alreadyOn() {
    on = true;
    return this;
  }

  /** Probes three times and announces twice. */
  ScriptedDevice start() {
    switchOff();
    on = true;
    probing = true;
    for (long at = 0; at < PROBING_MILLIS; at += 250) {
      later(at, this::probe);
    }
    later(PROBING_MILLIS, this::announce);
    return this;
  }

  void announce() {
    on = true;
    probing = false;
    multicast(records, List.of());
    later(1000, () -> multicast(records, List.of()));
  }

  void switchOff() {
    on = false;
    planned.forEach(Cancellable::cancel);
    planned.clear();
  }

  /** As Apple's devices do, with the PTR alone. */
  void sayGoodbye() {
    switchOff();
    PacketBuilder packet = PacketBuilder.response(1452);
    packet.add(Section.ANSWER, records.get(0), 0, false);
    link.send(number, packet.toBytes());
  }

  void beDeafFor(long millis) {
    deafUntil = clock.now() + millis;
  }

  /** Announces the TXT alone, if it is on. */
  void setText(String next) {
    text = next;
    records = records();
    if (on && !probing) {
      multicast(ofType(Type.TXT), List.of());
      later(1000, () -> multicast(ofType(Type.TXT), List.of()));
    }
  }

  /** The service as a client that has resolved it should know it. */
  ServiceFact resolved() {
    return new ServiceFact.Resolved(model.instance(), text, address);
  }

  private List<Record> records() {
    Name instance = model.instance();
    return List.of(
        new PTRRecord(model.typeName(), DClass.IN, model.otherTtl, instance),
        new SRVRecord(instance, DClass.IN, model.hostTtl, 0, 0, 631, model.host()),
        new TXTRecord(instance, DClass.IN, model.otherTtl, Arrays.asList(text.split(" ", -1))),
        new ARecord(model.host(), DClass.IN, model.hostTtl, Addresses.parse(address)));
  }

  private void probe() {
    PacketBuilder packet = PacketBuilder.query(1452);
    Stream.of(model.instance(), model.host())
        .distinct()
        .forEach(it -> packet.question(it, Type.ANY));
    records.stream().skip(1).forEach(it -> packet.add(Section.AUTHORITY, it, it.getTTL(), false));
    link.send(number, packet.toBytes());
  }

  private void hear(VirtualSubnet on, VirtualSubnet.Heard heard) {
    boolean dozing = model.quirk == Quirk.DOZES && (clock.now() + 1700L * number) % 10_000 < 6000;
    if (!this.on || on != link || heard.host() == number || clock.now() < deafUntil || dozing) {
      return;
    }
    if (!heard.packet().isResponse()) {
      answer(heard);
    } else if (heard.resources().stream().anyMatch(it -> conflicts(it.record()))) {
      renames += probing ? 1 : 0;
      start();
    }
  }

  private boolean conflicts(Record theirs) {
    return theirs.getTTL() > 0
        && theirs.getType() != Type.PTR
        && !records.contains(theirs)
        && records.stream()
            .anyMatch(
                it -> it.getName().equals(theirs.getName()) && it.getType() == theirs.getType());
  }

  private void answer(VirtualSubnet.Heard heard) {
    MdnsPacket query = heard.packet();
    boolean plain =
        query.questions().size() == 1
            && query.questions().get(0).type() == Type.PTR
            && query.answers().isEmpty()
            && query.options().isEmpty();
    if (probing || (model.quirk == Quirk.PLAIN_BROWSE_ONLY && !plain)) {
      return;
    }
    List<Record> all = new ArrayList<>(records);
    if (model.quirk != Quirk.LISTS_NO_TYPES) {
      all.add(new PTRRecord(Names.TYPE_LIST, DClass.IN, 4500, model.typeName()));
    }
    List<Record> answers = all.stream().filter(record -> isAskedFor(record, query)).toList();
    if (answers.isEmpty()) {
      return;
    }
    if (heard.port() != MulticastLink.PORT) {
      link.reply(number, heard.host(), response(answers, additionals(answers)));
    } else {
      boolean shared = answers.stream().anyMatch(record -> record.getType() == Type.PTR);
      later(shared ? random.nextLong(20, 121) : 0, () -> answerUnlessJustSent(answers));
    }
  }

  private boolean isAskedFor(Record record, MdnsPacket query) {
    boolean known =
        model.quirk != Quirk.IGNORES_KNOWN_ANSWERS
            && query.answers().stream()
                .map(MdnsPacket.Resource::record)
                .anyMatch(it -> it.equals(record) && it.getTTL() * 2 >= record.getTTL());
    return !known
        && query.questions().stream()
            .filter(asked -> asked.name().equals(record.getName()))
            .anyMatch(asked -> asked.type() == record.getType() || asked.type() == Type.ANY);
  }

  /** RFC 6762 §6: no record is multicast twice within a second. */
  private void answerUnlessJustSent(List<Record> answers) {
    List<Record> due =
        answers.stream()
            .filter(it -> clock.now() - sentAt.getOrDefault(it, Scheduler.NEVER) >= 1000)
            .filter(it -> it.getType() == Type.PTR || records.contains(it))
            .toList();
    if (!due.isEmpty()) {
      multicast(due, additionals(due));
    }
  }

  private List<Record> additionals(List<Record> answers) {
    if (model.quirk == Quirk.NO_ADDITIONALS) {
      return List.of();
    }
    List<Record> following =
        answers.contains(records.get(0))
            ? records
            : answers.contains(records.get(1)) ? ofType(Type.A) : List.of();
    return following.stream().filter(record -> !answers.contains(record)).toList();
  }

  private void multicast(List<Record> answers, List<Record> additionals) {
    answers.forEach(record -> sentAt.put(record, clock.now()));
    link.send(number, response(answers, additionals));
  }

  private byte[] response(List<Record> answers, List<Record> additionals) {
    long age = model.quirk == Quirk.COUNTS_DOWN ? responses++ % COUNTDOWN_SECONDS : 0;
    PacketBuilder packet = PacketBuilder.response(9000);
    answers.forEach(
        it -> packet.add(Section.ANSWER, it, it.getTTL() - age, it.getType() != Type.PTR));
    additionals.forEach(it -> packet.add(Section.ADDITIONAL, it, it.getTTL() - age, true));
    return packet.toBytes();
  }

  private List<Record> ofType(int type) {
    return records.stream().filter(record -> record.getType() == type).toList();
  }

  private void later(long millis, Runnable task) {
    planned.add(clock.after(millis, task));
  }
}
