package org.lanspan.dns.internal.access;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Client;

/**
 * Chooses the addresses and ports of this DNS server that a client is told in A, AAAA and SRV
 * records.
 */
public final class ServerAddresses {
  private final ClientAccess access;
  private final Map<Transport, List<InetSocketAddress>> listening = new EnumMap<>(Transport.class);

  public ServerAddresses(ClientAccess access) {
    this.access = access;
  }

  public void listening(Transport transport, List<InetSocketAddress> endpoints) {
    listening.put(transport, endpoints);
  }

  /**
   * The addresses of the host name. A query from loopback is most often a forwarder's, made for a
   * client elsewhere, so loopback addresses come last of all: a server that listens nowhere else is
   * reached through that forwarder, at this machine's addresses on the links.
   */
  public List<InetAddress> addresses(Client client) {
    List<InetAddress> bound =
        listening.values().stream()
            .flatMap(List::stream)
            .map(InetSocketAddress::getAddress)
            .distinct()
            .toList();
    List<InetAddress> found = useful(bound.stream(), client);
    if (found.isEmpty() && bound.stream().allMatch(InetAddress::isLoopbackAddress)) {
      found = useful(access.links().stream().flatMap(link -> link.addresses().stream()), client);
    }
    return found.isEmpty() && client.address().isLoopbackAddress()
        ? bound.stream().filter(InetAddress::isLoopbackAddress).toList()
        : found;
  }

  /** The ports of a transport at those addresses. */
  public List<Integer> ports(Transport transport, Client client) {
    List<InetAddress> addresses = addresses(client);
    return listening.getOrDefault(transport, List.of()).stream()
        .filter(endpoint -> addresses.contains(endpoint.getAddress()))
        .map(InetSocketAddress::getPort)
        .distinct()
        .toList();
  }

  private List<InetAddress> useful(Stream<InetAddress> addresses, Client client) {
    Predicate<InetAddress> near = access.onLinkOf(client);
    return addresses
        .filter(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress())
        .filter(address -> client.sameRealm() || !Addresses.isPrivate(address))
        .distinct()
        .sorted(Comparator.comparing(address -> !near.test(address)))
        .toList();
  }
}
