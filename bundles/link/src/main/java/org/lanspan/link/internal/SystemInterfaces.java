package org.lanspan.link.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.link.internal.InterfaceState.Assigned;
import org.lanspan.link.internal.InterfaceState.Unusable;
import org.lanspan.link.internal.InterfaceState.Usable;

/**
 * One reading of the machine's network interfaces from the JDK and Linux. Listing them is the
 * costly part, so links share it.
 */
record SystemInterfaces(List<NetworkInterface> all) {
  /** Gives the state of an interface by its name. */
  static Function<String, InterfaceState> read() {
    try {
      return new SystemInterfaces(Collections.list(NetworkInterface.getNetworkInterfaces()))
          ::stateOf;
    } catch (SocketException e) {
      return name -> unreadable(name, e);
    }
  }

  private InterfaceState stateOf(String name) {
    try {
      return inspect(name);
    } catch (SocketException e) {
      return unreadable(name, e);
    }
  }

  private InterfaceState inspect(String name) throws SocketException {
    Optional<NetworkInterface> found = all.stream().filter(i -> i.getName().equals(name)).findAny();
    if (found.isEmpty()) {
      // Java lists only interfaces that have an address.
      return unusable(name, kernelLists(name) ? "is down or has no IP address" : "does not exist");
    }
    NetworkInterface device = found.get();
    if (!device.isUp()) {
      return unusable(name, "is down or has no carrier");
    }
    if (!device.supportsMulticast() && !device.isLoopback()) {
      return unusable(name, "cannot carry multicast");
    }
    List<Assigned> addresses = assigned(device).toList();
    List<Family> families = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    Optional<InetAddress> ipv4 = first(device, Family.IPV4);
    if (ipv4.isPresent() && heldElsewhere(ipv4.get(), device)) {
      // Java names an IPv4 multicast interface by its address, which would mix the two links.
      warnings.add("IPv4 is not used: another interface also has " + Addresses.text(ipv4.get()));
    } else if (ipv4.isPresent()) {
      families.add(Family.IPV4);
    }
    // Linux has no route for IPv6 multicast on loopback.
    if (first(device, Family.IPV6).isPresent() && !device.isLoopback()) {
      families.add(Family.IPV6);
    }
    return new Usable(
        device.getIndex(),
        device.getMTU(),
        addresses,
        families,
        warnings,
        innerSubnets(device, addresses),
        carrierChanges(Path.of("/sys/class/net", name, "carrier_changes")));
  }

  /** Linux's count, which shows a loss of carrier that began and ended between two polls. */
  static OptionalLong carrierChanges(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return OptionalLong.of(Long.parseLong(new String(in.readNBytes(32), US_ASCII).strip()));
    } catch (IOException | NumberFormatException unreadable) {
      return OptionalLong.empty();
    }
  }

  private List<Prefix> innerSubnets(NetworkInterface device, List<Assigned> own) {
    return all.stream()
        .filter(other -> other.getIndex() != device.getIndex())
        .flatMap(SystemInterfaces::assigned)
        .filter(other -> own.stream().anyMatch(other::liesWithin))
        .map(Assigned::prefix)
        .toList();
  }

  private static Stream<Assigned> assigned(NetworkInterface device) {
    return device.getInterfaceAddresses().stream()
        .map(a -> new Assigned(unscoped(a.getAddress()), a.getNetworkPrefixLength()));
  }

  private boolean heldElsewhere(InetAddress address, NetworkInterface device) {
    return all.stream()
        .anyMatch(
            i -> i.getIndex() != device.getIndex() && i.inetAddresses().anyMatch(address::equals));
  }

  private static Optional<InetAddress> first(NetworkInterface device, Family family) {
    return device.inetAddresses().filter(a -> Family.of(a) == family).findFirst();
  }

  private static InetAddress unscoped(InetAddress address) {
    return Addresses.of(address.getAddress());
  }

  private static Unusable unreadable(String name, SocketException e) {
    return unusable(name, "cannot be read: " + e.getMessage());
  }

  private static Unusable unusable(String name, String why) {
    return new Unusable("interface " + name + " " + why);
  }

  private static boolean kernelLists(String name) {
    try {
      return Files.readAllLines(Path.of("/proc/net/dev")).stream()
          .anyMatch(line -> line.stripLeading().startsWith(name + ":"));
    } catch (IOException notLinux) {
      return false;
    }
  }
}
