package org.lanspan.dns.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.dns.internal.Bench.CLIENT;
import static org.lanspan.dns.internal.Bench.LASER;
import static org.lanspan.dns.internal.Bench.LASER_A;
import static org.lanspan.dns.internal.Bench.PRINTERS;
import static org.lanspan.dns.internal.Bench.edns;
import static org.lanspan.dns.internal.Bench.lines;
import static org.lanspan.dns.internal.Bench.parse;
import static org.lanspan.dns.internal.Bench.query;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.server.Transport;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class ConnectionsTest {
  private final Bench bench = new Bench();
  private final FakeStream stream = bench.connect(CLIENT);

  @Test
  void pipelinedQueriesAreAnsweredAsTheyAreReady() {
    bench.iot.slow = true;
    send(stream, LASER, Type.A);
    send(stream, "iot.home.arpa", Type.SOA);
    bench.iot.release();
    assertThat(stream.sent)
        .map(wire -> parse(wire).getQuestion().getType())
        .containsExactly(Type.SOA, Type.A);
  }

  @Test
  void whileMemoryIsShortNewcomersAreServedAndConnectionsDwindle() {
    IntStream.range(0, 500).forEach(i -> bench.connect("192.168.1." + (100 + i % 10)));
    bench.clock.setMemoryShort(true);
    IntStream.range(0, 640)
        .forEach(
            i -> assertThat(bench.connect("192.168.1." + (100 + i % 10)).state).isEqualTo("open"));

    assertThat(bench.server.status().get(0).gauges())
        .containsEntry("connections", (long) Connections.MAX_WHEN_SHORT);
    assertThat(stream.state).isEqualTo("open");
  }

  @Test
  void aLargeAnswerIsWhole() {
    bench.iot.serve(Bench.printers(1000));
    send(stream, PRINTERS, Type.PTR);
    assertThat(lines(parse(stream.sent.get(0)), Section.ANSWER))
        .isEqualTo(Bench.printers(1000).lines().toList());
  }

  @Test
  void anIdleConnectionIsClosedFifteenSecondsAfterItsLastAnswer() {
    bench.iot.slow = true;
    send(stream, LASER, Type.A);
    bench.clock.advance(20_000);
    bench.iot.release();
    bench.clock.advance(14_999);
    assertThat(stream.state).isEqualTo("open");
    bench.clock.advance(1);
    assertThat(stream.state).isEqualTo("closed");
  }

  @Test
  void aClientThatHasFinishedSendingStillGetsItsAnswers() {
    bench.iot.slow = true;
    send(stream, LASER, Type.A);
    stream.handler.inputEnded();
    bench.iot.release();
    assertThat(stream.sent).hasSize(1);
    assertThat(stream.state).isEqualTo("closed");
  }

  @Test
  void aClosedConnectionsQueriesAreCancelled() {
    bench.iot.slow = true;
    send(stream, LASER, Type.A);
    stream.handler.closed("reset");
    assertThat(bench.iot.held).isEmpty();
    assertThat(bench.clock.pendingTimers()).isZero();
  }

  @Test
  void readingPausesWhileManyQueriesWait() {
    bench.iot.slow = true;
    for (int i = 0; i < Connection.MAX_OUTSTANDING; i++) {
      assertThat(stream.paused).isFalse();
      send(stream, LASER, Type.A);
    }
    assertThat(stream.paused).isTrue();
    bench.iot.release();
    assertThat(stream.paused).isFalse();
  }

  @Test
  void readingPausesWhileTheClientTakesNoAnswers() {
    stream.queued = Connection.PAUSE_AT_BYTES;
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
    bench.configure(Map.of("max_connections", 2));
    bench.clock.advance(1);
    FakeStream second = bench.connect(CLIENT);
    FakeStream third = bench.connect("192.168.1.52");
    assertThat(List.of(stream.state, second.state, third.state))
        .containsExactly("aborted", "open", "open");
    assertThat(bench.counter("connections_displaced")).isEqualTo(1);
  }

  @Test
  void busyConnectionsFromManyAddressesDisplaceNoneOfAnotherSubnet() {
    bench.configure(Map.of("max_connections", 20, "allow", new String[] {"10.0.0.0/8"}));
    bench.iot.slow = true;
    for (int i = 1; i <= 200; i++) {
      send(bench.connect("10.0.0." + i), "n" + i + ".iot.home.arpa", Type.A);
    }

    assertThat(bench.connect("192.168.1.52").state).isEqualTo("open");
    assertThat(stream.state).isEqualTo("open");
  }

  @Test
  void atTheLimitWithNoneIdleTheNewcomerIsTurnedAway() {
    bench.configure(Map.of("max_connections", 1));
    bench.iot.slow = true;
    send(stream, LASER, Type.A);
    assertThat(bench.connect("192.168.1.52").state).isEqualTo("aborted");
    assertThat(bench.counter("connections_rejected")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"192.168.1.66,128", "198.51.100.1,16"})
  void aFloodOfConnectionsDisplacesOnlyItsOwn(String flooder, int share) {
    List<FakeStream> flood =
        IntStream.range(0, 2000).mapToObj(i -> bench.connect(flooder)).toList();
    assertThat(flood).filteredOn(each -> each.state.equals("open")).hasSize(share);
    assertThat(stream.state).isEqualTo("open");
  }

  @Test
  void aPaddedQueryGetsAPaddedAnswerOnTlsOnly() {
    FakeStream secure = bench.connect(CLIENT, Transport.TLS);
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
