package org.lanspan.llq.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;
import static org.lanspan.testkit.WireText.sized;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Answer;
import org.lanspan.testkit.RecordingSession;
import org.lanspan.testkit.ScriptedAuthority;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Every message here is written from the tables of RFC 8764. */
class LlqServerTest {
  private static final String IPP = " '_ipp' '_tcp' 'lan' 00 ";
  private static final String BROWSE = IPP + "000c 0001 ";
  private static final String NO_ID = "0000000000000000";
  private static final String ONE = "_ipp._tcp.lan. 4500 PTR One._ipp._tcp.lan.\n";
  private static final String TWO = ONE.replace("One", "Two");
  private static final String ADD_ONE = "c00c 000c 0001 00001194 0006 'One' c00c";
  private static final String ADD_TWO = ADD_ONE.replace("One", "Two");

  private final VirtualClock clock = new VirtualClock();
  private final ScriptedAuthority zone = new ScriptedAuthority("lan.");
  private final LlqServer server =
      new LlqServer(clock, clock::isMemoryShort, () -> new Random(8764));
  private RecordingSession peer = peer("192.168.1.10:5352");

  @BeforeEach
  void serveTheZone() {
    server.authority = zone;
  }

  @Test
  void challengeEchoesTheQuestionWithAnIdAndALease() {
    zone.set(ONE);
    String challenge = only(ask(BROWSE, option(1, 0, NO_ID, 600)));

    assertThat(idIn(challenge)).isNotEqualTo(NO_ID);
    assertThat(challenge).isEqualTo(reply(BROWSE, option(1, 0, idIn(challenge), 600)));
  }

  @Test
  void setupLeavesNoStateAndARepeatGetsTheSameChallenge() {
    String first = challenge(BROWSE);
    clock.advance(2_000);

    assertThat(challenge(BROWSE)).isEqualTo(first);
    assertThat(zone.openWatches()).isZero();
    assertThat(clock.pendingTimers()).isZero();
    assertThat(held()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 30", "3, 30", "36000, 3600", "-1, 3600"})
  void leaseIsKeptWithinBounds(int wanted, int granted) {
    assertThat(only(ask(BROWSE, option(1, 0, NO_ID, wanted)))).endsWith("%08x".formatted(granted));
  }

  @Test
  void ackCarriesTheAnswersWithTheirOwnTtlsAndTheirAdditionals() {
    zone.set(ONE + "One._ipp._tcp.lan. 120 SRV 0 0 631 h.lan.");
    String option = option(1, 0, challenge(BROWSE), 600);
    String srv = "c02b 0021 0001 00000078 000d 0000 0000 0277 'h' 'lan' 00";

    assertThat(ask(BROWSE, option))
        .containsExactly(
            hex("1234 8400 0001 0001 0000 0002" + BROWSE + ADD_ONE + srv + opt(option)));
  }

  @Test
  void ackWaitsForTheFirstAnswerAndOneServesARetransmissionToo() {
    String option = option(1, 0, challenge(BROWSE), 600);
    assertThat(ask(BROWSE, option)).isEmpty();
    clock.advance(2_000);
    assertThat(ask(BROWSE, option)).isEmpty();
    zone.set(ONE);

    assertThat(peer.takeHex())
        .containsExactly(reply(BROWSE, 1, ADD_ONE, option(1, 0, idIn(option), 598)));
  }

  @Test
  void ackIsEmptyAfterSixSecondsAndTheQueryStays() {
    String id = challenge(BROWSE);
    ask(BROWSE, option(1, 0, id, 600));
    clock.advance(5_999);
    assertThat(peer.take()).isEmpty();
    clock.advance(1);
    assertThat(peer.takeHex()).containsExactly(reply(BROWSE, option(1, 0, id, 594)));

    zone.set(ONE);
    assertThat(only(peer.takeHex())).endsWith(event(id, 1, ADD_ONE));
  }

  @Test
  void repeatedChallengeResponseGetsTheAckAgainButItIsNeverResentUnasked() {
    String id = established(ONE);
    clock.advance(100_000);

    assertThat(ask(BROWSE, option(1, 0, id, 600)))
        .containsExactly(reply(BROWSE, 1, ADD_ONE, option(1, 0, id, 500)));
    assertThat(held()).isOne();
  }

  @Test
  void challengeHoldsForItsLeaseAndNotMuchLonger() {
    zone.set(ONE);
    String early = challenge(BROWSE);
    clock.advance(200_000);
    String late = challenge(BROWSE);
    clock.advance(600_000);

    assertThat(ask(BROWSE, option(1, 0, early, 600))).containsExactly(failure(BROWSE, 4));
    assertThat(only(ask(BROWSE, option(1, 0, late, 600)))).contains(hex(ADD_ONE));
  }

  @Test
  void idIsGoodOnlyForItsAddressPortQuestionAndLease() {
    zone.set(ONE);
    String id = challenge(BROWSE);
    String other = IPP + "0010 0001";

    assertThat(ask(other, option(1, 0, id, 600))).containsExactly(failure(other, 4));
    assertThat(ask(BROWSE, option(1, 0, id, 601))).containsExactly(failure(BROWSE, 4));
    for (String stranger : List.of("192.168.1.11:5352", "192.168.1.10:5353")) {
      peer = peer(stranger);
      assertThat(ask(BROWSE, option(1, 0, id, 600))).containsExactly(failure(BROWSE, 4));
    }
    assertThat(held()).isZero();
  }

  @Test
  void unprovenSenderNeverGetsMoreBytesThanItSent() {
    zone.set(printers(0, 50));
    Random random = new Random(1);
    int answered = 0;
    for (int i = 0; i < 5_000; i++) {
      String option = i % 2 == 0 ? option(1, 0, NO_ID, 600) : "0001" + sized("00".repeat(i % 20));
      byte[] request = bytes("1234 0000 0001 0000 0000 0001" + BROWSE + opt(option));
      request[random.nextInt(request.length)] = (byte) random.nextInt(256);
      server.received(request, peer);
      List<byte[]> replies = peer.take();
      answered += replies.size();

      assertThat(replies.stream().mapToInt(r -> r.length).sum())
          .isLessThanOrEqualTo(request.length);
    }
    assertThat(answered).isGreaterThan(1_000);
    assertThat(held()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "00ff 0001, 0001 0012 0001 0001 0000 0000000000000000 00000258, 3",
    "000c 00ff, 0001 0012 0001 0001 0000 0000000000000000 00000258, 3",
    "000c 0000, 0001 0012 0001 0001 0000 0000000000000000 00000258, 3",
    "000c 0001, 0001 0012 0001 0009 0000 0000000000000000 00000258, 3",
    "000c 0001, 0001 0013 0001 0001 0000 0000000000000000 00000258 00, 3",
    "000c 0001, 0001 0012 0002 0001 0000 0000000000000000 00000258, 5",
    "000c 0003, 0001 0012 0001 0001 0000 0000000000000000 00000258, 6"
  })
  void errorIsInTheOptionAndNotInTheHeader(String typeAndClass, String option, int error) {
    assertThat(ask(IPP + typeAndClass, option)).containsExactly(failure(IPP + typeAndClass, error));
  }

  @Test
  void severalQuestionsSucceedOrFailEachInItsPlace() {
    zone.set(ONE);
    String questions = "'example' 00 000c 0001" + BROWSE;
    String setup = option(1, 0, NO_ID, 600);
    server.received(bytes("1234 0000 0002 0000 0000 0001" + questions + opt(setup + setup)), peer);
    String challenge = only(peer.takeHex());

    String options = option(1, 6, NO_ID, 0) + option(1, 0, idIn(challenge), 600);
    assertThat(challenge)
        .isEqualTo(hex("1234 8400 0002 0000 0000 0001" + questions + opt(options)));
  }

  @Test
  void hiddenZoneFailsTheHandshake() {
    zone.fail(new Answer.Refused("hidden"));

    assertThat(ask(BROWSE, option(1, 0, challenge(BROWSE), 600)))
        .containsExactly(failure(BROWSE, 6));
    assertThat(held()).isZero();
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void removalHasTtlMinusOne() {
    String id = established(ONE + TWO);
    zone.set(TWO);

    assertThat(only(peer.takeHex()))
        .endsWith(event(id, 1, "c00c 000c 0001 ffffffff 0006 'One' c00c"));
  }

  @Test
  void newTtlIsNoEvent() {
    established(ONE);
    zone.set(ONE.replace("4500", "120"));

    assertThat(peer.take()).isEmpty();
  }

  @Test
  void unacknowledgedEventIsResentAfterTwoAndFourSecondsAndEndsTheQueryAfterEight() {
    established(ONE);
    zone.set(ONE + TWO);
    String event = only(peer.takeHex());
    for (int wait : List.of(2_000, 4_000)) {
      clock.advance(wait - 1);
      assertThat(peer.take()).isEmpty();
      clock.advance(1);
      assertThat(peer.takeHex()).containsExactly(event);
    }
    clock.advance(7_999);
    assertThat(held()).isOne();

    clock.advance(1);
    assertThat(peer.take()).isEmpty();
    assertThat(counter("unreachable")).isOne();
    assertThat(zone.openWatches()).isZero();
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void acknowledgmentStopsResendingAndReleasesTheNextEvent() {
    String id = established(ONE);
    zone.set(ONE + TWO);
    String first = only(peer.takeHex());
    assertThat(first).endsWith(event(id, 1, ADD_TWO));
    zone.set(ONE);
    assertThat(peer.take()).isEmpty();

    acknowledge(first, peer);
    acknowledge(only(peer.takeHex()), peer);
    clock.advance(60_000);
    assertThat(peer.take()).isEmpty();
    assertThat(held()).isOne();
  }

  @Test
  void acknowledgmentFromElsewhereOrOfAnotherMessageDoesNotCount() {
    established(ONE);
    zone.set(ONE + TWO);
    String event = only(peer.takeHex());
    acknowledge(event, peer("192.168.1.11:5352"));
    acknowledge((event.startsWith("0") ? "1" : "0") + event.substring(1), peer);
    clock.advance(2_000);

    assertThat(peer.takeHex()).containsExactly(event);
  }

  @Test
  void refreshExtendsTheLeaseAndCarriesNoAnswers() {
    String id = established(ONE);
    clock.advance(480_000);
    assertThat(ask(BROWSE, option(2, 0, id, 600)))
        .containsExactly(reply(BROWSE, option(2, 0, id, 600)));

    clock.advance(599_999);
    assertThat(held()).isOne();
  }

  @Test
  void expiredQueryGetsNoEventsAndCannotBeRefreshed() {
    String id = established(ONE);
    clock.advance(600_000);
    zone.set(TWO);

    assertThat(ask(BROWSE, option(2, 0, id, 600)))
        .containsExactly(reply(BROWSE, option(2, 4, id, 0)));
    assertThat(counter("expired")).isOne();
    assertThat(zone.openWatches()).isZero();
  }

  @Test
  void leaseOfZeroEndsTheQuery() {
    String id = established(ONE);

    assertThat(ask(BROWSE, option(2, 0, id, 0)))
        .containsExactly(reply(BROWSE, option(2, 0, id, 0)));
    assertThat(held()).isZero();
  }

  @Test
  void newSetupOfTheSameQuestionReplacesTheOld() {
    String first = established(ONE);
    clock.advance(100_000);

    assertThat(established(ONE)).isNotEqualTo(first);
    assertThat(zone.openWatches()).isOne();
  }

  @Test
  void clientPastItsLimitGetsServFullWithATimeAndOthersDoNot() {
    zone.set(ONE);

    assertThat(setUpMany("192.168.1.10", 1280)).isEqualTo(128);
    assertThat(counter("subscriptions_over_limit")).isEqualTo(1280 - 128);
    assertThat(setUpMany("192.168.1.11", 1)).isOne();
  }

  @Test
  void tenTimesTheQueriesInAllLeaveAQuarterForClientsThatHoldFew() {
    zone.set(ONE);
    IntStream.range(0, 10).forEach(i -> setUpMany("10.0.0." + i, 1024));

    assertThat(held()).isEqualTo(768 + 4 * 8);
    assertThat(counter("subscriptions_over_limit")).isEqualTo(10_240 - held());
    assertThat(setUpMany("192.168.1.11", 1)).isOne();

    IntStream.range(0, 100).forEach(i -> setUpMany("10.0.1." + i, 8));
    assertThat(zone.openWatches()).isEqualTo(1024);
  }

  @Test
  void whileMemoryIsShortOnlyClientsThatHoldFewGetMoreAndNotWithoutEnd() {
    zone.set(ONE);
    clock.setMemoryShort(true);

    assertThat(setUpMany("192.168.1.10", 640)).isEqualTo(64);
    assertThat(setUpMany("192.168.1.11", 80)).isEqualTo(8);

    IntStream.range(0, 160).forEach(i -> setUpMany("10.0.0." + i, 8));
    assertThat(setUpMany("10.0.1.1", 80)).as("another subnet").isEqualTo(8);
    assertThat(setUpMany("10.0.2.1", 1)).isZero();
    assertThat(held()).isEqualTo(64 + 128);
  }

  @Test
  void queriesLongestBehindEndOnceTheirOldAnswersTakeTooMuch() {
    List<Record> all = ZoneText.records(printers(0, 440));
    zone.set(all);
    clock.setMemoryShort(true);
    for (int i = 0; i < 40; i++) {
      assertThat(setUpMany("10.0.0." + i, 1)).isOne();
      zone.set(all.subList(i, i + 400));
      clock.advance(0);
    }

    // An answer takes about 55 kB of the 256.
    assertThat(held()).isBetween(2L, 6L);
    assertThat(counter("subscriptions_stalled")).isEqualTo(40 - held());
    assertThat(setUpMany("192.168.1.11", 1)).isOne();
  }

  @Test
  void recordThatFitsInNoDatagramIsLeftOutAndCounted() {
    String id = established(ONE);
    Record one = ZoneText.record(ONE);
    Record huge = Record.newRecord(one.getName(), Type.NULL, DClass.IN, 120, new byte[65_000]);
    String question = IPP + "000a 0001";
    ask(question, option(1, 0, challenge(question), 600));
    clock.advance(6_000);
    peer.take();
    zone.set(List.of(one, huge, ZoneText.record(TWO)));

    assertThat(only(peer.takeHex())).endsWith(event(id, 1, ADD_TWO));
    assertThat(counter("oversize_records")).isOne();
  }

  @Test
  void queryOutlastsAZoneThatFailsForAWhile() {
    String id = established(ONE);
    zone.fail(new Answer.Failed("stopped"));
    zone.set(ONE + TWO);
    clock.advance(15_000);
    zone.recover();
    clock.advance(5_000);

    assertThat(only(peer.takeHex())).endsWith(event(id, 1, ADD_TWO));
  }

  @Test
  void closingLeavesNothing() {
    established(ONE);
    zone.set(TWO);
    String other = IPP + "0010 0001";
    peer.take();
    ask(other, option(1, 0, challenge(other), 600));
    server.close();

    assertThat(zone.openWatches()).isZero();
    assertThat(clock.pendingTimers()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void answersBeyondOnePacketFollowAsEventsAndAddUpDespiteLoss(int seed) throws IOException {
    Random random = new Random(seed);
    zone.set(printers(0, 150));
    String option = option(1, 0, challenge(BROWSE), 600);
    Deque<String> inFlight = new ArrayDeque<>(ask(BROWSE, option));
    Set<Record> known = new HashSet<>();
    apply(inFlight.remove(), known);
    for (int round = 0; round < 20 || !inFlight.isEmpty(); round++) {
      if (round < 20) {
        zone.set(printers(random.nextInt(50), 50 + random.nextInt(150)));
      }
      inFlight.addAll(peer.takeHex());
      String event = inFlight.remove();
      apply(event, known);
      if (random.nextInt(3) == 0) {
        clock.advance(2_000); // The acknowledgment is lost, and the event comes again.
        apply(only(peer.takeHex()), known);
      }
      acknowledge(event, peer);
      inFlight.addAll(peer.takeHex());
    }

    Record question = ZoneText.record(ONE);
    assertThat(known)
        .containsExactlyInAnyOrderElementsOf(zone.lookup(question.getName(), question.getType()));
  }

  /** dnsjava reads a TTL of -1 as zero (RFC 2181 §8). */
  private static void apply(String packet, Set<Record> known) throws IOException {
    assertThat(bytes(packet).length).isLessThanOrEqualTo(1232);
    for (Record record : new Message(bytes(packet)).getSection(Section.ANSWER)) {
      if (record.getTTL() == 0) {
        known.remove(record);
      } else {
        known.add(record);
      }
    }
  }

  private static String printers(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(number -> ONE.replace("One", "Printer" + number))
        .collect(Collectors.joining());
  }

  private String established(String records) {
    zone.set(records);
    String id = challenge(BROWSE);
    assertThat(ask(BROWSE, option(1, 0, id, 600))).hasSize(1);
    return id;
  }

  private String challenge(String question) {
    return idIn(only(ask(question, option(1, 0, NO_ID, 600))));
  }

  /** With a payload size of zero, as §3.2 allows. */
  private List<String> ask(String question, String option) {
    String opt = "00 0029 0000 00000000" + sized(option);
    server.received(bytes("1234 0000 0001 0000 0000 0001" + question + opt), peer);
    return peer.takeHex();
  }

  private void acknowledge(String event, RecordingSession from) {
    String header = event.substring(0, 4) + "8000 0000 0000 0000 0001";
    server.received(bytes(header + opt(option(3, 0, idIn(event), 0))), from);
  }

  /** Gives how many were taken. Each of the others must have got SERV-FULL at once. */
  private int setUpMany(String address, int count) {
    int taken = 0;
    for (int port = 1; port <= count; port++) {
      peer = peer(address + ":" + port);
      String reply = only(ask(BROWSE, option(1, 0, NO_ID, 600)));
      if (idIn(reply).equals(NO_ID)) {
        assertThat(reply).isEqualTo(reply(BROWSE, option(1, 1, NO_ID, 60)));
      } else {
        assertThat(ask(BROWSE, option(1, 0, idIn(reply), 600))).isNotEmpty();
        taken++;
      }
    }
    return taken;
  }

  private long counter(String name) {
    return server.status().counters().get(name);
  }

  private long held() {
    return server.status().gauges().get("subscriptions");
  }

  private static String option(int opcode, int error, String id, int lease) {
    return hex("0001 0012 0001 %04x %04x %s %08x".formatted(opcode, error, id, lease));
  }

  private static String opt(String options) {
    return " 00 0029 04d0 00000000" + sized(options);
  }

  private static String reply(String question, String option) {
    return reply(question, 0, "", option);
  }

  private static String reply(String question, int count, String answers, String option) {
    return hex("1234 8400 0001 %04x 0000 0001".formatted(count) + question + answers + opt(option));
  }

  private static String failure(String question, int error) {
    return reply(question, option(1, error, NO_ID, 0));
  }

  /** All of an event but its random message ID. */
  private static String event(String id, int count, String answers) {
    return reply(BROWSE, count, answers, option(3, 0, id, 0)).substring(4);
  }

  private static String idIn(String endsWithOption) {
    return endsWithOption.substring(endsWithOption.length() - 24, endsWithOption.length() - 8);
  }

  private static String only(List<String> messages) {
    assertThat(messages).hasSize(1);
    return messages.get(0);
  }

  private static RecordingSession peer(String endpoint) {
    return new RecordingSession(endpoint, Transport.UDP);
  }
}
