package org.lanspan.hncp.internal;

import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.lanspan.api.net.Addresses;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * Parses and holds the listening address and each interface's zone that hnetd passes to {@code hncp
 * start}. Bad input throws IllegalArgumentException saying how to correct it.
 */
record HncpAssignment(InetSocketAddress listen, List<Link> links) {
  static final int MAX_LINKS = 64;

  private static final String HEADER = "lanspan-hncp 1";

  /** An interface and the zone that stands for it. */
  record Link(String device, Name zone) {
    /** Reads {@code eth1=eth1.r1.home.}. */
    static Link parse(String word) {
      String[] parts = word.split("=", 2);
      if (parts.length < 2) {
        throw new IllegalArgumentException(
            "'" + word + "' is not IFACE=ZONE, such as eth1=eth1.r1.home.");
      }
      if (!parts[0].matches("[!-~&&[^/]]{1,15}")) {
        throw new IllegalArgumentException(
            "'" + parts[0] + "' is not an interface name; use one that `ip link` shows");
      }
      Name zone = Names.parse(parts[1]);
      if (zone.equals(Name.root) || zone.subdomain(Names.LOCAL)) {
        throw new IllegalArgumentException(
            "'" + parts[1] + "' cannot be a link's zone; use a name such as eth1.r1.home.");
      }
      return new Link(parts[0], zone);
    }

    /** Its name in Lanspan. It is part of a PID, so it holds nothing that a filter would read. */
    String name() {
      return "hncp-" + device.replaceAll("[^A-Za-z0-9_.-]", "_");
    }

    @Override
    public String toString() {
      return device + "=" + Names.text(zone);
    }
  }

  HncpAssignment {
    if (listen.getAddress().isMulticastAddress()) {
      throw new IllegalArgumentException(
          Addresses.text(listen.getAddress()) + " is a multicast address; use one of this host's");
    }
    if (links.isEmpty() || links.size() > MAX_LINKS) {
      throw new IllegalArgumentException("give 1 to " + MAX_LINKS + " links, each as IFACE=ZONE");
    }
    Set<String> names = new HashSet<>();
    for (Link link : links) {
      if (!names.add(link.name())) {
        throw new IllegalArgumentException(link.device() + " is given twice; give it one zone");
      }
    }
  }

  /** From the command line. The defaults are what hnetd passes. */
  static HncpAssignment of(Optional<String> address, Optional<String> port, List<String> words) {
    String number = port.orElse("54");
    if (!number.matches("[1-9][0-9]{0,4}") || Integer.parseInt(number) > 65_535) {
      throw new IllegalArgumentException("'" + number + "' is not a port from 1 to 65535");
    }
    return new HncpAssignment(
        new InetSocketAddress(
            Addresses.parse(address.orElse("127.0.0.2")), Integer.parseInt(number)),
        words.stream().map(Link::parse).toList());
  }

  /** Reads what {@link #stored} wrote. */
  static HncpAssignment restore(String text) {
    List<String> lines = text.lines().toList();
    if (lines.size() < 2 || !lines.get(0).equals(HEADER) || !text.endsWith("\n")) {
      throw new IllegalArgumentException("it is not in the format '" + HEADER + "'");
    }
    return new HncpAssignment(
        Addresses.parseEndpoint(lines.get(1)), lines.stream().skip(2).map(Link::parse).toList());
  }

  /** The same whichever way hnetd orders its interfaces, so that it need not be written again. */
  String stored() {
    StringJoiner text = new StringJoiner("\n", "", "\n").add(HEADER).add(Addresses.text(listen));
    links.stream().map(Link::toString).sorted().forEach(text::add);
    return text.toString();
  }
}
