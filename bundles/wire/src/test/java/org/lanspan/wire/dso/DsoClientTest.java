package org.lanspan.wire.dso;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.RecordingStream.State.ABORTED;
import static org.lanspan.testkit.RecordingStream.State.CLOSED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.stream.Stream;
import org.lanspan.testkit.RecordingStream;
import org.lanspan.testkit.VirtualClock;

class DsoClientTest {
  private static final String COUNTS = " 0000 0000 0000 0000 ";
  private static final String WISH = "0001 0008 00003a98 0036ee80";
  private static final String GRANT = "0001 0008 00003a98 0000ea60";

  private final VirtualClock clock = new VirtualClock();
  private final RecordingStream stream = new RecordingStream("192.0.2.1:853");
  private final List<String> heard = new ArrayList<>();
  private Stream.Handler handler;
  private DsoClient client;

  private final class Sample implements DsoClient.Listener {
    @Override
    public Usage usage(int type) {
      return type == 0xF801 ? Usage.UNIDIRECTIONAL : Usage.UNKNOWN;
    }

    @Override
    public void received(DsoMessage message) {
      heard.add("notice " + hex(message.primary().data()));
    }

    @Override
    public void established() {
      heard.add("established");
    }

    @Override
    public void ended(String reason, OptionalLong delay) {
      heard.add(delay.isPresent() ? "ended for " + delay.getAsLong() : "ended");
    }
  }

  @BeforeEach
  void connect() {
    client =
        DsoClient.open(
            clock,
            new Timeouts(15_000, 3_600_000),
            DsoClient.PATIENCE_MILLIS,
            new Sample(),
            events -> {
              handler = events;
              return stream;
            });
    handler.opened();
  }

  @Test
  void establishesTheSessionWithAKeepalive() {
    assertThat(stream.takeHex()).containsExactly(hex("0001 3000" + COUNTS + WISH));
    assertThat(heard).isEmpty();

    receive("0001 b000" + COUNTS + GRANT);
    assertThat(heard).containsExactly("established");
  }

  @Test
  void abortsWhenTheServerIsSilentForThirtySeconds() {
    clock.advance(29_999);
    assertThat(stream.state()).isEqualTo(OPEN);

    clock.advance(1);
    assertThat(stream.state()).isEqualTo(ABORTED);
    assertThat(heard).containsExactly("ended");
  }

  @Test
  void leavesAServerWithoutDsoAloneForAnHour() {
    receive("0001 b004" + COUNTS);

    assertThat(heard).containsExactly("ended for 3600000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", GRANT + GRANT, "0001 0008 00003a98 0000270f", "0001 0004 00003a98"})
  void badKeepaliveResponseIsFatal(String tlvs) {
    receive("0001 b000" + COUNTS + tlvs);

    assertThat(stream.state()).isEqualTo(ABORTED);
    assertThat(heard).containsExactly("ended");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000 b000" + COUNTS,
        "0009 b000" + COUNTS,
        "0002 b000" + COUNTS,
        "0009 3000" + COUNTS + GRANT,
        "0009 3000" + COUNTS + "0002 0004 000003e8",
        "0000 3000" + COUNTS + "0002 0002 03e8",
        "0000 3000" + COUNTS + "f8ff 0000"
      })
  void fatalErrorAbortsWithoutAResponse(String message) {
    subscribed();
    receive(message);

    assertThat(stream.take()).isEmpty();
    assertThat(stream.state()).isEqualTo(ABORTED);
  }

  @Test
  void unknownRequestGetsDsotypeni() {
    subscribed();
    receive("0002 3000" + COUNTS + "f8ff 0000");

    assertThat(stream.takeHex()).singleElement().asString().startsWith("0002b00b");
  }

  @Test
  void deliversUnidirectionalMessages() {
    subscribed();
    receive("0000 3000" + COUNTS + "f801 0002 abcd f8ff 0000");

    assertThat(heard).containsExactly("notice abcd");
  }

  @Test
  void sendsAKeepaliveAtTheGrantedInterval() {
    subscribed();
    clock.advance(59_999);
    assertThat(stream.take()).isEmpty();

    clock.advance(1);
    assertThat(stream.takeHex()).containsExactly(hex("0003 3000" + COUNTS + WISH));
  }

  @Test
  void findsADeadServerEvenWhileItKeepsSending() {
    subscribed();
    for (int second = 0; second < 90; second++) {
      client.send(DsoMessage.unidirectional(Tlv.of(0xF801, new byte[2])));
      clock.advance(1_000);
    }

    assertThat(stream.state()).isEqualTo(ABORTED);
  }

  @Test
  void obeysTimeoutsThatTheServerDictates() {
    subscribed();
    receive("0000 3000" + COUNTS + "0001 0008 00003a98 ffffffff");
    clock.advance(100L * 24 * 3_600_000);

    assertThat(stream.take()).isEmpty();
    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @Test
  void closesOnceInactiveForTheTimeout() {
    DsoClient.Operation operation = subscribed();
    clock.advance(20_000);
    operation.finish();
    clock.advance(14_999);
    assertThat(stream.state()).isEqualTo(OPEN);

    clock.advance(1);
    assertThat(stream.state()).isEqualTo(CLOSED);
  }

  @Test
  void hearsTheServerCancelAnOperation() {
    subscribed();
    receive("0002 b009" + COUNTS);

    assertThat(heard).containsExactly("rcode 9");
    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @Test
  void operationFinishedBeforeItsResponseStillAcceptsIt() {
    receive("0001 b000" + COUNTS + GRANT);
    client.subscribe(response -> heard.add("response"), Tlv.of(0xF800, new byte[0])).finish();
    receive("0002 b000" + COUNTS);

    assertThat(heard).containsExactly("established");
    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @Test
  void neverReusesAnIdThatIsInUse() {
    subscribed();
    for (int i = 0; i < 0x10000; i++) {
      client.subscribe(response -> {}, Tlv.of(0xF802, new byte[0])).finish();
      String id = stream.takeHex().get(0).substring(0, 4);
      assertThat(id).isNotIn("0000", "0002");
      receive(id + "b000" + COUNTS);
    }
  }

  @Test
  void retryDelayClosesInGoodOrderWhateverItsRcode() {
    subscribed();
    receive("0000 300f" + COUNTS + "0002 0004 000003e8");
    handler.closed("closed");

    assertThat(stream.state()).isEqualTo(CLOSED);
    assertThat(heard).containsExactly("ended for 1000");
    assertThat(clock.pendingTimers()).isZero();
  }

  private DsoClient.Operation subscribed() {
    receive("0001 b000" + COUNTS + GRANT);
    DsoClient.Operation operation =
        client.subscribe(
            response -> heard.add("rcode " + response.rcode()), Tlv.of(0xF800, new byte[0]));
    receive("0002 b000" + COUNTS);
    stream.take();
    heard.clear();
    return operation;
  }

  private void receive(String message) {
    handler.received(bytes(message));
  }
}
