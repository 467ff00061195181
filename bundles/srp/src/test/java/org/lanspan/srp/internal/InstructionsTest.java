package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class InstructionsTest extends RegistrarFixture {
  static Stream<Arguments> notSrp() {
    String srv = LIGHT + " 120 SRV 0 0 1 lamp";
    String txt = LIGHT + " 120 TXT a";
    String ptr = "_hap._udp 120 PTR " + LIGHT;
    return Stream.of(
        arguments("no lease option", host().lease()),
        arguments("key lease is shorter", host().lease(100, 99)),
        arguments("0 hosts", LAMP.blank()),
        arguments("2 hosts", host().delete("second")),
        arguments("2 hosts", host().service("a.b._hap._udp", 1, "")),
        arguments("an address", LAMP.update()),
        arguments("exactly one KEY", LAMP.blank().delete("lamp").add("lamp 120 A 10.0.0.1")),
        arguments("exactly one KEY", host().add("lamp 120 KEY " + OTHER.keyText())),
        arguments("without first being deleted", LAMP.blank().add("lamp 120 A 10.0.0.1")),
        arguments("without first being deleted", host().add(srv).add(txt).delete(LIGHT)),
        arguments("deleted twice", host().delete("lamp")),
        arguments("deleted twice", lamp().delete(LIGHT)),
        arguments("single records deleted", host().deleteRecord("lamp 0 A 10.0.0.1")),
        arguments("type MX", host().add("lamp 120 MX 1 lamp")),
        arguments("type A", lamp().add(LIGHT + " 120 A 10.0.0.1")),
        arguments("different TTLs", host().add("lamp 121 A 10.0.0.1")),
        arguments("one SRV with a TXT", host().delete(LIGHT).add(srv)),
        arguments("one SRV with a TXT", host().delete(LIGHT).add(txt)),
        arguments("one SRV with a TXT", lamp().add(srv)),
        arguments("another host", host().delete(LIGHT).add(LIGHT + " 120 SRV 0 0 1 x").add(txt)),
        arguments("KEY other than", lamp().add(LIGHT + " 120 KEY " + OTHER.keyText())),
        arguments("is not described", host().add(ptr)),
        arguments("is not described", host().add(ptr).delete(LIGHT)),
        arguments("is not deleted", host().deleteRecord(ptr)),
        arguments("is not deleted", lamp().deleteRecord(ptr)),
        arguments("neither the type nor a subtype", lamp().add("_ipp._tcp 120 PTR " + LIGHT)),
        arguments("neither the type nor a subtype", lamp().add("other 120 PTR " + LIGHT)),
        arguments("not a name below the zone", host().delete("@")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("notSrp")
  void whatIsNotAnSrpUpdateIsRefusedWhole(String reason, SrpDevice.Draft update) {
    assertThat(srp.send(update)).isEqualTo("REFUSED");
    assertThat(srp.lastReason()).contains(reason);
    assertThat(srp.hostNames()).isEmpty();
  }

  @Test
  void prerequisitesAreRefused() {
    Message update = host().message();
    update.addRecord(
        Record.newRecord(RegistrationDomains.DEFAULT, Type.ANY, DClass.ANY, 0), Section.PREREQ);

    assertThat(srp.send(host().signed(update))).isEqualTo("REFUSED");
  }

  @Test
  void breachesOfDnsUpdateGetItsOwnCodes() {
    Message twoZones = host().message();
    twoZones.addRecord(twoZones.getQuestion(), Section.ZONE);

    assertThat(srp.send(host().signed(twoZones))).isEqualTo("FORMERR");
    assertThat(srp.send(host().raw(zone -> Record.newRecord(zone, Type.ANY, DClass.ANY, 1))))
        .isEqualTo("FORMERR");
    assertThat(srp.send(host().option(2, new byte[5]))).isEqualTo("FORMERR");
    assertThat(srp.send(host().in("example.org."))).isEqualTo("NOTAUTH");
    assertThat(srp.send(host().delete("www.example.org."))).isEqualTo("NOTZONE");
  }

  @Test
  void laterEdnsVersionGetsBadvers() {
    Message update = host().message();
    update.removeAllRecords(Section.ADDITIONAL);
    update.addRecord(new OPTRecord(1232, 0, 1), Section.ADDITIONAL);

    assertThat(srp.send(host().signed(update))).isEqualTo("BADVERS");
  }

  @Test
  void ttlsNeedAgreeOnlyWithinASet() {
    assertThat(srp.send(host().add("lamp 60 AAAA fd00::1"))).isEqualTo("NOERROR");
  }

  @Test
  void addressesOfTooSmallAScopeAreIgnored() {
    srp.register(
        LAMP.update("fe80::1", "169.254.1.1", "127.0.0.1", "0.0.0.0", "ff02::1", "10.0.0.1"));

    assertThat(srp.lookup("lamp", Type.A)).containsExactly("10.0.0.1");
    assertThat(srp.lookup("lamp", Type.AAAA)).isEmpty();
    assertThat(srp.send(LAMP.update("fe80::1"))).isEqualTo("NOERROR");
  }

  @Test
  void txtWithoutDataBecomesOneEmptyString() {
    Name instance = Names.parse(LIGHT + ".default.service.arpa");
    srp.register(
        host()
            .delete(LIGHT)
            .add(LIGHT + " 120 SRV 0 0 1 lamp")
            .raw(zone -> Record.newRecord(instance, Type.TXT, DClass.IN, 120)));

    assertThat(Rdata.of(srp.records(LIGHT, Type.TXT).get(0))).containsExactly(0);
  }

  @Test
  void instanceMayBeRemovedAndDescribedAnewInOneUpdate() {
    srp.register(lamp());
    srp.register(
        host().deleteRecord("_hap._udp 0 PTR " + LIGHT).delete(LIGHT).service(LIGHT, 99, ""));

    assertThat(browse()).containsExactly(LIGHT);
    assertThat(srp.lookup(LIGHT, Type.SRV)).containsExactly("0 0 99 lamp");
  }

  @Test
  void subtypesAreReplacedAsAWhole() {
    srp.register(host().service(LIGHT, 1, "", "_a", "_b"));
    srp.register(host().service(LIGHT, 1, "", "_b"));

    assertThat(srp.lookup("_a._sub._hap._udp", Type.PTR)).isEmpty();
    assertThat(srp.lookup("_b._sub._hap._udp", Type.PTR)).containsExactly(LIGHT);
  }

  @Test
  void deletingAnInstanceDeletesEveryPointerToIt() {
    srp.register(host().service(LIGHT, 1, "", "_a"));
    srp.register(host().delete(LIGHT));

    assertThat(browse()).isEmpty();
    assertThat(srp.lookup("_a._sub._hap._udp", Type.PTR)).isEmpty();
    assertThat(srp.lookup("lamp", Type.A)).hasSize(1);
  }
}
