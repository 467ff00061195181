package org.lanspan.dnssd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;

class ServiceInstanceTest {
  private static final Name NAME = Names.parse("Den._smb._tcp.local");
  private static final Name HOST = Names.parse("nas.local");
  private static final String SRV = "Den._smb._tcp.local. 9 SRV 0 0 445 nas.local.\n";
  private static final String TXT = "Den._smb._tcp.local. 9 TXT a\n";

  @Test
  void aServiceIsReadWithItsDevice() {
    ServiceInstance service = read(TXT + SRV + "nas.local. 9 A 192.168.2.20");

    assertThat(service.records()).isEqualTo(ZoneText.records(SRV + TXT));
    assertThat(service.device().orElseThrow().addresses())
        .containsExactly(Addresses.parse("192.168.2.20"));
    assertThat(service.sharedRecords()).as("with no pointer").isEmpty();
  }

  @Test
  void withoutAnSrvThereIsNoDevice() {
    assertThat(read(TXT).device()).isEmpty();
    assertThat(read(TXT).records()).isEqualTo(ZoneText.records(TXT));
  }

  @Test
  void theTargetMayBeTheInstanceItself() {
    ServiceInstance service =
        read(SRV.replace("nas", "Den._smb._tcp") + "Den._smb._tcp.local. 9 A 192.168.2.20");

    assertThat(service.device().orElseThrow().addresses()).hasSize(1);
    assertThat(service.deviceInfoNames())
        .map(Names::text)
        .containsExactly("Den._device-info._tcp.local");
  }

  @Test
  void deviceInfoIsUnderTheServicesLabelOrALocalHosts() {
    assertThat(read(SRV).deviceInfoNames())
        .map(Names::text)
        .containsExactly("Den._device-info._tcp.local", "nas._device-info._tcp.local");
    assertThat(read(SRV.replace("nas.local", "nas.example")).deviceInfoNames()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"7200, 120, 4500", "600, 120, 600", "60, 60, 60"})
  void aRegistrationHasTheTtlsOfMulticastDnsOrShorter(long asked, long srvTtl, long otherTtl) {
    RegisteredService registered =
        new RegisteredService(
            new SRVRecord(NAME, DClass.IN, asked, 0, 0, 445, HOST),
            List.of(new TXTRecord(NAME, DClass.IN, asked, "a")),
            List.of(Names.parse("_smb._tcp.local"), Names.parse("_a._sub._smb._tcp.local")),
            0);

    ServiceInstance service = ServiceInstance.of(registered, Device.of(HOST, List.of(), 120));

    assertThat(service.records()).isEqualTo(ZoneText.records(SRV + TXT));
    assertThat(service.records()).map(Record::getTTL).containsExactly(srvTtl, otherTtl);
    assertThat(service.sharedRecords())
        .isEqualTo(
            ZoneText.records(
                """
                _smb._tcp.local. 9 PTR Den._smb._tcp.local.
                _a._sub._smb._tcp.local. 9 PTR Den._smb._tcp.local.
                _services._dns-sd._udp.local. 9 PTR _smb._tcp.local.
                """));
    assertThat(service.sharedRecords())
        .map(Record::getTTL)
        .containsExactly(otherTtl, otherTtl, 4500L);
  }

  private static ServiceInstance read(String records) {
    return ServiceInstance.read(DeviceTest.lookup(records), NAME, List.of());
  }
}
