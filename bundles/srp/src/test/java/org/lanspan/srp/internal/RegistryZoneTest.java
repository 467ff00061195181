package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Query;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Type;

class RegistryZoneTest extends RegistrarFixture {
  @Test
  void onlyTheConfiguredZoneIsForBrowsing() {
    srp.set("zone", "things.example");

    assertThat(srp.zoneChanges).isEqualTo(1);
    assertThat(srp.engine.zone.apexes())
        .extracting(apex -> apex.name() + " " + apex.role())
        .containsExactly("things.example. SERVICES", "default.service.arpa. HOSTS");
  }

  @Test
  void oneQueryResolvesAService() {
    srp.register(lamp());
    Answer.Found found = (Answer.Found) srp.answer("_HAP._udp", Type.PTR);

    assertThat(ZoneText.lines(found.records()))
        .containsExactly("_HAP._udp.srp.home.arpa. 120 PTR light._hap._udp.srp.home.arpa.");
    assertThat(TestRegistrar.data(found.additionals()))
        .containsExactly("0 0 5683 lamp", "on=1", "192.168.2.20");
  }

  @Test
  void namesAndTxtPassByteForByte() {
    String instance = "Caf\\195\\169\\032\\.\\013\\010<b>._hap._udp";
    srp.register(host().service(instance, 1, "\\000\\255="));
    srp.start();

    assertThat(browse()).containsExactly(instance);
    assertThat(Rdata.of(srp.records(instance, Type.TXT).get(0))).containsExactly(3, 0, -1, '=');
    assertThat(new RegistryListing(srp.engine.hosts(), 0).lines().get(2))
        .startsWith("  Café \\.\\013\\010<b>._hap._udp");
  }

  @Test
  void typesAreEnumeratedWithoutSubtypes() {
    srp.register(lamp().service("p._ipp._tcp", 631, "", "_universal"));

    assertThat(srp.lookup("_services._dns-sd._udp", Type.PTR))
        .containsExactly("_ipp._tcp", "_hap._udp");
  }

  @Test
  void nsecListsTheTypesOfItsOneName() {
    srp.register(lamp());

    assertThat(((NSECRecord) srp.records("lamp", Type.NSEC).get(0)).getTypes())
        .containsExactly(Type.A, Type.KEY, Type.NSEC);
    assertThat(srp.answer("lamp", Type.AAAA)).isInstanceOf(Answer.NoData.class);
  }

  @Test
  void answerStaysCurrentThroughARefreshButNotAChange() {
    srp.register(lamp());
    BooleanSupplier current = ((Answer.Found) srp.answer(LIGHT, Type.SRV)).current();
    srp.pass(10);
    srp.register(lamp());
    assertThat(current.getAsBoolean()).isTrue();

    srp.register(LAMP.update("10.0.0.9"));
    assertThat(current.getAsBoolean()).isFalse();
  }

  @Test
  void watcherHearsOfArrivalAndExpiryButNotOfRefreshes() {
    List<List<String>> heard = srp.watch(srp.query("_hap._udp", Type.PTR)).heard;
    srp.register(lamp());
    srp.pass(10);
    srp.register(lamp());
    srp.register(host().service(LIGHT, 1, "changed"));
    srp.pass(3600);

    assertThat(heard).containsExactly(List.of(), List.of(LIGHT), List.of());
  }

  @Test
  void cancelledWatcherHearsNoMore() {
    TestRegistrar.Listener listener = srp.watch(srp.query("lamp", Type.A));
    listener.watch.cancel();
    srp.register(lamp());
    assertThat(listener.heard).containsExactly(List.of());
  }

  @Test
  void reverseRecordsExistOnlyForTheConfiguredPrefixes() {
    srp.set("reverse", "192.168.2.0/25");
    List<List<String>> heard = srp.watch(srp.query("20.2.168.192.in-addr.arpa.", Type.PTR)).heard;
    srp.register(lamp());
    srp.register(LAMP.update("192.168.2.21"));

    assertThat(heard).containsExactly(List.of(), List.of("lamp"), List.of());
    assertThat(srp.lookup("21.2.168.192.in-addr.arpa.", Type.PTR)).containsExactly("lamp");
    Query outside = srp.query("200.2.168.192.in-addr.arpa.", Type.PTR);
    assertThat(srp.engine.zone.covers(srp.apex(outside), outside.name())).isFalse();
  }

  @Test
  void listShowsLeasesAndHeldNames() {
    srp.register(lamp());
    srp.register(OTHER.update().lease(0, 100));

    assertThat(new RegistryListing(srp.engine.hosts(), srp.clock.now()).lines())
        .containsExactly(
            "NAME               LEASE   KEY LEASE  WHERE",
            "lamp               60 min  24 h       192.168.2.20",
            "  light._hap._udp  60 min  24 h       port 5683",
            "other              ended   100 s");
  }

  @Test
  void serialMovesWithAChangeOrAnExpiryAndNotWithARefresh() {
    long empty = srp.engine.zone.serial(TestRegistrar.CLIENT);
    srp.register(lamp());
    long registered = srp.engine.zone.serial(TestRegistrar.CLIENT);
    assertThat(registered).isGreaterThan(empty);

    srp.pass(10);
    srp.register(lamp());
    assertThat(srp.engine.zone.serial(TestRegistrar.CLIENT)).isEqualTo(registered);

    srp.pass(3600);
    assertThat(srp.engine.zone.serial(TestRegistrar.CLIENT)).isGreaterThan(registered);
  }
}
