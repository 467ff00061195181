package org.lanspan.dns.internal.zone;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualWorker;
import org.lanspan.wire.Names;

class ForwardingListFileTest {
  private final VirtualClock clock = new VirtualClock();
  private String current = "first";

  @Test
  void listsTheZonesAndTheServersOwnNamesButNotTheDomain() {
    assertThat(text(List.of("127.0.0.1:5300"), "IoT Devices.home.arpa", "2.168.192.in-addr.arpa"))
        .isEqualTo(
            """
            lanspan-zones 1
            server 127.0.0.1 5300
            domain home.arpa
            zone 2.168.192.in-addr.arpa
            zone IoT Devices.home.arpa
            zone _dns-sd._udp.home.arpa
            zone lanspan.home.arpa
            """);
  }

  @Test
  void withNoZoneThereIsNothingToForward() {
    assertThat(text(List.of("127.0.0.1:5300"))).isEqualTo("lanspan-zones 1\n");
  }

  @Test
  void prefersLoopbackFromWhichAClientsSubnetIsBelieved() {
    assertThat(text(List.of("192.168.1.1:53", "[::1]:54"), "a.b")).contains("server ::1 54\n");
    assertThat(text(List.of("0.0.0.0:55"), "a.b")).contains("server 127.0.0.1 55\n");
    assertThat(text(List.of("192.168.1.1:56"), "a.b")).contains("server 192.168.1.1 56\n");
  }

  @Test
  void aNameCannotStartALine() {
    assertThat(text(List.of("127.0.0.1:53"), "a\\010server 10\\.0\\.0\\.1 53.home.arpa").lines())
        .filteredOn(line -> line.startsWith("server"))
        .containsExactly("server 127.0.0.1 53");
  }

  @Test
  void writesOnlyWhatChangedAndLeavesTheFileAtTheEnd(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("zones");
    ForwardingListFile zones = keep(file);
    poll();
    assertThat(file).hasContent("first");

    Files.delete(file);
    poll();
    assertThat(file).doesNotExist();

    current = "second";
    poll();
    zones.cancel();
    assertThat(file).hasContent("second");
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void triesAgainAfterAFailure(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("later/zones");
    keep(file);
    poll();
    Files.createDirectory(file.getParent());
    poll();

    assertThat(file).hasContent("first");
  }

  private ForwardingListFile keep(Path file) {
    return new ForwardingListFile(clock, new VirtualWorker(clock), file, () -> current);
  }

  private void poll() {
    clock.advance(ForwardingListFile.PERIOD_MILLIS + 100);
  }

  private static String text(List<String> listen, String... apexes) {
    return ForwardingListFile.text(
        DnsSettings.of(Map.of("listen", listen.toArray(String[]::new))),
        Stream.of(apexes).map(Names::parse).toList());
  }
}
