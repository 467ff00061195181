package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.server.Transport;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.WireText;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Type;

/** Updates in the forms that mDNSResponder and OpenThread send. */
class RealClientsTest extends RegistrarFixture {
  static byte[] captured(String name) throws IOException {
    Properties updates = new Properties();
    try (InputStream in = RealClientsTest.class.getResourceAsStream("mdnsresponder.properties")) {
      updates.load(in);
    }
    return HexFormat.of().parseHex(updates.getProperty(name));
  }

  @ParameterizedTest
  @CsvSource({
    "register, NOERROR, 2",
    "no-clock, NOERROR, 2",
    "host-only, NOERROR, 2",
    "subtypes, NOERROR, 2",
    "two-services, NOERROR, 2",
    "bad-signature, REFUSED, 0",
    "bad-time, REFUSED, 0"
  })
  void capturedUpdateGivesItsResult(String name, String rcode, int addresses) throws IOException {
    assertThat(srp.send(captured(name))).isEqualTo(rcode);
    assertThat(srp.records("srp-api-test", Type.ANY))
        .filteredOn(record -> record.getType() != Type.KEY)
        .hasSize(addresses);
  }

  @Test
  void capturedSubtypesPointToTheirOwnInstances() throws IOException {
    srp.send(captured("subtypes"));

    assertThat(srp.lookup("subtype._sub._ipps._tcp", Type.PTR))
        .containsExactly("srp-api-test._ipps._tcp");
    assertThat(srp.lookup("othersub._sub._ipps._tcp", Type.PTR))
        .containsExactly("foo-srp-api-test._ipps._tcp");
    assertThat(srp.lookup("srp-api-test._ipps._tcp", Type.SRV))
        .containsExactly("0 0 30466 srp-api-test");
  }

  @Test
  void capturedRemovalOfAServiceTakesItsSubtypeAndLeavesTheOther() throws IOException {
    srp.send(captured("two-services"));
    assertThat(srp.lookup("foo._sub._second._tcp", Type.PTR)).hasSize(1);

    assertThat(srp.send(captured("remove-service"))).isEqualTo("NOERROR");
    assertThat(srp.lookup("_second._tcp", Type.PTR)).isEmpty();
    assertThat(srp.lookup("foo._sub._second._tcp", Type.PTR)).isEmpty();
    assertThat(srp.lookup("_ipps._tcp", Type.PTR)).containsExactly("srp-api-test._ipps._tcp");
  }

  @Test
  void capturedRemovalOfTheHostTakesItsServicesAndHoldsItsName() throws IOException {
    srp.send(captured("register"));

    assertThat(srp.send(captured("remove-host"))).isEqualTo("NOERROR");
    assertThat(srp.lookup("_ipps._tcp", Type.PTR)).isEmpty();
    assertThat(srp.lookup("srp-api-test", Type.A)).isEmpty();
    assertThat(srp.send(OTHER.named("srp-api-test").update("10.0.0.1"))).isEqualTo("YXDOMAIN");
  }

  /** Laid out as OpenThread's srp_client.cpp does it: services first, and every name compressed. */
  @Test
  void openThreadsFormIsAccepted() {
    String body =
        "1234 2800 0001 0000 0008 %s 'default' 'service' 'arpa' 00 0006 0001"
            // The type is at 0x26, the instance at 0x3f, and the host at 0x7c.
            + " '_matter' '_tcp' c00c 000c 0001 00001c20 0008 'AB-01' c026"
            + " '_I1' '_sub' c026 000c 0001 00001c20 0002 c03f"
            + " c03f 00ff 00ff 00000000 0000"
            + " c03f 0021 0001 00001c20 0011 0000 0000 15a4 '0A1B2C3D' c00c"
            + " c03f 0010 0001 00001c20 0001 00"
            + " c07c 00ff 00ff 00000000 0000"
            + " c07c 001c 0001 00001c20 0010 fd000007000000000000000000000009"
            + " c07c 0019 0001 00001c20 0044 0201 03 0d "
            + HexFormat.of().formatHex(LAMP.publicKey())
            + " 00 0029 04f8 00008000 000c 0002 0008 00001c20 00127500 ";
    String sig = " 0000 0d 00 00000000 00000000 00000000 0000 ";
    byte[] signature =
        LAMP.sign(
            WireText.bytes(
                sig + "'0A1B2C3D' 'default' 'service' 'arpa' 00 " + body.formatted("0001")));
    byte[] update =
        WireText.bytes(
            body.formatted("0002")
                + "00 0018 00ff 00000000 0054"
                + sig
                + "c07c "
                + HexFormat.of().formatHex(signature));
    srp.set("allow_udp", "fd00:7::/64");

    TestRegistrar.Exchange exchange = srp.exchange(update, "fd00:7::9", Transport.UDP);

    assertThat(exchange.rcode()).as(srp.lastReason()).isEqualTo("NOERROR");
    assertThat(exchange.response.getHeader().getID()).isEqualTo(0x1234);
    assertThat(exchange.lease()).containsExactly(7200, 1_209_600);
    assertThat(srp.lookup("_I1._sub._matter._tcp", Type.PTR)).containsExactly("AB-01._matter._tcp");
    assertThat(srp.lookup("ab-01._matter._tcp", Type.SRV)).containsExactly("0 0 5540 0A1B2C3D");
    assertThat(((KEYRecord) srp.records("ab-01._matter._tcp", Type.KEY).get(0)).getFlags())
        .isEqualTo(0x201);
  }

  @Test
  void servicesSentOneAnUpdateAllRemain() {
    srp.register(host().service("a._hap._udp", 1, ""));
    srp.register(host().service("b._hap._udp", 2, ""));

    assertThat(browse()).containsExactly("a._hap._udp", "b._hap._udp");
  }

  @Test
  void hundredDevicesAtOnceWithRetransmissionsAllSucceedInFewWrites() {
    srp.set("allow_udp", "fd00:7::/64");
    List<TestRegistrar.Exchange> exchanges = new ArrayList<>();
    for (int i = 1; i <= 100; i++) {
      String address = "fd00:7::" + i;
      byte[] update =
          new SrpDevice("d" + i).update(address).service("s" + i + "._hap._udp", i, "").signed();
      exchanges.add(srp.submit(update, address, Transport.UDP));
      exchanges.add(srp.submit(update, address, Transport.UDP));
    }
    srp.pass(0);

    assertThat(exchanges).extracting(TestRegistrar.Exchange::rcode).containsOnly("NOERROR");
    assertThat(browse()).hasSize(100);
    assertThat(srp.counter("changes")).isEqualTo(100);
    assertThat(srp.counter("disk_writes")).isLessThan(5);
  }
}
