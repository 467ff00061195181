package org.lanspan.lab.scripted;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Unchecked;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** One set of records that a {@link ScriptedDevice} answers for, from one address. */
public final class ScriptedResponder {
  private static final Name TYPES = Name.fromConstantString(ServiceRecords.TYPES);

  private final ScriptedDevice device;
  private final String source;
  private final AnswerStyle style;
  private final List<Record> records;
  private final Random random;
  private volatile BooleanSupplier deaf = () -> false;

  ScriptedResponder(
      ScriptedDevice device,
      String source,
      AnswerStyle style,
      List<Record> records,
      Random random) {
    this.device = device;
    this.source = source;
    this.style = style;
    this.records = records;
    this.random = random;
  }

  /** Multicasts all its records once, after the delay. */
  public void announce(Duration delay) {
    device.multicast(source, everything().toWire(), delay);
  }

  /** Announces now and a second later (RFC 6762 §8.3). */
  public void announceTwice() {
    announce(Duration.ZERO);
    announce(Duration.ofSeconds(1));
  }

  /** Withdraws its records, but not its type, which others may offer too. */
  public void sayGoodbye() {
    MdnsResponseBuilder goodbye = new MdnsResponseBuilder();
    records.stream()
        .filter(record -> !record.getName().equals(TYPES))
        .forEach(record -> goodbye.add(copy(record, 0), !isShared(record)));
    device.multicast(source, goodbye.toWire(), Duration.ZERO);
  }

  /** Leaves in silence, for good. */
  public void unplug() {
    device.remove(this);
  }

  public void deafFor(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    deaf = () -> System.nanoTime() - end < 0;
  }

  /** From now on it is deaf for six seconds in every ten, as a radio that saves power is. */
  public void doze() {
    long start = System.nanoTime() - Duration.ofMillis(random.nextInt(10_000)).toNanos();
    deaf = () -> Duration.ofNanos(System.nanoTime() - start).toSeconds() % 10 < 6;
  }

  List<Record> records() {
    return records;
  }

  void heard(Message query, UdpSocket.Datagram from) {
    List<Record> asked = records.stream().filter(record -> wanted(query, record)).toList();
    if (asked.isEmpty() || deaf.getAsBoolean()) {
      return;
    }
    Duration delay = delay(query, asked);
    if (from.port() != 5353) {
      device.reply(source, from, legacyReply(query, asked), delay);
    } else if (style == AnswerStyle.REPLIES_BY_UNICAST) {
      device.reply(source, from, response(asked).toWire(), delay);
    } else {
      MdnsResponseBuilder response =
          style == AnswerStyle.ALL_RECORDS ? everything() : response(asked);
      device.multicast(source, response.toWire(), delay);
    }
  }

  private MdnsResponseBuilder everything() {
    MdnsResponseBuilder response = new MdnsResponseBuilder();
    records.forEach(record -> response.add(record, !isShared(record)));
    return response;
  }

  private MdnsResponseBuilder response(List<Record> asked) {
    MdnsResponseBuilder response = new MdnsResponseBuilder();
    asked.forEach(record -> response.add(record, !isShared(record)));
    additionals(asked).forEach(response::additional);
    return response;
  }

  /** RFC 6762 §6.7. */
  private byte[] legacyReply(Message query, List<Record> asked) {
    Message reply = new Message(query.getHeader().getID());
    reply.getHeader().setFlag(Flags.QR);
    reply.getHeader().setFlag(Flags.AA);
    query.getSection(Section.QUESTION).forEach(it -> reply.addRecord(it, Section.QUESTION));
    asked.forEach(it -> reply.addRecord(copy(it, 10), Section.ANSWER));
    additionals(asked).forEach(it -> reply.addRecord(copy(it, 10), Section.ADDITIONAL));
    return reply.toWire();
  }

  private Set<Record> additionals(List<Record> asked) {
    Set<Record> found = new LinkedHashSet<>();
    asked.forEach(record -> follow(record, found));
    asked.forEach(found::remove);
    return found;
  }

  private void follow(Record from, Set<Record> found) {
    for (Record record : records) {
      if (!isShared(record) && pointsAt(from, record.getName()) && found.add(record)) {
        follow(record, found);
      }
    }
  }

  private static boolean pointsAt(Record record, Name name) {
    return (record instanceof PTRRecord ptr && isShared(ptr) && ptr.getTarget().equals(name))
        || (record instanceof SRVRecord srv && srv.getTarget().equals(name))
        || (record instanceof CNAMERecord alias && alias.getTarget().equals(name));
  }

  /** RFC 6762 §6. */
  private Duration delay(Message query, List<Record> asked) {
    if (query.getHeader().getFlag(Flags.TC)) {
      return Duration.ofMillis(random.nextInt(400, 501));
    }
    boolean shared = asked.stream().anyMatch(ScriptedResponder::isShared);
    return Duration.ofMillis(shared ? random.nextInt(20, 121) : 0);
  }

  private boolean wanted(Message query, Record record) {
    List<Record> questions = query.getSection(Section.QUESTION);
    if (style == AnswerStyle.BROWSE_ONLY && (questions.size() > 1 || !isShared(record))) {
      return false;
    }
    return questions.stream().anyMatch(question -> answers(record, question))
        && query.getSection(Section.ANSWER).stream()
            .noneMatch(known -> known.equals(record) && 2 * known.getTTL() >= record.getTTL());
  }

  private static boolean answers(Record record, Record question) {
    return question.getName().equals(record.getName())
        && (question.getType() == record.getType()
            || question.getType() == Type.ANY
            || record.getType() == Type.CNAME);
  }

  private static boolean isShared(Record record) {
    return record.getType() == Type.PTR && record.getName().getLabelString(0).startsWith("_");
  }

  private static Record copy(Record record, long longestTtl) {
    long ttl = Math.min(record.getTTL(), longestTtl);
    return Unchecked.get(
        () ->
            Record.fromString(
                record.getName(), record.getType(), DClass.IN, ttl, record.rdataToString(), null));
  }
}
