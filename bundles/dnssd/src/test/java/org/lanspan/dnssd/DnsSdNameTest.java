package org.lanspan.dnssd;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.wire.Names;

class DnsSdNameTest {
  @ParameterizedTest
  @CsvSource({
    "_services._dns-sd._udp.local, TYPE_LIST",
    "_SERVICES._DNS-SD._UDP.LOCAL, TYPE_LIST",
    "b._dns-sd._udp.local, DOMAIN_LIST",
    "_dns-sd._udp.local, DOMAIN_LIST",
    "lb._dns-sd._udp.0.1.168.192.in-addr.arpa, DOMAIN_LIST",
    "_ipp._tcp.local, SERVICE_TYPE",
    "_foo._sctp.local, SERVICE_TYPE",
    "_color._SUB._ipp._tcp.local, SUBTYPE",
    "Laser._ipp._tcp.local, INSTANCE",
    "X._foo._sctp.local, INSTANCE",
    "v1.2._ipp._tcp.local, INSTANCE",
    "_sub._ipp._tcp.local, INSTANCE",
    "nas.local, HOST",
    "_nas.local, HOST",
    "www.nas.local, HOST",
    "a._b.nas.local, HOST",
    "20.2.168.192.in-addr.arpa, REVERSE",
    "8.e.f.ip6.arpa, REVERSE",
    "local, EMPTY_NON_TERMINAL",
    "_tcp.local, EMPTY_NON_TERMINAL",
    "_udp.local, EMPTY_NON_TERMINAL",
    "Laser._ipp._tcp.example, OUTSIDE",
    "., OUTSIDE"
  })
  void theLabelsSayWhatANameIsFor(String name, DnsSdName.Kind kind) {
    assertThat(name(name).kind()).isEqualTo(kind);
  }

  @ParameterizedTest
  @CsvSource({
    "_ipp._tcp, Laser._IPP._tcp, true",
    "_color._sub._ipp._tcp, Laser._ipp._tcp, true",
    "_ipp._tcp, Laser._ipps._tcp, false",
    "_ipp._tcp, _color._sub._ipp._tcp, false",
    "_ipp._tcp, _ipp._tcp, false",
    "_services._dns-sd._udp, _I1._sub._matter._tcp, false",
    "Laser._ipp._tcp, Other._ipp._tcp, false",
    "nas, Laser._ipp._tcp, false"
  })
  void aTypeOrSubtypeListsOnlyItsOwnInstances(String owner, String target, boolean lists) {
    assertThat(name(owner + ".local").lists(Names.parse(target + ".local"))).isEqualTo(lists);
  }

  @Test
  void anInstanceIsTakenApartIntoTextThatIsSafeToShow() {
    DnsSdName name = name("v1.2\\027._i\\010p._tcp.local");

    assertThat(name.instanceText()).isEqualTo("v1.2\\027");
    assertThat(name.serviceTypeText()).isEqualTo("_i\\010p._tcp");
    assertThat(name.serviceType()).isEqualTo(Names.parse("_i\\010p._tcp.local"));
    assertThat(name.isTcp()).isTrue();
    assertThat(name("_tcp._hap._udp.local").isTcp()).isFalse();
  }

  @Test
  void deviceInfoHasTheFirstLabelOfAServiceOrHost() {
    DnsSdName info = name("Den._device-info._tcp.local");

    assertThat(name("Den._smb._tcp.local").deviceInfo()).isEqualTo(info.name());
    assertThat(name("den.local").deviceInfo()).isEqualTo(info.name());
    assertThat(info.isDeviceInfo()).isTrue();
    assertThat(name("_device-info._tcp.local").isDeviceInfo()).isFalse();
  }

  private static DnsSdName name(String text) {
    return DnsSdName.of(Names.parse(text));
  }
}
