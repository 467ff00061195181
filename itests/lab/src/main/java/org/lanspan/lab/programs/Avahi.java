package org.lanspan.lab.programs;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.lanspan.lab.Host;
import org.lanspan.lab.Program;

/** A real avahi-daemon on a host, with a system bus of its own for avahi's tools. */
public final class Avahi {
  private static final String BUS =
      """
      <busconfig>
        <listen>unix:path=/run/dbus/system_bus_socket</listen>
        <auth>EXTERNAL</auth>
        <policy context="default">
          <allow own="*"/>
          <allow send_destination="*"/>
          <allow receive_sender="*"/>
        </policy>
      </busconfig>
      """;

  private static final String SETTINGS =
      """
      [server]
      use-ipv4=yes
      use-ipv6=yes
      deny-interfaces=lo
      [wide-area]
      enable-wide-area=no
      [publish]
      publish-hinfo=no
      publish-workstation=no
      """;

  private final Host host;
  private final Program daemon;

  private Avahi(Host host, Program daemon) {
    this.host = host;
    this.daemon = daemon;
  }

  /** Starts it as {@code <host>.local}. The lines are added to avahi-daemon.conf. */
  public static Avahi start(Host host, String... moreSettings) {
    // An empty /etc/avahi keeps this machine's own services and hosts out of the lab.
    host.run("sh", "-c", "mkdir -p /run/dbus && mount -t tmpfs tmpfs /etc/avahi");
    Path bus = host.lab().write("dbus.conf", BUS);
    host.start("dbus", "dbus-daemon", "--nofork", "--print-address", "--config-file=" + bus)
        .awaitLog("unix:path");
    Path settings = host.lab().write("avahi.conf", SETTINGS + String.join("\n", moreSettings));
    Program daemon =
        host.start(
            "avahi",
            "avahi-daemon",
            "--no-drop-root",
            "--no-chroot",
            "--no-rlimits",
            "--file=" + settings);
    return new Avahi(host, daemon.awaitLog("Server startup complete"));
  }

  /** Starts it as a reflector between all the host's links. */
  public static Avahi reflector(Host host, String... moreSettings) {
    return start(host, "[reflector]", "enable-reflector=yes", String.join("\n", moreSettings));
  }

  public Program daemon() {
    return daemon;
  }

  /** Publishes a service, and waits for its probing. {@link Program#stop} withdraws it. */
  public Program publish(String instance, String type, int port, String... txt) {
    Stream<String> command =
        Stream.concat(
            Stream.of("avahi-publish", "--service", instance, type, Integer.toString(port)),
            Stream.of(txt));
    return host.start("avahi-publish", command.toArray(String[]::new)).awaitLog("Established");
  }

  /** Starts {@code avahi-browse --parsable} with these arguments. Read its log. */
  public Program browse(String... arguments) {
    Stream<String> command =
        Stream.concat(
            Stream.of("stdbuf", "-oL", "avahi-browse", "--parsable", "--no-db-lookup"),
            Stream.of(arguments));
    return host.start("avahi-browse", command.toArray(String[]::new));
  }
}
