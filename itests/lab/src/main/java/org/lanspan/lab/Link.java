package org.lanspan.lab;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** One broadcast domain: a bridge in a namespace of its own, which floods all multicast. */
public final class Link {
  private final Host bridge;
  private final String name;
  private final int subnet;
  private final Map<Host, String> portOf = new HashMap<>();
  private int ports;

  Link(Host bridge, String name, int subnet) {
    this.bridge = bridge;
    this.name = name;
    this.subnet = subnet;
    bridge.ip("link add switch type bridge mcast_snooping 0", "link set switch up");
  }

  /** Also the name of each host's interface on it. */
  public String name() {
    return name;
  }

  public String v4(int host) {
    return "192.168.%d.%d".formatted(subnet, host);
  }

  /** Host 20 of link 2 is {@code fd00:2::20}. */
  public String v6(int host) {
    return "fd00:%d::%d".formatted(subnet, host);
  }

  /** A new machine on this link alone, in both families. */
  public Host host(String hostName, int number) {
    return bridge.lab().host(hostName).join(this, number);
  }

  /** Starts recording everything that crosses the link. */
  public Capture capture() {
    return new Capture(bridge, this);
  }

  /** Pulls the host's cable: its interface loses carrier. */
  public void disconnect(Host host) {
    bridge.ip("link set %s nomaster down".formatted(portOf.get(host)));
  }

  /** Gives the carrier back. The port forwards after the delay, as under spanning tree. */
  public void reconnect(Host host, Duration delay) {
    bridge.ip("link set %s up".formatted(portOf.get(host)));
    Wait.pause(delay);
    bridge.ip("link set %s master switch".formatted(portOf.get(host)));
  }

  /** Gives the host, whose network namespace that process holds, an interface on this link. */
  void plug(Host host, long pid) {
    ports++;
    portOf.put(host, "port" + ports);
    // The kernel reports a carrier up to a second late when both ends have the same index.
    bridge.ip(
        "link add port%d index %d type veth peer name %s netns %d"
            .formatted(ports, 1000 + ports, name, pid),
        "link set port%d master switch up".formatted(ports));
  }

  void awaitCarrier() {
    Wait.until(
        "a port of " + name + " forwards",
        () -> bridge.run("bridge", "link", "show", "dev", "port" + ports).contains("forwarding"));
  }
}
