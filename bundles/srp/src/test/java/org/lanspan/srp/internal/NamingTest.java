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

class NamingTest extends RegistrarFixture {
  private static SrpDevice.Draft rivalLight() {
    return OTHER.update("10.0.0.2").service(LIGHT, 1, "");
  }

  @Test
  void factoryResetDeviceGetsYxdomainLoggedOnceUntilItsNameIsReleased() {
    srp.register(lamp());
    SrpDevice.Draft reset = OTHER.named("LAMP").update("10.0.0.2");

    assertThat(List.of(srp.send(reset), srp.send(reset))).containsOnly("YXDOMAIN");
    assertThat(srp.counter("logged")).isEqualTo(1);
    assertThat(srp.lastReason()).contains("LAMP is held by another key");
    assertThat(srp.release("lamp")).isEmpty();
    assertThat(browse()).isEmpty();
    assertThat(srp.send(reset)).isEqualTo("NOERROR");
  }

  @Test
  void takenInstanceNameFailsTheWholeUpdate() {
    srp.register(lamp());

    assertThat(srp.send(rivalLight().service("free._hap._udp", 1, ""))).isEqualTo("YXDOMAIN");
    assertThat(srp.hostNames()).containsExactly("lamp");
    assertThat(browse()).containsExactly(LIGHT);
  }

  @Test
  void anotherKeyCannotDeleteAnInstance() {
    srp.register(lamp());

    assertThat(srp.send(OTHER.update("10.0.0.2").delete(LIGHT))).isEqualTo("YXDOMAIN");
  }

  @Test
  void ofTwoThatRaceForANameTheFirstWins() {
    TestRegistrar.Exchange first = srp.submit(lamp().signed(), "10.0.0.1", Transport.TCP);
    TestRegistrar.Exchange second = srp.submit(rivalLight().signed(), "10.0.0.2", Transport.TCP);
    srp.pass(0);

    assertThat(List.of(first.rcode(), second.rcode())).containsExactly("NOERROR", "YXDOMAIN");
  }

  @Test
  void bothDomainsAreOneRegistry() {
    srp.register(lamp().in("srp.home.arpa."));

    assertThat(srp.lookup(LIGHT + ".default.service.arpa.", Type.SRV))
        .containsExactly("0 0 5683 lamp.default.service.arpa.");
    assertThat(srp.send(rivalLight())).isEqualTo("YXDOMAIN");
  }

  @Test
  void instanceFollowsItsKeyToARenamedHost() {
    srp.register(lamp());
    srp.register(LAMP.named("lamp-2").update("10.0.0.1").service(LIGHT, 1, ""));
    srp.register(LAMP.update().lease(0, 0));

    assertThat(srp.lookup(LIGHT, Type.SRV)).containsExactly("0 0 1 lamp-2");
  }

  @Test
  void deletedInstanceKeepsItsNameOnlyWithAKey() {
    srp.register(lamp());
    srp.register(host().delete(LIGHT).add(LIGHT + " 120 KEY " + LAMP.keyText()));
    assertThat(srp.send(rivalLight())).isEqualTo("YXDOMAIN");

    srp.register(host().delete(LIGHT));
    assertThat(srp.send(rivalLight())).isEqualTo("NOERROR");
  }

  @Test
  void removedHostKeepsItsInstanceNamesUnlessTheKeyLeaseIsZero() {
    srp.register(lamp());
    srp.register(LAMP.update().lease(0, 600));
    assertThat(browse()).isEmpty();
    assertThat(srp.send(rivalLight())).isEqualTo("YXDOMAIN");

    srp.register(host().lease(0, 0));
    assertThat(srp.send(rivalLight())).isEqualTo("NOERROR");
  }

  @Test
  void removalWithoutAKeyIsCheckedAgainstTheKnownOne() {
    srp.register(lamp());

    assertThat(srp.send(OTHER.blank().delete("lamp").lease(0, 0))).isEqualTo("REFUSED");
    assertThat(srp.send(LAMP.blank().delete("lamp").lease(0, 0))).isEqualTo("NOERROR");
    assertThat(srp.hostNames()).isEmpty();
  }

  @Test
  void removalOfAHostThatWasNeverRegisteredSucceedsWithoutAWrite() {
    assertThat(srp.exchange(LAMP.update().lease(0, 0)).lease()).containsExactly(0, 0);
    assertThat(srp.disk.writes).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {LIGHT, LIGHT + ".srp.home.arpa", "LIGHT._hap._udp.default.service.arpa."})
  void releasingAnInstanceLeavesItsHost(String typed) {
    srp.register(lamp());

    assertThat(srp.release(typed)).isEmpty();
    assertThat(srp.lookup("lamp", Type.A)).hasSize(1);
    assertThat(srp.send(rivalLight())).isEqualTo("NOERROR");
  }

  @Test
  void releasingAnUnknownNameSaysSo() {
    assertThat(srp.release("nobody")).startsWith("nobody is not registered");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GW", "wpad", "localhost", "*", "_ipp._tcp", "www"})
  void reservedHostNamesAreRefused(String name) {
    srp.set("reserved", "WWW");

    assertThat(srp.send(LAMP.named(name).update("10.0.0.1"))).isEqualTo("REFUSED");
    assertThat(srp.lastReason()).endsWith("is reserved");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Front\\032Door._hap._udp", "b._dns-sd._udp"})
  void reservedInstanceNamesAreRefused(String name) {
    srp.set("reserved", "front door");

    assertThat(srp.send(host().service(name, 1, ""))).isEqualTo("REFUSED");
  }

  @Test
  void onlyListedKeysMayRegisterOnceThereIsAList() {
    srp.set("key", Base64.getEncoder().withoutPadding().encodeToString(LAMP.publicKey()));

    assertThat(srp.send(OTHER.update("10.0.0.2"))).isEqualTo("REFUSED");
    assertThat(srp.lastReason()).contains(Base64.getEncoder().encodeToString(OTHER.publicKey()));
    assertThat(srp.send(host())).isEqualTo("NOERROR");
  }
}
