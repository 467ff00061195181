package org.lanspan.relay.client.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.DsoText.response;
import static org.lanspan.testkit.DsoText.unidirectional;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.mdns.internal.MdnsEngine;
import org.lanspan.testkit.DsoText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Type;

/** The real querier on a relayed link. */
class UnderMdnsTest extends RelayClientFixture implements RateLimiter {
  private static final Question LASER = new Question(Names.parse("laser.local"), Type.A);

  private final MdnsEngine engine =
      new MdnsEngine("attic", clock, clock::isMemoryShort, new SplittableRandom(1));
  private final Querier querier = engine.querier();

  @Override
  public String linkName() {
    return "attic";
  }

  @Override
  public Cancellable request(Runnable send) {
    return clock.after(0, send);
  }

  @BeforeEach
  void start() {
    engine.setLink(link);
    engine.setLimiter(this);
    accept(UP4);
  }

  @Test
  void theFirstQueryFollowsItsSubscriptionWithoutWaiting() {
    assertThat(pass(60_000)).isEmpty();

    askAndBeAnswered();
  }

  @Test
  void theCacheIsDroppedWhenAGapBeginsAndTheNextQueryIsAsQuick() {
    askAndBeAnswered().cancel();
    assertThat(querier.all()).hasSize(1);

    assertThat(pass(601_000)).containsExactly(unidirectional("f902 0005 01 00000003"));
    assertThat(querier.all()).isEmpty();
    askAndBeAnswered();
  }

  @Test
  void anOpenQuestionCarriesOnAfterAnOutageWithAnEmptyCache() {
    askAndBeAnswered();
    pass(2000);
    latest().handler().closed("Connection reset");
    assertThat(querier.linkState()).isInstanceOf(LinkState.Down.class);

    awaitAttempt();
    accept(UP4);
    assertThat(querier.all()).isEmpty();
    assertThat(sent())
        .containsExactly(DsoText.request(3, "f901 0005 01 00000003"), encapsulated(QUERY));
  }

  @Test
  void aQuestionWaitsWhileThisBundlesSuccessorConnects() {
    engine.setLink(null);
    relays.close(link);
    engine.setLink(relays.open("attic", TARGET, 3));
    ask();
    clock.advance(300);
    assertThat(querier.linkState()).isInstanceOf(LinkState.Up.class);

    accept(UP4);
    assertThat(sent())
        .containsExactly(DsoText.request(3, "f901 0005 01 00000003"), encapsulated(QUERY));
  }

  @Test
  void aSuccessorThatDoesNotConnectIsSoonDown() {
    relays.close(link);
    engine.setLink(relays.open("attic", TARGET, 3));
    clock.advance(2000);

    assertThat(querier.linkState())
        .isEqualTo(new LinkState.Down("connecting to relay 192.0.2.2:1917"));
  }

  /** No time passes, and the link's state does not change, which would start a lookup over. */
  private Cancellable askAndBeAnswered() {
    LinkState before = querier.linkState();
    Cancellable inquiry = ask();
    clock.advance(0);
    List<String> sent = sent();
    int id = idOf(sent.get(0));
    assertThat(sent)
        .containsExactly(DsoText.request(id, "f901 0005 01 00000003"), encapsulated(QUERY));

    relaySends(response(id, 0, ""), FROM_DEVICE);
    assertThat(querier.lookup(LASER.name(), Type.A)).hasSize(1);
    assertThat(querier.linkState()).isEqualTo(before);
    return inquiry;
  }

  private Cancellable ask() {
    return querier.ask(LASER, Addresses.parse("192.168.1.50"), () -> {}).orElseThrow();
  }
}
