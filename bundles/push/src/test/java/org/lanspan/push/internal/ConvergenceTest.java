package org.lanspan.push.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.push.internal.Subscriber.message;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Whatever happens, and in whatever order, the pushed changes add up to a fresh answer. */
class ConvergenceTest extends PushFixture {
  private static final List<String> NAMES = List.of("a.lan.home.arpa.", "b.lan.home.arpa.");
  private static final List<Integer> TYPES = List.of(Type.PTR, Type.SRV, Type.TXT, Type.ANY);

  private record Question(Name name, int type, int dclass) {
    boolean covers(Record record) {
      return record.getName().equals(name) && (type == Type.ANY || type == record.getType());
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 25);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void pushedChangesAddUpToWhatAFreshQueryReturns(int seed) throws IOException {
    Random random = new Random(seed);
    List<Model> models =
        List.of(new Model(client), new Model(connect("10.0.0.1")), new Model(connect("10.0.0.2")));
    List<Record> records = new ArrayList<>();
    for (int step = 0; step < 400; step++) {
      Model model = models.get(random.nextInt(models.size()));
      switch (random.nextInt(8)) {
        case 0, 1, 2 -> mutate(records, random);
        case 3 -> model.toggle(question(random));
        case 4 -> model.subscriber.session.stall(random.nextBoolean());
        case 5 -> clock.advance(0);
        default -> model.catchUp();
      }
    }
    for (Model model : models) {
      model.catchUp();
    }
    assertThat(counter("push_messages")).isGreaterThan(10);
  }

  private void mutate(List<Record> records, Random random) {
    Record record = record(random);
    switch (random.nextInt(10)) {
      case 0 -> records.removeIf(each -> each.getName().equals(record.getName()));
      case 1 -> records.removeIf(record::sameRRset);
      case 2, 3 -> records.remove(record);
      default -> {
        records.remove(record);
        records.add(record);
      }
    }
    zone.set(records);
  }

  /** Large TXT records make messages split and readers fall behind. */
  private static Record record(Random random) {
    String target = List.of("x", "X", "y", "z").get(random.nextInt(4));
    String data =
        switch (random.nextInt(3)) {
          case 0 -> "PTR " + target + ".a.lan.home.arpa.";
          case 1 -> "SRV 0 0 1 " + target + ".lan.home.arpa.";
          default -> "TXT" + (" " + target.repeat(250)).repeat(random.nextBoolean() ? 1 : 30);
        };
    return ZoneText.record(NAMES.get(random.nextInt(2)) + " " + random.nextInt(3) + " " + data);
  }

  private static Question question(Random random) {
    return new Question(
        Name.fromConstantString(NAMES.get(random.nextInt(2))),
        TYPES.get(random.nextInt(TYPES.size())),
        random.nextInt(4) == 0 ? DClass.ANY : DClass.IN);
  }

  /** A client as RFC 8765 §6.3.1 describes it. */
  private final class Model {
    final Subscriber subscriber;
    private final Map<Question, Integer> active = new HashMap<>();
    private final List<Record> held = new ArrayList<>();
    private int lastId;

    Model(Subscriber subscriber) {
      this.subscriber = subscriber;
    }

    void toggle(Question question) throws IOException {
      read();
      Integer id = active.remove(question);
      if (id != null) {
        subscriber.listener.received(bytes(message(0, 0x42, "%04x".formatted(id))));
        held.removeIf(record -> active.keySet().stream().noneMatch(q -> q.covers(record)));
      } else {
        active.put(question, ++lastId);
        String data =
            hex(question.name().toWire())
                + "%04x %04x".formatted(question.type(), question.dclass());
        subscriber.listener.received(bytes(message(lastId, 0x40, data)));
      }
    }

    void catchUp() throws IOException {
      read();
      do {
        subscriber.listener.drained();
        clock.advance(0);
      } while (read());
      List<Record> fresh =
          active.keySet().stream()
              .flatMap(question -> zone.lookup(question.name(), question.type()).stream())
              .distinct()
              .toList();
      assertThat(ZoneText.lines(held)).containsExactlyInAnyOrderElementsOf(ZoneText.lines(fresh));
    }

    private boolean read() throws IOException {
      List<byte[]> messages = subscriber.session.take();
      for (byte[] message : messages) {
        assertThat(message.length).isLessThanOrEqualTo(16_382);
        if (message.length > 12) {
          apply(message);
        }
      }
      return !messages.isEmpty();
    }

    private void apply(byte[] push) throws IOException {
      DNSInput in = new DNSInput(push);
      in.jump(16);
      while (in.remaining() > 0) {
        Name name = new Name(in);
        int type = in.readU16();
        int dclass = in.readU16();
        long ttl = in.readU32();
        int length = in.readU16();
        if (ttl == 0xFFFF_FFFEL) {
          assertThat(length).isZero();
          held.removeIf(new Question(name, type, dclass)::covers);
          continue;
        }
        DNSOutput data = new DNSOutput();
        data.writeByteArray(in.readByteArray(type == Type.TXT ? length : type == Type.SRV ? 6 : 0));
        if (type != Type.TXT) {
          new Name(in).toWire(data, null);
        }
        Record record = Record.newRecord(name, type, dclass, ttl & 0xFF, data.toByteArray());
        held.remove(record);
        if (ttl != 0xFFFF_FFFFL) {
          held.add(record);
        }
      }
    }
  }
}
