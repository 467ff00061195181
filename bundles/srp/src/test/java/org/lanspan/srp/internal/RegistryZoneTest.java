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

class RegistryZoneTest extends OnRig {
  @Test
  void onlyTheConfiguredZoneIsForBrowsing() {
    rig.set("zone", "things.example");

    assertThat(rig.zoneChanges).isEqualTo(1);
    assertThat(rig.engine.zone().apexes())
        .extracting(apex -> apex.name() + " " + apex.role())
        .containsExactly("things.example. SERVICES", "default.service.arpa. HOSTS");
  }

  @Test
  void oneQueryResolvesAService() {
    rig.register(lamp());
    Answer.Found found = (Answer.Found) rig.answer("_HAP._udp", Type.PTR);

    assertThat(ZoneText.lines(found.records()))
        .containsExactly("_HAP._udp.srp.home.arpa. 120 PTR light._hap._udp.srp.home.arpa.");
    assertThat(Rig.data(found.additionals()))
        .containsExactly("0 0 5683 lamp", "on=1", "192.168.2.20");
  }

  @Test
  void namesAndTxtPassByteForByte() {
    String instance = "Caf\\195\\169\\032\\.\\013\\010<b>._hap._udp";
    rig.register(host().service(instance, 1, "\\000\\255="));
    rig.start();

    assertThat(browse()).containsExactly(instance);
    assertThat(Rdata.of(rig.records(instance, Type.TXT).get(0))).containsExactly(3, 0, -1, '=');
    assertThat(new Listing(rig.engine.hosts(), 0).lines().get(2))
        .startsWith("  Café \\.\\013\\010<b>._hap._udp");
  }

  @Test
  void typesAreEnumeratedWithoutSubtypes() {
    rig.register(lamp().service("p._ipp._tcp", 631, "", "_universal"));

    assertThat(rig.lookup("_services._dns-sd._udp", Type.PTR))
        .containsExactly("_ipp._tcp", "_hap._udp");
  }

  @Test
  void nsecListsTheTypesOfItsOneName() {
    rig.register(lamp());

    assertThat(((NSECRecord) rig.records("lamp", Type.NSEC).get(0)).getTypes())
        .containsExactly(Type.A, Type.KEY, Type.NSEC);
    assertThat(rig.answer("lamp", Type.AAAA)).isInstanceOf(Answer.NoData.class);
  }

  @Test
  void answerStaysCurrentThroughARefreshButNotAChange() {
    rig.register(lamp());
    BooleanSupplier current = ((Answer.Found) rig.answer(LIGHT, Type.SRV)).current();
    rig.pass(10);
    rig.register(lamp());
    assertThat(current.getAsBoolean()).isTrue();

    rig.register(LAMP.update("10.0.0.9"));
    assertThat(current.getAsBoolean()).isFalse();
  }

  @Test
  void watcherHearsOfArrivalAndExpiryButNotOfRefreshes() {
    List<List<String>> heard = rig.watch(rig.query("_hap._udp", Type.PTR)).heard;
    rig.register(lamp());
    rig.pass(10);
    rig.register(lamp());
    rig.register(host().service(LIGHT, 1, "changed"));
    rig.pass(3600);

    assertThat(heard).containsExactly(List.of(), List.of(LIGHT), List.of());
  }

  @Test
  void cancelledWatcherHearsNoMore() {
    Rig.Listener listener = rig.watch(rig.query("lamp", Type.A));
    listener.watch.cancel();
    rig.register(lamp());
    assertThat(listener.heard).containsExactly(List.of());
  }

  @Test
  void reverseRecordsExistOnlyForTheConfiguredPrefixes() {
    rig.set("reverse", "192.168.2.0/25");
    List<List<String>> heard = rig.watch(rig.query("20.2.168.192.in-addr.arpa.", Type.PTR)).heard;
    rig.register(lamp());
    rig.register(LAMP.update("192.168.2.21"));

    assertThat(heard).containsExactly(List.of(), List.of("lamp"), List.of());
    assertThat(rig.lookup("21.2.168.192.in-addr.arpa.", Type.PTR)).containsExactly("lamp");
    Query outside = rig.query("200.2.168.192.in-addr.arpa.", Type.PTR);
    assertThat(rig.engine.zone().covers(rig.apex(outside), outside.name())).isFalse();
  }

  @Test
  void listShowsLeasesAndHeldNames() {
    rig.register(lamp());
    rig.register(OTHER.update().lease(0, 100));

    assertThat(new Listing(rig.engine.hosts(), rig.clock.now()).lines())
        .containsExactly(
            "NAME               LEASE   KEY LEASE  WHERE",
            "lamp               60 min  24 h       192.168.2.20",
            "  light._hap._udp  60 min  24 h       port 5683",
            "other              ended   100 s");
  }

  @Test
  void serialMovesWithAChangeOrAnExpiryAndNotWithARefresh() {
    long empty = rig.engine.zone().serial(Rig.CLIENT);
    rig.register(lamp());
    long registered = rig.engine.zone().serial(Rig.CLIENT);
    assertThat(registered).isGreaterThan(empty);

    rig.pass(10);
    rig.register(lamp());
    assertThat(rig.engine.zone().serial(Rig.CLIENT)).isEqualTo(registered);

    rig.pass(3600);
    assertThat(rig.engine.zone().serial(Rig.CLIENT)).isGreaterThan(registered);
  }
}
