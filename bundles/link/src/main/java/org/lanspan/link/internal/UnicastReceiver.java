package org.lanspan.link.internal;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.link.internal.InterfaceState.Usable;

/**
 * Receives the unicast mDNS packets that a link's hosts send to this machine's port 5353. It binds
 * every address of the interface, since the kernel chooses the one from which a query leaves.
 */
final class UnicastReceiver {
  private final MdnsSocket.Opener opener;
  private final BiConsumer<InetSocketAddress, byte[]> heard;
  private final Map<InetAddress, MdnsSocket> sockets = new LinkedHashMap<>();
  private @Nullable Usable device;
  private long offLinkPackets;

  UnicastReceiver(MdnsSocket.Opener opener, BiConsumer<InetSocketAddress, byte[]> heard) {
    this.opener = opener;
    this.heard = heard;
  }

  /** Binds the interface's addresses and no other. Gives what failed, which is tried again. */
  List<String> follow(Usable next) {
    if (device != null && device.index() != next.index()) {
      close();
    }
    device = next;
    List<InetAddress> wanted =
        next.families().stream().flatMap(family -> next.addressesIn(family).stream()).toList();
    for (InetAddress address : List.copyOf(sockets.keySet())) {
      if (!wanted.contains(address)) {
        Objects.requireNonNull(sockets.remove(address)).close();
      }
    }
    List<String> failures = new ArrayList<>();
    for (InetAddress address : wanted) {
      try {
        if (!sockets.containsKey(address)) {
          sockets.put(address, opener.open(next.index(), address, this::received));
        }
      } catch (IOException e) {
        String endpoint = Addresses.text(new InetSocketAddress(address, MulticastLink.PORT));
        failures.add("cannot hear unicast replies on " + endpoint + ": " + e.getMessage());
      }
    }
    return failures;
  }

  void close() {
    sockets.values().forEach(MdnsSocket::close);
    sockets.clear();
    device = null;
  }

  boolean hears(InetSocketAddress destination) {
    return destination.getPort() == MulticastLink.PORT
        && sockets.containsKey(destination.getAddress());
  }

  void describe(StatusItem.Builder item) {
    item.fact(
            "unicast_replies",
            sockets.keySet().stream().map(Addresses::text).collect(Collectors.joining(" ")))
        .counter("off_link_packets", offLinkPackets);
  }

  private void received(InetSocketAddress source, byte[] message) {
    if (device != null && isOnLink(device, source.getAddress())) {
      heard.accept(source, message);
    } else {
      offLinkPackets++;
    }
  }

  /** RFC 6762 §11. A packet for this link's address may have come in by any interface. */
  private static boolean isOnLink(Usable device, InetAddress source) {
    if (source instanceof Inet6Address && source.isLinkLocalAddress()) {
      return Addresses.scope(source) == device.index();
    }
    return device.addresses().stream()
        .map(InterfaceState.Assigned::prefix)
        .filter(own -> own.contains(source))
        .anyMatch(
            own ->
                device.innerSubnets().stream()
                    .noneMatch(inner -> inner.length() > own.length() && inner.contains(source)));
  }
}
