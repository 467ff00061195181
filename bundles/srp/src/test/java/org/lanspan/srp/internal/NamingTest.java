package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.server.Transport;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Type;

class NamingTest extends OnRig {
  private static SrpDevice.Draft rivalLight() {
    return OTHER.update("10.0.0.2").service(LIGHT, 1, "");
  }

  @Test
  void factoryResetDeviceGetsYxdomainLoggedOnceUntilItsNameIsReleased() {
    rig.register(lamp());
    SrpDevice.Draft reset = OTHER.named("LAMP").update("10.0.0.2");

    assertThat(List.of(rig.send(reset), rig.send(reset))).containsOnly("YXDOMAIN");
    assertThat(rig.counter("logged")).isEqualTo(1);
    assertThat(rig.lastReason()).contains("LAMP is held by another key");
    assertThat(rig.release("lamp")).isEmpty();
    assertThat(browse()).isEmpty();
    assertThat(rig.send(reset)).isEqualTo("NOERROR");
  }

  @Test
  void takenInstanceNameFailsTheWholeUpdate() {
    rig.register(lamp());

    assertThat(rig.send(rivalLight().service("free._hap._udp", 1, ""))).isEqualTo("YXDOMAIN");
    assertThat(rig.hostNames()).containsExactly("lamp");
    assertThat(browse()).containsExactly(LIGHT);
  }

  @Test
  void anotherKeyCannotDeleteAnInstance() {
    rig.register(lamp());

    assertThat(rig.send(OTHER.update("10.0.0.2").delete(LIGHT))).isEqualTo("YXDOMAIN");
  }

  @Test
  void ofTwoThatRaceForANameTheFirstWins() {
    Rig.Exchange first = rig.submit(lamp().signed(), "10.0.0.1", Transport.TCP);
    Rig.Exchange second = rig.submit(rivalLight().signed(), "10.0.0.2", Transport.TCP);
    rig.pass(0);

    assertThat(List.of(first.rcode(), second.rcode())).containsExactly("NOERROR", "YXDOMAIN");
  }

  @Test
  void bothDomainsAreOneRegistry() {
    rig.register(lamp().in("srp.home.arpa."));

    assertThat(rig.lookup(LIGHT + ".default.service.arpa.", Type.SRV))
        .containsExactly("0 0 5683 lamp.default.service.arpa.");
    assertThat(rig.send(rivalLight())).isEqualTo("YXDOMAIN");
  }

  @Test
  void instanceFollowsItsKeyToARenamedHost() {
    rig.register(lamp());
    rig.register(LAMP.named("lamp-2").update("10.0.0.1").service(LIGHT, 1, ""));
    rig.register(LAMP.update().lease(0, 0));

    assertThat(rig.lookup(LIGHT, Type.SRV)).containsExactly("0 0 1 lamp-2");
  }

  @Test
  void deletedInstanceKeepsItsNameOnlyWithAKey() {
    rig.register(lamp());
    rig.register(host().delete(LIGHT).add(LIGHT + " 120 KEY " + LAMP.keyText()));
    assertThat(rig.send(rivalLight())).isEqualTo("YXDOMAIN");

    rig.register(host().delete(LIGHT));
    assertThat(rig.send(rivalLight())).isEqualTo("NOERROR");
  }

  @Test
  void removedHostKeepsItsInstanceNamesUnlessTheKeyLeaseIsZero() {
    rig.register(lamp());
    rig.register(LAMP.update().lease(0, 600));
    assertThat(browse()).isEmpty();
    assertThat(rig.send(rivalLight())).isEqualTo("YXDOMAIN");

    rig.register(host().lease(0, 0));
    assertThat(rig.send(rivalLight())).isEqualTo("NOERROR");
  }

  @Test
  void removalWithoutAKeyIsCheckedAgainstTheKnownOne() {
    rig.register(lamp());

    assertThat(rig.send(OTHER.blank().delete("lamp").lease(0, 0))).isEqualTo("REFUSED");
    assertThat(rig.send(LAMP.blank().delete("lamp").lease(0, 0))).isEqualTo("NOERROR");
    assertThat(rig.hostNames()).isEmpty();
  }

  @Test
  void removalOfAHostThatWasNeverRegisteredSucceedsWithoutAWrite() {
    assertThat(rig.exchange(LAMP.update().lease(0, 0)).lease()).containsExactly(0, 0);
    assertThat(rig.disk.writes).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {LIGHT, LIGHT + ".srp.home.arpa", "LIGHT._hap._udp.default.service.arpa."})
  void releasingAnInstanceLeavesItsHost(String typed) {
    rig.register(lamp());

    assertThat(rig.release(typed)).isEmpty();
    assertThat(rig.lookup("lamp", Type.A)).hasSize(1);
    assertThat(rig.send(rivalLight())).isEqualTo("NOERROR");
  }

  @Test
  void releasingAnUnknownNameSaysSo() {
    assertThat(rig.release("nobody")).startsWith("nobody is not registered");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GW", "wpad", "localhost", "*", "_ipp._tcp", "www"})
  void reservedHostNamesAreRefused(String name) {
    rig.set("reserved", "WWW");

    assertThat(rig.send(LAMP.named(name).update("10.0.0.1"))).isEqualTo("REFUSED");
    assertThat(rig.lastReason()).endsWith("is reserved");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Front\\032Door._hap._udp", "b._dns-sd._udp"})
  void reservedInstanceNamesAreRefused(String name) {
    rig.set("reserved", "front door");

    assertThat(rig.send(host().service(name, 1, ""))).isEqualTo("REFUSED");
  }

  @Test
  void onlyListedKeysMayRegisterOnceThereIsAList() {
    rig.set("key", Base64.getEncoder().withoutPadding().encodeToString(LAMP.publicKey()));

    assertThat(rig.send(OTHER.update("10.0.0.2"))).isEqualTo("REFUSED");
    assertThat(rig.lastReason()).contains(Base64.getEncoder().encodeToString(OTHER.publicKey()));
    assertThat(rig.send(host())).isEqualTo("NOERROR");
  }
}
