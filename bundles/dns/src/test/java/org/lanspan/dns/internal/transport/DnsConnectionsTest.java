package org.lanspan.dns.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.DnsServerFixture.CLIENT;
import static org.lanspan.dns.internal.DnsServerFixture.LASER;
import static org.lanspan.dns.internal.DnsServerFixture.LASER_A;
import static org.lanspan.dns.internal.DnsServerFixture.PRINTERS;
import static org.lanspan.dns.internal.DnsServerFixture.edns;
import static org.lanspan.dns.internal.DnsServerFixture.lines;
import static org.lanspan.dns.internal.DnsServerFixture.parse;
import static org.lanspan.dns.internal.DnsServerFixture.query;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.server.Transport;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.dns.internal.FakeStream;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class DnsConnectionsTest {
  private final DnsServerFixture fixture = new DnsServerFixture();
  private final FakeStream stream = fixture.connect(CLIENT);

  @Test
  void pipelinedQueriesAreAnsweredAsTheyAreReady() {
    fixture.iot.slow = true;
    send(stream, LASER, Type.A);
    send(stream, "iot.home.arpa", Type.SOA);
    fixture.iot.release();
    assertThat(stream.sent)
        .map(wire -> parse(wire).getQuestion().getType())
        .containsExactly(Type.SOA, Type.A);
  }

  @Test
  void whileMemoryIsShortNewcomersAreServedAndConnectionsDwindle() {
    IntStream.range(0, 500).forEach(i -> fixture.connect("192.168.1." + (100 + i % 10)));
    fixture.clock.setMemoryShort(true);
    IntStream.range(0, 640)
        .forEach(
            i ->
                assertThat(fixture.connect("192.168.1." + (100 + i % 10)).state).isEqualTo("open"));

    assertThat(fixture.server.status().get(0).gauges())
        .containsEntry("connections", (long) DnsConnectionTable.MAX_WHEN_SHORT);
    assertThat(stream.state).isEqualTo("open");
  }

  @Test
  void aLargeAnswerIsWhole() {
    fixture.iot.serve(DnsServerFixture.printers(1000));
    send(stream, PRINTERS, Type.PTR);
    assertThat(lines(parse(stream.sent.get(0)), Section.ANSWER))
        .isEqualTo(DnsServerFixture.printers(1000).lines().toList());
  }

  @Test
  void anIdleConnectionIsClosedFifteenSecondsAfterItsLastAnswer() {
    fixture.iot.slow = true;
    send(stream, LASER, Type.A);
    fixture.clock.advance(20_000);
    fixture.iot.release();
    fixture.clock.advance(14_999);
    assertThat(stream.state).isEqualTo("open");
    fixture.clock.advance(1);
    assertThat(stream.state).isEqualTo("closed");
  }

  @Test
  void aClientThatHasFinishedSendingStillGetsItsAnswers() {
    fixture.iot.slow = true;
    send(stream, LASER, Type.A);
    stream.handler.inputEnded();
    fixture.iot.release();
    assertThat(stream.sent).hasSize(1);
    assertThat(stream.state).isEqualTo("closed");
  }

  @Test
  void aClosedConnectionsQueriesAreCancelled() {
    fixture.iot.slow = true;
    send(stream, LASER, Type.A);
    stream.handler.closed("reset");
    assertThat(fixture.iot.held).isEmpty();
    assertThat(fixture.clock.pendingTimers()).isZero();
  }

  @Test
  void readingPausesWhileManyQueriesWait() {
    fixture.iot.slow = true;
    for (int i = 0; i < DnsConnection.MAX_OUTSTANDING; i++) {
      assertThat(stream.paused).isFalse();
      send(stream, LASER, Type.A);
    }
    assertThat(stream.paused).isTrue();
    fixture.iot.release();
    assertThat(stream.paused).isFalse();
  }

  @Test
  void readingPausesWhileTheClientTakesNoAnswers() {
    stream.queued = DnsConnection.PAUSE_AT_BYTES;
    send(stream, LASER, Type.A);
    assertThat(stream.paused).isTrue();
    stream.queued = 0;
    stream.handler.drained();
    assertThat(stream.paused).isFalse();
  }

  @Test
  void aMessageShorterThanAHeaderEndsTheConnection() {
    stream.handler.received(new byte[3]);
    assertThat(stream.state).isEqualTo("aborted");
  }

  @Test
  void atTheLimitTheLongestIdleConnectionGivesWay() {
    fixture.configure(Map.of("max_connections", 2));
    fixture.clock.advance(1);
    FakeStream second = fixture.connect(CLIENT);
    FakeStream third = fixture.connect("192.168.1.52");
    assertThat(List.of(stream.state, second.state, third.state))
        .containsExactly("aborted", "open", "open");
    assertThat(fixture.counter("connections_displaced")).isEqualTo(1);
  }

  @Test
  void busyConnectionsFromManyAddressesDisplaceNoneOfAnotherSubnet() {
    fixture.configure(Map.of("max_connections", 20, "allow", new String[] {"10.0.0.0/8"}));
    fixture.iot.slow = true;
    for (int i = 1; i <= 200; i++) {
      send(fixture.connect("10.0.0." + i), "n" + i + ".iot.home.arpa", Type.A);
    }

    assertThat(fixture.connect("192.168.1.52").state).isEqualTo("open");
    assertThat(stream.state).isEqualTo("open");
  }

  @Test
  void atTheLimitWithNoneIdleTheNewcomerIsTurnedAway() {
    fixture.configure(Map.of("max_connections", 1));
    fixture.iot.slow = true;
    send(stream, LASER, Type.A);
    assertThat(fixture.connect("192.168.1.52").state).isEqualTo("aborted");
    assertThat(fixture.counter("connections_rejected")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"192.168.1.66,128", "198.51.100.1,16"})
  void aFloodOfConnectionsDisplacesOnlyItsOwn(String flooder, int share) {
    List<FakeStream> flood =
        IntStream.range(0, 2000).mapToObj(i -> fixture.connect(flooder)).toList();
    assertThat(flood).filteredOn(each -> each.state.equals("open")).hasSize(share);
    assertThat(stream.state).isEqualTo("open");
  }

  @Test
  void aPaddedQueryGetsAPaddedAnswerOnTlsOnly() {
    FakeStream secure = fixture.connect(CLIENT, Transport.TLS);
    byte[] padded =
        edns(query(LASER, Type.A), 1232, 0, new GenericEDNSOption(12, new byte[70])).toWire();
    secure.handler.received(padded);
    stream.handler.received(padded);
    assertThat(secure.sent.get(0)).hasSize(468);
    assertThat(lines(parse(secure.sent.get(0)), Section.ANSWER)).containsExactly(LASER_A);
    assertThat(parse(stream.sent.get(0)).getOPT().getOptions()).isEmpty();
  }

  private static void send(FakeStream on, String name, int type) {
    on.handler.received(query(name, type).toWire());
  }
}
