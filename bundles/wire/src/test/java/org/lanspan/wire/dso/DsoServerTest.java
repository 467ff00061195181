package org.lanspan.wire.dso;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.lanspan.testkit.RecordingStream.State.ABORTED;
import static org.lanspan.testkit.RecordingStream.State.CLOSED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.testkit.RecordingStream;
import org.lanspan.testkit.VirtualClock;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/** Every message here is written from the figures of RFC 8490. */
class DsoServerTest {
  private static final String NO_RECORDS = " 0000 0000 0000 0000 ";
  private static final String REQUEST = "0001 3000" + NO_RECORDS;
  private static final String UNIDIRECTIONAL = "0000 3000" + NO_RECORDS;
  private static final String QUERY = "0009 0000 0001 0000 0000 0001 'a' 00 0001 0001";
  private static final String OPT = " 00 0029 04d0 00000000 ";

  private final VirtualClock clock = new VirtualClock();
  private final RecordingStream stream = new RecordingStream("192.0.2.1:4000");
  private final List<String> notices = new ArrayList<>();
  private final DsoServer server = new DsoServer(clock, DsoChannel.of(stream), new Sample());
  private boolean active;
  private boolean room = true;

  /** F800 starts an operation, and F801 carries a two-byte notice. */
  private final class Sample implements DsoServer.Service {
    @Override
    public Usage usage(int type) {
      return switch (type) {
        case 0xF800 -> Usage.REQUEST;
        case 0xF801 -> Usage.UNIDIRECTIONAL;
        default -> Usage.UNKNOWN;
      };
    }

    @Override
    public void received(DsoMessage message) throws WireParseException {
      if (message.id() == 0) {
        notices.add(hex(message.primary().input().readByteArray(2)));
      } else {
        active = true;
        server.respond(message, Rcode.NOERROR);
      }
    }

    @Override
    public boolean active() {
      return active;
    }

    @Override
    public boolean admits() {
      return room;
    }
  }

  @Test
  void keepaliveEstablishesTheSession() {
    assertThat(exchange(REQUEST + "0001 0008 00003a98 0036ee80"))
        .containsExactly(hex("0001 b000" + NO_RECORDS + "0001 0008 00003a98 0036ee80"));
    assertThat(server.isEstablished()).isTrue();
  }

  @Test
  void anySuccessfulRequestEstablishesTheSession() {
    assertThat(exchange(REQUEST + "f800 0000")).containsExactly(hex("0001 b000" + NO_RECORDS));
    assertThat(server.isEstablished()).isTrue();
  }

  @Test
  void initiatesNothingBeforeTheSessionIsEstablished() {
    assertThatIllegalStateException().isThrownBy(() -> server.send(bytes(UNIDIRECTIONAL)));
    server.shutDown(Rcode.NOERROR, 1000);

    assertThat(stream.take()).isEmpty();
    assertThat(stream.state()).isEqualTo(CLOSED);
  }

  @Test
  void neverGrantsAKeepaliveIntervalUnderTenSeconds() {
    assertThat(exchange(REQUEST + "0001 0008 00000000 00000064"))
        .containsExactly(hex("0001 b000" + NO_RECORDS + "0001 0008 00000000 00002710"));
  }

  @Test
  void grantsFiniteTimeoutsToAClientThatAsksForInfinity() {
    assertThat(exchange(REQUEST + "0001 0008 ffffffff ffffffff"))
        .containsExactly(hex("0001 b000" + NO_RECORDS + "0001 0008 0000ea60 0036ee80"));
  }

  @Test
  void ignoresZBitsAndTheRcodeOfARequest() {
    assertThat(exchange("0001 37f5" + NO_RECORDS + "f800 0000"))
        .containsExactly(hex("0001 b000" + NO_RECORDS));
  }

  @Test
  void ignoresUnknownAdditionalTlvs() {
    assertThat(exchange(REQUEST + "f800 0000 f8ff 0002 abcd"))
        .containsExactly(hex("0001 b000" + NO_RECORDS));
  }

  @Test
  void unknownPrimaryTlvGetsDsotypeniWithoutACopyAndEstablishesNothing() {
    assertThat(exchange(REQUEST + "f8ff 0002 abcd"))
        .containsExactly(hex("0001 b00b" + NO_RECORDS + "0002 0004 0036ee80"));
    assertThat(server.isEstablished()).isFalse();
    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0001 3000 0001 0000 0000 0000 f800 0000",
        "0001 3000 0000 0001 0000 0000 f800 0000",
        "0001 3000 0000 0000 0001 0000 f800 0000",
        "0001 3000 0000 0000 0000 0001 f800 0000",
        REQUEST,
        REQUEST + "f800 0004 abcd",
        REQUEST + "f800 0000 00",
        REQUEST + "0001 0004 00003a98",
        REQUEST + "0001 0000"
      })
  void malformedRequestGetsFormerr(String request) {
    assertThat(exchange(request))
        .containsExactly(hex("0001 b001" + NO_RECORDS + "0002 0004 000493e0"));
    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @Test
  void paddingIsNoPrimaryTlv() {
    assertThat(exchange(REQUEST + "0003 0000")).singleElement().asString().startsWith("0001b001");
  }

  @Test
  void paddedRequestGetsAPaddedResponse() {
    assertThat(exchange(REQUEST + "f800 0000 0003 0003 a1b2c3"))
        .containsExactly(hex("0001 b000" + NO_RECORDS + "0003 01c4" + "00".repeat(452)));
  }

  @Test
  void unidirectionalMessageGetsNoResponse() {
    establish(15_000, 15_000);

    assertThat(exchange(UNIDIRECTIONAL + "f801 0002 abcd")).isEmpty();
    assertThat(notices).containsExactly("abcd");
  }

  @Test
  void unidirectionalMessageBeforeAnyRequestIsFatal() {
    assertThat(exchange(UNIDIRECTIONAL + "f801 0002 abcd")).isEmpty();
    assertThat(stream.state()).isEqualTo(ABORTED);
    assertThat(notices).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        UNIDIRECTIONAL + "f800 0000", // §5.4.1: a request without an ID
        REQUEST + "f801 0002 abcd", // §5.4.1: a unidirectional message with one
        "0000 b000" + NO_RECORDS, // §5.4.1: a response with ID zero
        "0007 b000" + NO_RECORDS, // §5.5.2: a response to nothing
        UNIDIRECTIONAL + "f8ff 0000", // §5.4.5: unknown and unidirectional
        UNIDIRECTIONAL + "0001 0008 00003a98 00003a98", // §7.1: Keepalive without an ID
        UNIDIRECTIONAL + "0002 0004 000003e8", // §7.2.1: Retry Delay from a client
        REQUEST + "0002 0004 000003e8",
        UNIDIRECTIONAL, // §5.4.3: an error that cannot be answered
        UNIDIRECTIONAL + "f801 0001 ab 0003 0000",
        "0000 3000 0001 0000 0000 0000 f801 0002 abcd",
        "0001 0000" + NO_RECORDS,
        "0001 30"
      })
  void fatalErrorAbortsWithoutAResponse(String message) {
    establish(15_000, 15_000);

    assertThat(exchange(message)).isEmpty();
    assertThat(stream.state()).isEqualTo(ABORTED);
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void ednsTcpKeepaliveInASessionIsFatal() {
    establish(15_000, 15_000);
    server.receivedOther(bytes(QUERY + OPT + "0006 000c 0002 0000"));
    assertThat(stream.state()).isEqualTo(OPEN);

    server.receivedOther(bytes(QUERY + OPT + "000a 000c 0002 0000 000b 0000"));
    assertThat(stream.state()).isEqualTo(ABORTED);
  }

  @Test
  void ednsTcpKeepaliveBeforeASessionIsAllowed() {
    server.receivedOther(bytes(QUERY + OPT + "0004 000b 0000"));

    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @Test
  void inactiveSessionIsAbortedAfterTwiceItsTimeout() {
    establish(20_000, 3_600_000);

    assertAbortedAfter(40_000);
  }

  @Test
  void inactiveSessionGetsAtLeastFiveSeconds() {
    establish(0, 3_600_000);

    assertAbortedAfter(5_000);
  }

  @Test
  void keepalivesDoNotCountAsActivity() {
    establish(15_000, 15_000);
    clock.advance(20_000);
    establish(15_000, 15_000);

    assertAbortedAfter(10_000);
  }

  @Test
  void ordinaryMessagesCountAsActivity() {
    establish(15_000, 15_000);
    clock.advance(20_000);
    server.receivedOther(bytes(QUERY + OPT + "0000"));

    assertAbortedAfter(30_000);
  }

  @Test
  void inactivityIsCountedFromTheEndOfTheLastOperation() {
    establish(15_000, 3_600_000);
    exchange(REQUEST + "f800 0000");
    clock.advance(600_000);
    active = false;
    exchange(UNIDIRECTIONAL + "f801 0002 0001");

    assertAbortedAfter(30_000);
  }

  @Test
  void reducedInactivityTimeoutComesWithAGracePeriod() {
    establish(60_000, 3_600_000);
    clock.advance(50_000);
    establish(1_000, 3_600_000);

    assertAbortedAfter(5_000);
  }

  @Test
  void silentClientIsAbortedAfterTwiceTheKeepaliveInterval() {
    establish(15_000, 100_000);
    exchange(REQUEST + "f800 0000");
    clock.advance(150_000);
    establish(15_000, 100_000);

    assertAbortedAfter(200_000);
  }

  @Test
  void activeClientThatNeverSentAKeepaliveIsProbedInsteadOfAborted() {
    String probe = hex(UNIDIRECTIONAL + "0001 0008 00003a98 000dbba0");
    exchange(REQUEST + "f800 0000");
    clock.advance(29_999);
    assertThat(stream.take()).isEmpty();

    clock.advance(1 + 1_800_000);
    assertThat(stream.takeHex()).containsExactly(probe, probe);
    assertThat(stream.state()).isEqualTo(OPEN);
  }

  @Test
  void inactivityTimeoutIsFifteenSecondsUntilAgreed() {
    exchange(REQUEST + "f800 0000");
    active = false;

    assertAbortedAfter(30_000);
  }

  @Test
  void retryDelayIsTheLastMessageAndLaterRequestsAreIgnored() {
    establish(15_000, 15_000);
    server.dismiss(Rcode.REFUSED, 1000);
    server.received(bytes(REQUEST + "f800 0000"));
    server.send(bytes(UNIDIRECTIONAL + "f801 0000"));

    assertThat(stream.takeHex())
        .containsExactly(hex("0000 3005" + NO_RECORDS + "0002 0004 000003e8"));
    assertThat(active).isFalse();
  }

  @Test
  void clientThatStaysFiveSecondsAfterARetryDelayIsAborted() {
    establish(15_000, 15_000);
    server.dismiss(Rcode.NOERROR, 1000);

    assertAbortedAfter(5_000);
  }

  @Test
  void fullServerAnswersTheKeepaliveAndThenSendsARetryDelay() {
    room = false;

    assertThat(exchange(REQUEST + "0001 0008 00003a98 00003a98"))
        .containsExactly(
            hex("0001 b000" + NO_RECORDS + "0001 0008 00003a98 00003a98"),
            hex("0000 3002" + NO_RECORDS + "0002 0004 0000ea60"));
  }

  @Test
  void closedSessionLeavesNoTimer() {
    establish(15_000, 15_000);
    server.dismiss(Rcode.NOERROR, 1000);
    server.closed();

    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void everyDamagedRequestGetsOneResponseOrAnAbort() {
    Random random = new Random(8490);
    for (int i = 0; i < 5_000; i++) {
      byte[] request = bytes(REQUEST + "0001 0008 00003a98 00003a98 0003 0002 0000");
      request[2 + random.nextInt(request.length - 2)] = (byte) random.nextInt(256);
      RecordingStream own = new RecordingStream("192.0.2.1:4000");
      new DsoServer(clock, DsoChannel.of(own), new Sample()).received(request);

      assertThat(own.take()).as(hex(request)).hasSize(own.state() == ABORTED ? 0 : 1);
    }
  }

  private void establish(int inactivity, int interval) {
    exchange(REQUEST + "0001 0008 %08x %08x".formatted(inactivity, interval));
  }

  private List<String> exchange(String message) {
    server.received(bytes(message));
    return stream.takeHex();
  }

  private void assertAbortedAfter(long millis) {
    clock.advance(millis - 1);
    assertThat(stream.state()).isNotEqualTo(ABORTED);
    clock.advance(1);
    assertThat(stream.state()).isEqualTo(ABORTED);
  }
}
