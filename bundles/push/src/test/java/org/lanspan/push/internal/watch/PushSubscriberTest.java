package org.lanspan.push.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.RecordingStream.State.ABORTED;
import static org.lanspan.testkit.RecordingStream.State.CLOSED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;
import static org.lanspan.testkit.WireText.sized;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Stream;
import org.lanspan.testkit.RecordingStream;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.Names;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** The client's side of RFC 8765, against a server written from its figures. */
class PushSubscriberTest {
  private static final String COUNTS = " 0000 0000 0000 0000 ";
  private static final String IPP = " '_ipp' '_tcp' 'lan' 'home' 'arpa' 00 ";
  private static final String ADD_ONE = IPP + "000c 0001 00001194 0006 'One' c010";
  private static final String ADD_TWO = ADD_ONE.replace("One", "Two");

  private final VirtualClock clock = new VirtualClock();
  private final List<String> heard = new ArrayList<>();
  private final List<String> dialled = new ArrayList<>();
  private final List<PushSubscriber.Server> servers =
      new ArrayList<>(List.of(server("192.0.2.1:853")));
  private final PushSubscriber watch =
      new PushSubscriber(
          clock,
          Names.parse("_ipp._tcp.lan.home.arpa"),
          Type.PTR,
          (found, failed) -> found.accept(servers),
          new Heard());
  private RecordingStream stream;
  private Stream.Handler handler;

  private final class Heard implements PushSubscriber.Listener {
    @Override
    public void subscribed(InetSocketAddress server) {}

    @Override
    public void added(Record record) {
      heard.add("+" + record.rdataToString().split("\\.", -1)[0]);
    }

    @Override
    public void removed(Record record) {
      heard.add("-" + record.rdataToString().split("\\.", -1)[0]);
    }

    @Override
    public void interrupted(String reason) {
      heard.add("interrupted");
    }

    @Override
    public void failed(String reason) {
      heard.add(reason);
    }
  }

  @Test
  void subscribesOnceTheSessionIsEstablished() {
    watch.start();
    establish();

    assertThat(stream.takeHex())
        .last()
        .isEqualTo(hex("0002 3000" + COUNTS + "0040 001d" + IPP + "000c 0001"));
  }

  /** The three PUSH messages are from mDNSResponder 2600.100.147. */
  @Test
  void followsApplesServer() {
    String name = "045f697070045f746370036c616e04686f6d65046172706100";
    String add = "0000300000000000000000000041002f" + name + "000c000100001194000c09";
    subscribed();
    receive(add + "7072696e7465723031c010");
    receive(add + "7072696e7465723032c010");
    receive(
        "00003000000000000000000000410047"
            + name
            + "000c0001ffffffff000c097072696e7465723031c010"
            + "c010000c0001ffffffff000c097072696e7465723032c010");

    assertThat(heard).containsExactly("+printer01", "+printer02", "-printer01", "-printer02");
  }

  @ParameterizedTest
  @ValueSource(strings = {"000c 0001", "00ff 0001", "0000 00ff", "0021 00ff"})
  void eachCollectiveRemovalRemovesEveryRecord(String typeAndClass) {
    subscribed();
    push(ADD_ONE + ADD_TWO);
    push(IPP + typeAndClass + "fffffffe 0000");

    assertThat(heard).containsExactly("+One", "+Two", "-One", "-Two");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'other' 00 000c 0001 00000078 0001 00",
        IPP + "0010 0001 00000078 0002 'x'",
        IPP + "000c 0003 00000078 0001 00",
        IPP + "000c 0001 80000000 0001 00",
        IPP + "0010 0001 fffffffe 0000",
        "'other' 00 00ff 0001 fffffffe 0000"
      })
  void noticeThatMatchesNothingOrHasAnUnknownTtlIsIgnored(String notice) {
    subscribed();
    push(ADD_ONE + notice + ADD_TWO);

    assertThat(heard).containsExactly("+One", "+Two");
    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @Test
  void ttlOfZeroIsAnAddAndAnAliasMatchesAnyType() {
    subscribed();
    push(IPP + "0005 0001 00000000 0007 'alias' 00");

    assertThat(heard).containsExactly("+alias");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000 3000" + COUNTS + "0041 0000",
        "0000 3000" + COUNTS + "0041 000b 00 00ff 0001 00000078 0000",
        "0000 3000" + COUNTS + "0041 000b 00 000a 00ff ffffffff 0000",
        "0000 3000" + COUNTS + "0041 000c 00 000c 0001 fffffffe 0001 00",
        "0007 3000" + COUNTS + "0041 000b 00 000c 0001 fffffffe 0000",
        "0007 b000" + COUNTS + "0041 000b 00 000c 0001 fffffffe 0000",
        "0007 3000" + COUNTS + "0040 0005 00 000c 0001",
        "0000 3000" + COUNTS + "0042 0002 0002",
        "0000 3000" + COUNTS + "0043 0006 00 000c 0001 00"
      })
  void fatalErrorAbortsTheSession(String message) {
    subscribed();
    receive(message);

    assertThat(stream.state()).isEqualTo(ABORTED);
  }

  @Test
  void pushOfMoreThan16382BytesIsFatal() {
    subscribed();
    push("00 000a 0001 00000078" + sized("00".repeat(16_355)));
    assertThat(stream.state()).isEqualTo(OPEN);

    push("00 000a 0001 00000078" + sized("00".repeat(16_356)));
    assertThat(stream.state()).isEqualTo(ABORTED);
  }

  @Test
  void subscribeTlvInTheResponseIsIgnored() {
    watch.start();
    establish();
    receive("0002 b000" + COUNTS + "0040 0005 00 000c 0001");
    push(ADD_ONE);

    assertThat(heard).containsExactly("+One");
  }

  @Test
  void refusalMovesOnToTheNextServerAndTheLastOneEndsTheWatch() {
    servers.add(server("192.0.2.2:853"));
    watch.start();
    establish();
    receive("0002 b00e" + COUNTS);
    establish();
    receive("0002 b009" + COUNTS);

    assertThat(heard)
        .singleElement()
        .asString()
        .startsWith("192.0.2.1:853: it answered the subscription with ")
        .endsWith("; 192.0.2.2:853: the name is in none of its zones (NOTAUTH)");
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void reconnectsAndReportsOnlyWhatChangedMeanwhile() {
    subscribed();
    push(ADD_ONE + ADD_TWO);
    handler.closed("reset");
    clock.advance(500);
    establish();
    receive("0002 b000" + COUNTS);
    push(ADD_TWO + ADD_ONE.replace("One", "Six"));
    clock.advance(31_000);
    assertThat(heard).as("it may be asleep").doesNotContain("-One");
    clock.advance(1_000);

    assertThat(heard).containsExactly("+One", "+Two", "interrupted", "+Six", "-One");
  }

  @Test
  void staysAwayForTheRetryDelay() {
    subscribed();
    receive("0000 3000" + COUNTS + "0002 0004 0000ea60");
    assertThat(stream.state()).isEqualTo(CLOSED);
    clock.advance(59_999);
    assertThat(dialled).hasSize(1);

    clock.advance(8_000);
    assertThat(dialled).hasSize(2);
    assertThat(heard).containsExactly("interrupted");
  }

  @Test
  void backsOffWhileTheServerIsDown() {
    subscribed();
    for (int pause : List.of(500, 1_000, 2_000, 4_000, 8_000, 8_000)) {
      dialled.clear();
      handler.closed("refused");
      clock.advance(pause - 1);
      assertThat(dialled).isEmpty();
      clock.advance(1);
      assertThat(dialled).hasSize(1);
    }
  }

  @Test
  void stoppingClosesInGoodOrderAndLeavesNoTimer() {
    subscribed();
    watch.stop();

    assertThat(stream.state()).isEqualTo(CLOSED);
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void answerOfMoreThan16384RecordsEndsTheWatch() {
    subscribed();
    for (int batch = 0; batch < 1640 && stream.state() == OPEN; batch++) {
      push(
          IntStream.range(100 * batch, 100 * batch + 100)
              .mapToObj(number -> IPP + "000c 0001 00001194 0009 '%06d' c010".formatted(number))
              .collect(Collectors.joining()));
    }

    assertThat(heard).hasSize(16_401).endsWith("the answer has more than 16384 records");
    assertThat(stream.state()).isEqualTo(CLOSED);
  }

  private PushSubscriber.Server server(String endpoint) {
    return new PushSubscriber.Server(
        Addresses.parseEndpoint(endpoint),
        events -> {
          dialled.add(endpoint);
          handler = events;
          stream = new RecordingStream(endpoint);
          return stream;
        });
  }

  private void subscribed() {
    watch.start();
    establish();
    receive("0002 b000" + COUNTS);
  }

  private void establish() {
    handler.opened();
    receive("0001 b000" + COUNTS + "0001 0008 00003a98 0036ee80");
  }

  private void push(String changes) {
    receive("0000 3000" + COUNTS + "0041" + sized(changes));
  }

  private void receive(String message) {
    handler.received(bytes(message));
  }
}
