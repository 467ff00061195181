package org.lanspan.dns.internal.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.DnsServerFixture.CLIENT;
import static org.lanspan.dns.internal.DnsServerFixture.LASER;
import static org.lanspan.dns.internal.DnsServerFixture.PRINTERS;
import static org.lanspan.dns.internal.DnsServerFixture.edns;
import static org.lanspan.dns.internal.DnsServerFixture.query;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Client;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.dns.internal.access.ClientAccess;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.Edns;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Flags;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Type;

class PreparedResponsesTest {
  private static final List<String> NAMES =
      List.of(LASER, "LASER.iot.home.arpa", PRINTERS, "lanspan.home.arpa", "iot.home.arpa");
  private static final List<String> CLIENTS =
      List.of(CLIENT, "10.9.0.1", "198.51.100.1", "127.0.0.1");
  private static final List<String> SUBNETS =
      List.of("0001 20 00 c0a80132", "0001 18 00 0a0900", "0001 00 00", "0001 10 00 a9fe");

  /** One server keeps its responses and the other forgets them, while the same things happen. */
  @Property(tries = 20, seed = "8766")
  void aPreparedResponseIsTheOneThatTheOrdinaryPathGives(@ForAll long seed) {
    Random random = new Random(seed);
    DnsServerFixture fast = new DnsServerFixture();
    DnsServerFixture plain = new DnsServerFixture();
    for (int step = 0; step < 1500; step++) {
      if (step % 300 == 0) {
        long change = random.nextLong();
        change(fast, new Random(change));
        change(plain, new Random(change));
      }
      byte[] query = randomQuery(random);
      String client = pick(random, CLIENTS);
      Transport transport = pick(random, List.of(Transport.values()));
      plain.server.dispatcher.forgetPrepared();
      assertThat(fast.exchange(client, transport, query))
          .containsExactlyElementsOf(plain.exchange(client, transport, query));
    }
    assertThat(fast.counter("prepared_hits")).isPositive();
    assertThat(plain.counter("prepared_hits")).isZero();
  }

  @Test
  void aRepeatedQueryDoesNotReachTheZoneUntilItsAnswerChanges() {
    DnsServerFixture fixture = new DnsServerFixture();
    fixture.ask(LASER, Type.A);
    fixture.ask(LASER, Type.A);
    assertThat(fixture.iot.asked).isEqualTo(1);
    fixture.iot.serve(LASER + ". 10 A 192.168.2.21");
    assertThat(fixture.answers(LASER, Type.A)).containsExactly(LASER + ". 10 A 192.168.2.21");
  }

  @Test
  void theStoreKeepsToItsBudgetAndEmptiesWhenIdle() {
    VirtualClock clock = new VirtualClock();
    PreparedResponses store = new PreparedResponses(clock, () -> false, 4000, code -> false);
    ClientAccess.Requester client =
        new ClientAccess.Requester(new Client(Addresses.parse(CLIENT), true), true, false);
    for (int i = 0; i < 100; i++) {
      byte[] query = query("n" + i + ".example", Type.A).toWire();
      store.keep(query, client, Transport.UDP, query, () -> true);
      assertThat(store.find(query, query.length, client, Transport.UDP)).isSameAs(query);
      assertThat(store.bytes()).isLessThanOrEqualTo(4000);
    }
    clock.advance(120_000);
    assertThat(store.bytes()).isZero();
    assertThat(clock.pendingTimers()).isZero();
  }

  private static void change(DnsServerFixture fixture, Random random) {
    fixture.iot.serve(
        DnsServerFixture.printers(random.nextInt(80))
            + LASER
            + ". 10 A 10.0.0."
            + random.nextInt(9));
    if (random.nextBoolean()) {
      fixture.configure(
          Map.of(
              "forwarder",
              pick(random, CLIENTS),
              "allow",
              "10.0.0.0/8",
              "other_realm",
              "10." + (8 + random.nextInt(2)) + ".0.0/16"));
    }
    if (random.nextInt(4) == 0) {
      boolean own = random.nextBoolean();
      fixture.iot.admits = client -> own == client.address().equals(Addresses.parse(CLIENT));
      fixture.iot.host.zoneChanged();
    }
  }

  /** Most are well formed. The rest have a byte changed or are cut short. */
  private static byte[] randomQuery(Random random) {
    Message query = query(pick(random, NAMES), pick(random, List.of(Type.A, Type.PTR, Type.NS)));
    query.getHeader().setID(random.nextInt(65536));
    if (random.nextInt(4) == 0) {
      query.getHeader().setFlag(pick(random, List.of(Flags.CD, Flags.AD)));
    }
    if (random.nextBoolean()) {
      edns(
          query,
          pick(random, List.of(600, 4096)),
          pick(random, List.of(0, Edns.DO)),
          Stream.generate(() -> randomOption(random))
              .limit(random.nextInt(3))
              .toArray(EDNSOption[]::new));
    }
    byte[] wire = query.toWire();
    if (random.nextInt(5) == 0) {
      wire[random.nextInt(wire.length)] = (byte) random.nextInt(256);
    }
    return random.nextInt(20) == 0 ? Arrays.copyOf(wire, random.nextInt(wire.length + 3)) : wire;
  }

  private static EDNSOption randomOption(Random random) {
    return random.nextBoolean()
        ? new GenericEDNSOption(
            EDNSOption.Code.CLIENT_SUBNET, DnsServerFixture.hex(pick(random, SUBNETS)))
        : new GenericEDNSOption(pick(random, List.of(12, 100)), new byte[random.nextInt(9)]);
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
