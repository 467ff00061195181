package org.lanspan.lab.dns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.dns.ResolverRecipes.recipe;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Resolvers;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/** The policy behind real resolvers. iot is for lan, and one of its printers for guests too. */
@LabTest
class ForwardersIT {
  private static final String PRINTERS = "_ipp._tcp.iot.home.arpa";
  private static final String DOMAINS = "lb._dns-sd._udp.home.arpa";
  private static final String AS_LAN = "+subnet=192.168.1.10/32";
  private static final String CONFIGURATION =
      """
      config dns
        list listen '127.0.0.1:5300'
        list listen '192.168.1.1:5300'
        list listen_tls '192.168.1.1:8853'
        list forwarder '192.168.1.2'
      config link 'lan'
        option interface 'lan'
        list visible_to 'lan'
      config link 'guest'
        option interface 'guest'
      config link 'iot'
        option interface 'iot'
        option gather_ms '800'
        list visible_to 'lan'
      config share 'lobby'
        option from 'iot'
        list to 'guest'
        list name 'Lobby*'
      """;

  enum Resolver {
    DNSMASQ(53),
    UNBOUND(54),
    DNSMASQ_ON_ANOTHER_MACHINE(53);

    final int port;

    Resolver(int port) {
      this.port = port;
    }
  }

  private final ServiceRecords lobby =
      new ServiceRecords("Lobby", "_ipp._tcp", "lobby", "192.168.2.20");
  private final ServiceRecords study =
      new ServiceRecords("Study", "_ipp._tcp", "study", "192.168.2.21");

  private HomeNetwork home;
  private Host guest;
  private Lanspan lanspan;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    Link guests = lab.link("guest");
    home.gateway().join(guests, 1);
    guest = guests.host("visitor", 10);
    ScriptedDevice device =
        new ScriptedDevice(home.iot().host("printers", 20), home.iot(), Family.IPV4);
    device.serve(lobby.records());
    device.serve(study.records());
    lanspan = new Lanspan(home.gateway()).start(CONFIGURATION);

    String dnsmasq =
        recipe("/etc/dnsmasq.d/lanspan.conf") + recipe("/etc/dnsmasq.d/lanspan-clients.conf");
    Resolvers.dnsmasq(home.gateway(), "192.168.1.1,fd00:1::1", 53, dnsmasq);
    Resolvers.unbound(
        home.gateway(),
        "192.168.1.1",
        54,
        "server:\n interface: fd00:1::1\n access-control: fd00::/8 allow\n"
            + recipe("/etc/unbound/unbound.conf.d/lanspan.conf")
            + recipe("/etc/unbound/unbound.conf.d/lanspan-clients.conf"));
    Host other = home.lan().host("resolver", 2);
    home.gateway().run("sh", "-c", "echo 1 >/proc/sys/net/ipv4/ip_forward");
    Resolvers.dnsmasq(other, "192.168.1.2", 53, dnsmasq.replace("127.0.0.1", "192.168.1.1"));
  }

  @ParameterizedTest
  @EnumSource
  void aGuestSeesTheSharedDeviceAloneAfterLanHasFilledTheCache(Resolver resolver) {
    Dig lan = through(resolver, home.client());
    Dig visitor = through(resolver, guest);
    for (int round = 0; round < 2; round++) {
      assertThat(lan.lookup(PRINTERS, "PTR")).containsExactlyInAnyOrder(name(lobby), name(study));
      assertThat(visitor.lookup(PRINTERS, "PTR")).containsExactly(name(lobby));
      assertThat(lan.lookup(DOMAINS, "PTR")).contains("lan.home.arpa.");
      assertThat(visitor.lookup(DOMAINS, "PTR"))
          .containsExactlyInAnyOrder("guest.home.arpa.", "iot.home.arpa.");
    }
    assertThat(lan.lookup("lan.home.arpa", "SOA")).hasSize(1);
    assertThat(visitor.lookup("lan.home.arpa", "SOA")).isEmpty();
    assertThat(visitor.lookup(name(lobby), "SRV")).containsExactly("0 0 631 lobby.iot.home.arpa.");
    assertThat(visitor.lookup("lobby.iot.home.arpa", "A")).containsExactly(lobby.address());
    assertThat(lan.lookup(name(study), "SRV")).hasSize(1);
    assertThat(visitor.ask(name(study), "SRV")).matches(Dig.Reply::isNoData);
    assertThat(lan.lookup(name(study), "SRV")).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"DNSMASQ", "UNBOUND"})
  void aHiddenHostsAddressDoesNotComeFromTheCache(Resolver resolver) {
    Dig lan = through(resolver, home.client());
    assertThat(lan.lookup("study.iot.home.arpa", "A")).containsExactly(study.address());
    assertThat(through(resolver, guest).ask("study.iot.home.arpa", "A"))
        .matches(Dig.Reply::isNoData);
  }

  @ParameterizedTest
  @EnumSource(names = {"DNSMASQ", "UNBOUND"})
  void clientsAreToldApartOverIpv6AndTcp(Resolver resolver) {
    assertThat(
            new Dig(home.client(), "fd00:1::1", resolver.port).ask(PRINTERS, "PTR", "+tcp").data())
        .hasSize(2);
    assertThat(new Dig(guest, "fd00:1::1", resolver.port).ask(PRINTERS, "PTR", "+tcp").data())
        .containsExactly(name(lobby));
  }

  @Test
  void aGuestCannotNameItselfToLanspanOrThroughDnsmasq() {
    for (String transport : List.of("+notcp", "+tcp")) {
      for (int port : List.of(Lanspan.PORT, Resolver.DNSMASQ.port)) {
        assertThat(
                new Dig(guest, "192.168.1.1", port).ask(PRINTERS, "PTR", AS_LAN, transport).data())
            .containsExactly(name(lobby));
      }
    }
    assertThat(new Dig(guest, "192.168.1.1", 8853).ask(PRINTERS, "PTR", AS_LAN, "+tls").data())
        .containsExactly(name(lobby));
  }

  /** The manual warns of this. */
  @Test
  void unboundPassesOnTheSubnetThatAClientClaims() {
    assertThat(through(Resolver.UNBOUND, guest).ask(PRINTERS, "PTR", AS_LAN).data()).hasSize(2);
  }

  /** And of this. */
  @Test
  void unboundSharesARefusalWithOtherClientsForAWhile() {
    Dig lan = through(Resolver.UNBOUND, home.client());
    Wait.eventually(
        () -> {
          assertThat(through(Resolver.UNBOUND, guest).lookup("lan.home.arpa", "NS")).isEmpty();
          assertThat(lan.ask("lan.home.arpa", "NS").status()).isEqualTo("SERVFAIL");
        });
    Wait.eventually(() -> assertThat(lan.lookup("lan.home.arpa", "NS")).hasSize(1));
  }

  @Test
  void aResolverThatNamesNobodyShowsOnlyOpenLinks() {
    int port = 5401;
    for (String lanspanAt : List.of("127.0.0.1", "192.168.1.1")) {
      Resolvers.dnsmasq(
          home.gateway(), "192.168.1.1", ++port, "server=/home.arpa/" + lanspanAt + "#5300\n");
      Dig lan = new Dig(home.client(), "192.168.1.1", port);
      assertThat(lan.lookup(DOMAINS, "PTR")).containsExactly("guest.home.arpa.");
      assertThat(lan.ask(PRINTERS, "PTR").status()).isEqualTo("REFUSED");
    }
    assertThat(lanspan.status().item("unanswered", PRINTERS).fact("reason"))
        .contains("names no client");
  }

  @Test
  void aFilteredAnswerThroughAForwarderIsPrepared() {
    Dig visitor = through(Resolver.DNSMASQ, guest);
    long before = lanspan.status().item("server", "dns").counter("prepared_hits");
    for (int i = 0; i < 10; i++) {
      assertThat(visitor.lookup(name(lobby), "TXT")).hasSize(1);
    }
    assertThat(lanspan.status().item("server", "dns").counter("prepared_hits"))
        .isGreaterThanOrEqualTo(before + 5);
  }

  private static String name(ServiceRecords service) {
    return service.nameIn("iot.home.arpa.");
  }

  private Dig through(Resolver resolver, Host client) {
    int host = resolver == Resolver.DNSMASQ_ON_ANOTHER_MACHINE ? 2 : 1;
    return new Dig(client, home.lan().v4(host), resolver.port);
  }
}
