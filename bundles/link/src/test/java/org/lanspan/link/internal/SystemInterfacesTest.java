package org.lanspan.link.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.api.net.Family;

class SystemInterfacesTest {
  @Test
  void loopbackCarriesIpv4Only() throws SocketException {
    String name = NetworkInterface.getByInetAddress(InetAddress.getLoopbackAddress()).getName();
    assertThat(SystemInterfaces.read().apply(name))
        .isInstanceOfSatisfying(
            InterfaceState.Usable.class,
            view -> assertThat(view.families()).containsExactly(Family.IPV4));
  }

  @Test
  void aCarrierCountThatCannotBeReadIsAbsent(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("carrier_changes");
    assertThat(SystemInterfaces.carrierChanges(file)).isEmpty();
    assertThat(SystemInterfaces.carrierChanges(Files.writeString(file, ""))).isEmpty();
    assertThat(SystemInterfaces.carrierChanges(Files.writeString(file, "4294967295\n")))
        .hasValue(4294967295L);
  }

  @Test
  void aMissingInterfaceIsNamed() {
    assertThat(SystemInterfaces.read().apply("no-such-if0"))
        .isEqualTo(new InterfaceState.Unusable("interface no-such-if0 does not exist"));
  }
}
