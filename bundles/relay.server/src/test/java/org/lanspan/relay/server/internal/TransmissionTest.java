package org.lanspan.relay.server.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.DsoText.NO_RECORDS;
import static org.lanspan.testkit.DsoText.request;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.hex;
import static org.lanspan.testkit.WireText.sized;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.testkit.VirtualLink;

/** What a client may put on a link. */
class TransmissionTest extends RelayServerFixture {
  private final Peer peer = subscriber();

  @Test
  void aQueryWaitsForTheLinksLimiter() {
    peer.say(encapsulated(QUERY));
    assertThat(onTheAttic()).isEmpty();

    limiter.grant(1);
    assertThat(onTheAttic()).containsExactly("IPV4 " + hex(QUERY));
  }

  @Test
  void withoutALimiterQueriesWaitForItsSuccessor() {
    peer.say(encapsulated(QUERY));
    relay.links.limiters.remove(limiter);
    peer.say(encapsulated(QUERY));
    clock.advance(1000);
    assertThat(onTheAttic()).isEmpty();

    Limiter successor = new Limiter();
    relay.links.limiters.add(successor);
    successor.grant(5);
    assertThat(onTheAttic()).hasSize(2);
  }

  @Test
  void aFloodingClientTakesTurnsWithOtherSenders() {
    for (int i = 0; i < 200; i++) {
      peer.say(encapsulated(QUERY));
    }
    String another = QUERY.replace("_ipp", "_ssh");
    otherSubscriber().say(encapsulated(another));
    limiter.grant(2);

    assertThat(onTheAttic()).containsExactly("IPV4 " + hex(QUERY), "IPV4 " + hex(another));
  }

  @Test
  void whatWaitsIsBoundedInSizeAndAge() {
    for (int i = 0; i < 3400; i++) {
      peer.say(encapsulated(QUERY));
    }
    // With what it costs to keep one, 337 of these fill 32 kB.
    assertThat(counters()).containsEntry("dropped_over_budget", 3400L - 337);

    clock.advance(TransmitQueue.MAX_WAIT_MILLIS + 1);
    limiter.grant(3400);

    assertThat(onTheAttic()).isEmpty();
    assertThat(counters())
        .containsEntry("dropped_over_budget", 3400L)
        .containsEntry("queries_sent", 0L);
  }

  @Test
  void whatWaitsForFortyLinksIsBoundedForTheConnection() {
    Map<String, Long> ids = new HashMap<>(Map.of("attic", 3L));
    for (long id = 10; id < 50; id++) {
      ids.put("link" + id, id);
      relay.links.services.add(new VirtualLink("link" + id, clock));
    }
    relay.setLinkIds(ids);
    grant(ids.keySet().toArray(String[]::new));
    for (int id = 10; id < 50; id++) {
      peer.say(request(id, "f901 0005 01 %08x".formatted(id)));
      String query = unidirectional("f903" + sized(QUERY) + "f904 0005 01 %08x".formatted(id));
      IntStream.range(0, 337).forEach(i -> peer.say(query));
    }

    assertThat(counters()).containsEntry("dropped_over_budget", 40L * 337 - 128 * 1024 / 97);
    otherSubscriber().say(encapsulated(QUERY));
    limiter.grant(1);
    assertThat(onTheAttic()).hasSize(1);
  }

  @Test
  void responsesOfAllClientsShareABudgetOfTheirOwn() {
    Peer other = otherSubscriber();
    for (int i = 0; i < 500; i++) {
      peer.say(encapsulated(RESPONSE));
      other.say(encapsulated(RESPONSE));
    }
    assertThat(onTheAttic()).hasSize(100);

    clock.advance(1000);
    assertThat(onTheAttic()).hasSize(100);
    assertThat(counters()).containsEntry("responses_sent", 100L);
    assertThat(counters().get("dropped_over_budget")).isPositive();
    assertThat(limiter.waiting).isEmpty();
  }

  @Test
  void aGoodbyeJustBeforeClosingGoesOut() {
    peer.say(encapsulated(RESPONSE));
    peer.handler.inputEnded();

    assertThat(onTheAttic()).containsExactly("IPV4 " + hex(RESPONSE));
  }

  @Test
  void nothingIsSentWithoutASubscriptionToThatFamily() {
    peer.say(unidirectional("f903" + sized(RESPONSE) + "f904 0005 02 00000003"));
    peer.say(encapsulated(QUERY));
    peer.say(unidirectional("f902 0005 01 00000003"));
    peer.say(encapsulated(RESPONSE));
    limiter.grant(1);

    assertThat(onTheAttic()).isEmpty();
    assertThat(counters()).containsEntry("dropped_unsubscribed", 2L);
  }

  @Test
  void unknownAdditionalTlvsAreIgnored() {
    peer.say(unidirectional("f903" + sized(RESPONSE) + "f905 0002 abcd f904 0005 01 00000003"));

    assertThat(onTheAttic()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "0000 8400" + NO_RECORDS,
        RESPONSE + "00",
        "0000 8400 0000 0002 0000 0000 'laser' 'local' 00 0001 8001 00000078 0004 c0a80714",
        "0000 8400 0000 0001 0000 0000 'laser' 'local' 00 0001 8001 00000078 0002 c0a8",
        "0000 8403 0000 0001 0000 0000 'laser' 'local' 00 0001 8001 00000078 0004 c0a80714",
        "0000 2800 0001 0000 0000 0000 'local' 00 0006 0001",
        "0000 0000 0001 0000 0000 0000 c00c 0001 0001"
      })
  void onlyWellFormedMdnsIsPutOnALink(String packet) {
    peer.say(encapsulated(packet));
    limiter.grant(1);

    assertThat(onTheAttic()).isEmpty();
    assertThat(counters()).containsEntry("dropped_malformed", 1L);
    assertThat(peer.state()).isEqualTo(OPEN);
  }

  @Test
  void onlyASingleRecordMayBeFragmentedAndNonePast9000Bytes() {
    peer.say(encapsulated(txt(1, 8)));
    assertThat(onTheAttic()).hasSize(1);

    peer.say(encapsulated(txt(2, 4)));
    peer.say(encapsulated(txt(1, 45)));
    peer.say(encapsulated(txt(1, 320)));
    assertThat(onTheAttic()).isEmpty();
    assertThat(counters()).containsEntry("dropped_malformed", 3L);
  }

  @Test
  void clientsHearEachOtherAndNotThemselves() {
    Peer other = otherSubscriber();
    peer.say(encapsulated(RESPONSE));
    clock.advance(0);

    assertThat(peer.take()).isEmpty();
    assertThat(other.takeHex())
        .containsExactly(
            unidirectional(
                "f903" + sized(RESPONSE) + "f906 0006 14e9 c0a80701 f904 0005 01 00000003"));
  }

  @Test
  void aQueryOutlastsTheReplacementOfTheLinkService() {
    relay.links.services.remove(attic);
    peer.say(encapsulated(QUERY));
    clock.advance(500);
    VirtualLink successor = new VirtualLink("attic", clock);
    relay.links.services.add(successor);
    limiter.grant(1);

    assertThat(successor.takeSent()).hasSize(1);
  }

  /** A response of TXT records, each with so many strings of 200 bytes. */
  private static String txt(int records, int strings) {
    String data = ("'" + "x".repeat(200) + "'").repeat(strings);
    return "0000 8400 0000 %04x 0000 0000".formatted(records)
        + (" 'a' 'local' 00 0010 0001 00000078" + sized(data)).repeat(records);
  }
}
