package org.lanspan.lab;

import java.nio.file.Path;

/**
 * A {@link HomeNetwork} with an access point behind a router, and Lanspan installed and paired on
 * both ends. The access point is host 1 of {@code attic} (192.168.5.0/24, fd00:5::/64).
 */
public record RemoteSite(
    HomeNetwork home,
    Link attic,
    Host router,
    Host accessPoint,
    Lanspan proxy,
    Lanspan relay,
    Path proxyCertificate,
    Path relayCertificate) {
  public static final String PROXY_ADDRESS = "192.168.3.1";
  public static final String RELAY_ADDRESS = "192.168.4.2";
  public static final int RELAY_PORT = 1917;

  public static RemoteSite in(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Link core = lab.link("core");
    Link far = lab.link("far");
    Link attic = lab.link("attic");
    home.gateway().join(core, 1).ip("route add 192.168.4.0/24 via " + core.v4(2));
    Host router = core.host("router", 2).join(far, 1);
    router.run("sh", "-c", "echo 1 >/proc/sys/net/ipv4/ip_forward");
    Host accessPoint = far.host("ap", 2).join(attic, 1);
    Lanspan proxy = new Lanspan(home.gateway());
    Lanspan relay = new Lanspan(accessPoint);
    return new RemoteSite(
        home,
        attic,
        router,
        accessPoint,
        proxy,
        relay,
        certificate(lab, proxy),
        certificate(lab, relay));
  }

  /** Lends the attic, as 3, to the proxy. What is appended goes to its relay_client section. */
  public String relayConfiguration() {
    return """
        config relay
          list listen '%s:%d'
        config link 'attic'
          option interface 'attic'
          option id '3'
        config relay_client 'main'
          option certificate '%s'
          list address '%s'
          list link 'attic'
        """
        .formatted(RELAY_ADDRESS, RELAY_PORT, proxyCertificate, PROXY_ADDRESS);
  }

  /** The proxy's section for a link behind the relay. */
  public String relayedLink(String name, int id) {
    return """
        config link '%s'
          option relay '%s:%d'
          option relay_certificate '%s'
          option id '%d'
        """
        .formatted(name, RELAY_ADDRESS, RELAY_PORT, relayCertificate, id);
  }

  /** Runs the {@code relay} feature on the access point, and waits until it listens. */
  public void startRelay(String configuration) {
    relay
        .run("-c", relay.configure(configuration).toString(), "--feature", "relay")
        .awaitLog("lanspan: ready");
  }

  private static Path certificate(Lab lab, Lanspan installed) {
    Host.Result printed = installed.command("identity", "--certificate");
    if (printed.status() != 0) {
      throw new IllegalStateException("no certificate: " + printed);
    }
    return lab.write("lanspan.crt", printed.output());
  }
}
