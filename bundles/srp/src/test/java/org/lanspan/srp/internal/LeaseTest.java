package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

class LeaseTest extends OnRig {
  @Test
  void leasesAreGrantedWithinTheLimits() {
    assertThat(rig.exchange(host().lease(1, 2)).lease()).containsExactly(30, 30);
    assertThat(rig.exchange(host().lease(600, 900)).lease()).containsExactly(600, 900);
    assertThat(rig.exchange(host().lease(0xFFFFFFFFL, 0xFFFFFFFFL)).lease())
        .containsExactly(7200, 1_209_600);
    rig.set("min_lease", 5).set("max_lease", 10).set("max_key_lease", 20);
    assertThat(rig.exchange(host()).lease()).containsExactly(10, 20);
  }

  @Test
  void shortFormIsAnsweredInKindAndEndsTheKeyWithTheRecords() {
    assertThat(rig.exchange(host().lease(86_400)).lease()).containsExactly(7200);
    rig.pass(7200);

    assertThat(rig.hostNames()).isEmpty();
  }

  @Test
  void recordsEndWithTheLeaseAndNamesWithTheKeyLease() {
    rig.register(lamp());
    rig.pass(3599);
    assertThat(browse()).hasSize(1);

    rig.pass(1);
    assertThat(browse()).isEmpty();
    assertThat(rig.records("lamp", Type.ANY)).extracting(Record::getType).containsExactly(Type.KEY);
    assertThat(rig.records(LIGHT, Type.ANY)).extracting(Record::getType).containsExactly(Type.KEY);

    rig.pass(86_400 - 3600);
    assertThat(rig.hostNames()).isEmpty();
    assertThat(rig.clock.pendingTimers()).isZero();
    assertThat(rig.status().get(0).gauges()).containsEntry("bytes", 0L);
  }

  @Test
  void instanceThatIsNoLongerMentionedEndsWithItsOwnLease() {
    rig.register(lamp());
    rig.pass(3000);
    rig.register(host().service("new._hap._udp", 1, ""));
    rig.pass(600);

    assertThat(browse()).containsExactly("new._hap._udp");
  }

  @Test
  void noInstanceOutlivesItsHost() {
    rig.register(lamp());
    rig.register(host().lease(60, 86_400));
    rig.pass(60);
    rig.register(host());

    assertThat(browse()).isEmpty();
  }

  @Test
  void settingTheClockMovesNoLease() {
    rig.wallClock = Instant.EPOCH;
    rig.register(lamp());
    rig.wallClock = Rig.START;
    rig.pass(3599);
    assertThat(browse()).hasSize(1);

    rig.pass(1);
    assertThat(browse()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 3600, 10", "77, 3600, 77", "7200, 3600, 120", "120, 40, 40"})
  void ttlIsWithinTheLimitsAndTheLease(int asked, int lease, long served) {
    rig.register(LAMP.update().add("lamp " + asked + " A 10.0.0.1").lease(lease));

    assertThat(rig.records("lamp", Type.A).get(0).getTTL()).isEqualTo(served);
  }

  @Test
  void pointersOfDifferentDevicesShareOneTtl() {
    rig.register(lamp());
    rig.register(OTHER.update("10.0.0.2").service("x._hap._udp", 1, "").lease(45));

    assertThat(rig.records("_hap._udp", Type.PTR))
        .extracting(Record::getTTL)
        .containsExactly(45L, 45L);
  }
}
