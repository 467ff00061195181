package org.lanspan.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.PortUnreachableException;
import java.util.Map;
import org.junit.Test;
import org.lanspan.api.link.MulticastLink;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Type;

/** Whoever writes Config Admin changes the running gateway. No file is involved. */
public class ConfigAdminIT extends FelixTestBase {
  private static final String BROWSE_DOMAINS = "b._dns-sd._udp.home.arpa.";

  @Test
  public void eachLinkHasAZoneUntilItsConfigurationIsDeleted() throws Exception {
    gateway.addLink("iot", Map.of());
    AnsweringLink lan = gateway.addLink("lan", Map.of());
    assertThat(gateway.client.lookup(BROWSE_DOMAINS, Type.PTR))
        .containsExactlyInAnyOrder("iot.home.arpa.", "lan.home.arpa.");
    int queries = lan.queries();

    gateway.linkConfiguration("iot").delete();

    eventually(
        () -> {
          assertThat(gateway.client.addresses("first.iot.home.arpa.")).isEmpty();
          assertThat(gateway.client.lookup(BROWSE_DOMAINS, Type.PTR))
              .containsExactly("lan.home.arpa.");
        });
    assertThat(gateway.client.addresses("first.lan.home.arpa."))
        .containsExactly(lan.deviceAddress());
    assertThat(lan.queries()).isEqualTo(queries);
  }

  @Test
  public void aRenamedZoneAnswersFromTheSameCache() throws Exception {
    AnsweringLink link = gateway.addLink("iot", Map.of());
    int queries = link.queries();

    gateway.configureLink("iot", Map.of("zone", "Things.home.arpa", "host_zone", "t.home.arpa"));

    eventually(() -> assertThat(gateway.client.addresses("first.t.home.arpa.")).hasSize(1));
    assertThat(gateway.client.lookup(BROWSE_DOMAINS, Type.PTR))
        .containsExactly("Things.home.arpa.");
    assertThat(link.queries()).isEqualTo(queries);
  }

  @Test
  public void theZonesFollowTheDomain() throws Exception {
    gateway.addLink("iot", Map.of());

    gateway.configureServer(Map.of("listen", gateway.client.endpoint(), "domain", "example"));

    eventually(() -> assertThat(gateway.client.addresses("first.iot.example.")).hasSize(1));
    assertThat(gateway.client.ask("first.iot.home.arpa.", Type.A).getRcode())
        .isEqualTo(Rcode.REFUSED);
  }

  @Test
  public void theServerMovesToAnotherPort() throws Exception {
    gateway.addLink("iot", Map.of());
    LoopbackDnsClient moved = LoopbackDnsClient.ofFreePort();

    gateway.configureServer(Map.of("listen", moved.endpoint()));

    eventually(
        () -> {
          assertThat(moved.addresses("first.iot.home.arpa.")).hasSize(1);
          assertThatThrownBy(() -> gateway.client.addresses("first.iot.home.arpa."))
              .isInstanceOf(PortUnreachableException.class);
        });
  }

  @Test
  public void aNewRateAppliesWhileQueriesFlow() throws Exception {
    AnsweringLink link = gateway.addLink("iot", Map.of("rate", 3));

    try (ContinuousQueries flow = new ContinuousQueries(gateway.client, link)) {
      eventually(() -> assertThat(link.queries()).isGreaterThan(6));
      assertThat(link.mostQueriesInASecond()).isLessThanOrEqualTo(3);

      gateway.configureLink("iot", Map.of("medium", "wired"));

      eventually(() -> assertThat(link.mostQueriesInASecond()).isGreaterThan(3));
    }
  }

  @Test
  public void aLinkIsOfferedWhileItsConfigurationNamesAnInterface() throws Exception {
    String loopback = NetworkInterface.getByInetAddress(InetAddress.getLoopbackAddress()).getName();

    gateway.configureLink("local", Map.of("interface", loopback));
    eventually(() -> assertThat(gateway.linksWith(MulticastLink.class)).containsExactly("local"));

    gateway.configureLink("local", Map.of());
    eventually(() -> assertThat(gateway.linksWith(MulticastLink.class)).isEmpty());
  }

  @Test
  public void statusNamesALinkThatHasNeitherAnInterfaceNorARelay() throws Exception {
    gateway.configureLink("lost", Map.of());
    eventually(
        () ->
            assertThat(gateway.problemsOf("lost"))
                .contains("it has neither an interface nor a relay"));

    gateway.addLink("lost", Map.of());
    assertThat(gateway.problemsOf("lost")).isEmpty();
  }
}
