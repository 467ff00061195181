package org.lanspan.lab.programs;

import java.nio.file.Path;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Program;

/** Real resolvers on a host. They know no upstream but what their settings name. */
public final class Resolvers {
  /**
   * The root zone points at Lanspan, which refuses it, so that the built-in root servers are never
   * tried. The made-up trust anchor makes it a validating resolver.
   */
  private static final String UNBOUND =
      """
      server:
        port: %d
        interface: %s
        access-control: 192.168.0.0/16 allow
        username: ""
        chroot: ""
        directory: "/run"
        pidfile: ""
        use-syslog: no
        verbosity: 1
        trust-anchor: ". DS 1 13 2 %s"
      stub-zone:
        name: "."
        stub-addr: 127.0.0.1@%d
      """;

  private Resolvers() {}

  /** Starts dnsmasq on that address and port, with these lines as its configuration file. */
  public static Program dnsmasq(Host host, String address, int port, String settings) {
    String base =
        """
        port=%d
        listen-address=%s
        bind-interfaces
        no-resolv
        no-hosts
        """
            .formatted(port, address);
    Path file = host.lab().write("dnsmasq.conf", base + settings);
    return host.start("dnsmasq", "dnsmasq", "--no-daemon", "--conf-file=" + file)
        .awaitLog("started");
  }

  /** Starts Unbound on that address and port, with these clauses added to its configuration. */
  public static Program unbound(Host host, String address, int port, String settings) {
    String base = UNBOUND.formatted(port, address, "0".repeat(64), Lanspan.PORT);
    Path file = host.lab().write("unbound.conf", base + settings);
    return host.start("unbound", "unbound", "-d", "-c", file.toString())
        .awaitLog("start of service");
  }
}
