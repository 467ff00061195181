package org.lanspan.link.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;

class SystemInterfacesTest {
  @Test
  void loopbackCarriesIpv4Only() throws SocketException {
    String name = NetworkInterface.getByInetAddress(InetAddress.getLoopbackAddress()).getName();
    assertThat(SystemInterfaces.read().apply(name))
        .isInstanceOfSatisfying(
            InterfaceView.Usable.class,
            view -> assertThat(view.families()).containsExactly(Family.IPV4));
  }

  @Test
  void aMissingInterfaceIsNamed() {
    assertThat(SystemInterfaces.read().apply("no-such-if0"))
        .isEqualTo(new InterfaceView.Unusable("interface no-such-if0 does not exist"));
  }
}
