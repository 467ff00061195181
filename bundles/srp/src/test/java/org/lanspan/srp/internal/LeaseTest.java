package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

class LeaseTest extends RegistrarFixture {
  @Test
  void leasesAreGrantedWithinTheLimits() {
    assertThat(srp.exchange(host().lease(1, 2)).lease()).containsExactly(30, 30);
    assertThat(srp.exchange(host().lease(600, 900)).lease()).containsExactly(600, 900);
    assertThat(srp.exchange(host().lease(0xFFFFFFFFL, 0xFFFFFFFFL)).lease())
        .containsExactly(7200, 1_209_600);
    srp.set("min_lease", 5).set("max_lease", 10).set("max_key_lease", 20);
    assertThat(srp.exchange(host()).lease()).containsExactly(10, 20);
  }

  @Test
  void shortFormIsAnsweredInKindAndEndsTheKeyWithTheRecords() {
    assertThat(srp.exchange(host().lease(86_400)).lease()).containsExactly(7200);
    srp.pass(7200);

    assertThat(srp.hostNames()).isEmpty();
  }

  @Test
  void recordsEndWithTheLeaseAndNamesWithTheKeyLease() {
    srp.register(lamp());
    srp.pass(3599);
    assertThat(browse()).hasSize(1);

    srp.pass(1);
    assertThat(browse()).isEmpty();
    assertThat(srp.records("lamp", Type.ANY)).extracting(Record::getType).containsExactly(Type.KEY);
    assertThat(srp.records(LIGHT, Type.ANY)).extracting(Record::getType).containsExactly(Type.KEY);

    srp.pass(86_400 - 3600);
    assertThat(srp.hostNames()).isEmpty();
    assertThat(srp.clock.pendingTimers()).isZero();
    assertThat(srp.status().get(0).gauges()).containsEntry("bytes", 0L);
  }

  @Test
  void instanceThatIsNoLongerMentionedEndsWithItsOwnLease() {
    srp.register(lamp());
    srp.pass(3000);
    srp.register(host().service("new._hap._udp", 1, ""));
    srp.pass(600);

    assertThat(browse()).containsExactly("new._hap._udp");
  }

  @Test
  void noInstanceOutlivesItsHost() {
    srp.register(lamp());
    srp.register(host().lease(60, 86_400));
    srp.pass(60);
    srp.register(host());

    assertThat(browse()).isEmpty();
  }

  @Test
  void settingTheClockMovesNoLease() {
    srp.wallClock = Instant.EPOCH;
    srp.register(lamp());
    srp.wallClock = TestRegistrar.START;
    srp.pass(3599);
    assertThat(browse()).hasSize(1);

    srp.pass(1);
    assertThat(browse()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 3600, 10", "77, 3600, 77", "7200, 3600, 120", "120, 40, 40"})
  void ttlIsWithinTheLimitsAndTheLease(int asked, int lease, long served) {
    srp.register(LAMP.update().add("lamp " + asked + " A 10.0.0.1").lease(lease));

    assertThat(srp.records("lamp", Type.A).get(0).getTTL()).isEqualTo(served);
  }

  @Test
  void pointersOfDifferentDevicesShareOneTtl() {
    srp.register(lamp());
    srp.register(OTHER.update("10.0.0.2").service("x._hap._udp", 1, "").lease(45));

    assertThat(srp.records("_hap._udp", Type.PTR))
        .extracting(Record::getTTL)
        .containsExactly(45L, 45L);
  }
}
