package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.srp.Verdict;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.WireText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

class ProxiesTest extends RegistrarFixture {
  private static final Name HOST = Names.parse("lamp.local");

  private final Recorder proxy = new Recorder();

  /** Answers reviews when the test says so. */
  private static final class Recorder implements RegistrationProxy {
    final List<String> calls = new ArrayList<>();
    final Deque<Consumer<Verdict>> reviews = new ArrayDeque<>();
    Registrar registrar;
    Registration last;

    @Override
    public Cancellable attach(Registrar attached) {
      registrar = attached;
      return () -> calls.add("detached");
    }

    @Override
    public Cancellable review(Registration proposed, Consumer<Verdict> done) {
      reviews.add(done);
      return () -> calls.add("cancelled");
    }

    @Override
    public void changed(Registration registration) {
      last = registration;
      calls.add("changed " + registration.host() + " " + registration.services().size());
    }

    @Override
    public void removed(Name host) {
      calls.add("removed " + host);
    }
  }

  private TestRegistrar.Exchange underReview(SrpDevice.Draft update) {
    if (proxy.registrar == null) {
      srp.engine.add(proxy);
    }
    return srp.exchange(update);
  }

  private void judge(Verdict verdict) {
    proxy.reviews.remove().accept(verdict);
    srp.pass(0);
  }

  @Test
  void updateWaitsForItsVerdictAndCarriesWhatProxiesNeed() {
    long sentAt = srp.clock.now();
    TestRegistrar.Exchange exchange =
        underReview(
            lamp().add("lamp 120 AAAA fe80::1").option(4, WireText.bytes("0007 020000000001")));
    srp.pass(1);
    assertThat(exchange.rcode()).isEqualTo("none");
    assertThat(browse()).isEmpty();

    judge(Verdict.ACCEPTED);
    assertThat(exchange.rcode()).isEqualTo("NOERROR");
    assertThat(proxy.calls).containsExactly("changed lamp.local. 1");
    assertThat(proxy.last.receivedAt()).isEqualTo(sentAt);
    assertThat(proxy.last.key().getKey()).isEqualTo(LAMP.publicKey());
    assertThat(proxy.last.source()).isEqualTo(Addresses.parse(TestRegistrar.SOURCE));
    assertThat(proxy.last.linkLocalAddresses()).containsExactly(Addresses.parse("fe80::1"));
    assertThat(proxy.last.owner())
        .contains(new Owner(7, "02:00:00:00:00:01", "02:00:00:00:00:01", ""));
  }

  @Test
  void nameHeldOnTheLinkGivesYxdomain() {
    TestRegistrar.Exchange exchange = underReview(lamp());
    judge(new Verdict.Conflict("lamp.local is in use on lan"));

    assertThat(exchange.rcode()).isEqualTo("YXDOMAIN");
    assertThat(srp.lastReason()).isEqualTo("lamp.local is in use on lan");
    assertThat(proxy.calls).containsExactly("cancelled");
    assertThat(srp.hostNames()).isEmpty();
  }

  @Test
  void acceptedReviewIsCancelledIfTheUpdateCannotBeStored() {
    srp.disk.capacity = 0;
    TestRegistrar.Exchange exchange = underReview(lamp());
    judge(Verdict.ACCEPTED);

    assertThat(exchange.rcode()).isEqualTo("SERVFAIL");
    assertThat(proxy.calls).containsExactly("cancelled");
  }

  @Test
  void silentProxyDelaysAnUpdateOnlySoLong() {
    TestRegistrar.Exchange exchange = underReview(lamp());
    srp.clock.advance(RegistrationProxy.REVIEW_MILLIS);

    assertThat(exchange.rcode()).isEqualTo("NOERROR");
    assertThat(srp.counter("reviews_overdue")).isEqualTo(1);

    srp.clock.advance(9 * RegistrationProxy.REVIEW_MILLIS);
    judge(new Verdict.Conflict("too late"));
    assertThat(browse()).containsExactly(LIGHT);
  }

  @Test
  void proxyThatLeavesLetsTheUpdateGoOnAndItsSuccessorSeesIt() {
    TestRegistrar.Exchange exchange = underReview(lamp());
    srp.engine.remove(proxy);
    srp.pass(0);
    Recorder successor = new Recorder();
    srp.engine.add(successor);

    assertThat(exchange.rcode()).isEqualTo("NOERROR");
    assertThat(proxy.calls).containsExactly("cancelled", "detached");
    assertThat(successor.registrar.registrations())
        .extracting(Registration::host)
        .containsExactly(HOST);
  }

  @Test
  void hostHasOneReviewAtATimeAndHoldsUpNoOther() {
    underReview(lamp());
    underReview(host().service("second._hap._udp", 1, ""));
    underReview(OTHER.update("10.0.0.2"));
    assertThat(proxy.reviews).hasSize(2);

    IntStream.range(0, 3).forEach(i -> judge(Verdict.ACCEPTED));
    assertThat(proxy.calls)
        .containsExactly(
            "changed lamp.local. 1", "changed other.local. 0", "changed lamp.local. 2");
  }

  @Test
  void leaseThatRunsOutDuringItsRefreshIsNotLost() {
    srp.register(lamp());
    srp.pass(3599);
    underReview(lamp());
    srp.pass(2);
    judge(Verdict.ACCEPTED);
    srp.start();

    assertThat(proxy.calls).containsExactly("changed lamp.local. 1");
    assertThat(browse()).containsExactly(LIGHT);
  }

  @Test
  void laterConflictIsAProblemUntilTheHostChanges() {
    srp.register(lamp());
    srp.engine.conflict(HOST, "a printer on lan has its name");
    assertThat(srp.problems())
        .containsExactly("lamp is in conflict: a printer on lan has its name");

    srp.register(LAMP.update().lease(0, 0));
    assertThat(srp.problems()).isEmpty();
  }

  @Test
  void withdrawalEndsTheLeaseAfterTheCallAndKeepsTheName() {
    srp.register(lamp());
    srp.engine.add(proxy);
    proxy.registrar.withdraw(HOST, "it woke");
    assertThat(proxy.calls).isEmpty();

    srp.pass(0);
    assertThat(proxy.calls).containsExactly("removed lamp.local.");
    assertThat(srp.hostNames()).containsExactly("lamp");
  }

  @Test
  void stoppingLeavesNoTimerAndRemovesNothing() {
    srp.register(OTHER.update("10.0.0.2"));
    underReview(lamp());
    srp.stop();

    assertThat(proxy.calls).containsExactly("cancelled", "detached");
    assertThat(srp.clock.pendingTimers()).isZero();
  }
}
