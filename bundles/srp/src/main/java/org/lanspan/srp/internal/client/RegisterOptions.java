package org.lanspan.srp.internal.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * Reads the command line of {@code srp register}. Each method throws IllegalArgumentException with
 * what to correct.
 */
public record RegisterOptions(Invocation invocation) {
  private static final Path RESOLV_CONF = Path.of("/etc/resolv.conf");
  private static final Path HOST_NAME = Path.of("/proc/sys/kernel/hostname");
  private static final int DNS_PORT = 53;

  public DeviceDescription device() {
    String host =
        one("--host")
            .or(() -> lines(HOST_NAME).findFirst().map(name -> name.replaceAll("\\..*", "")))
            .orElse("");
    if (!host.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,62}")) {
      throw new IllegalArgumentException(
          "'" + host + "' is not a host name; give --host with letters, digits and '-'");
    }
    List<InetAddress> addresses =
        invocation.option("--address").stream().map(Addresses::parse).toList();
    return new DeviceDescription(Names.parse(host), addresses, service(), owner());
  }

  public long leaseSeconds() {
    return one("--lease")
        .map(text -> number(text, 1, 999_999_999, "a lease in seconds"))
        .orElse(7200);
  }

  public SrpRequester.Locator locator(RequesterNetwork network) {
    Optional<Name> zone = one("--zone").map(Names::parse);
    Optional<InetSocketAddress> server = one("--server").map(Addresses::parseEndpoint);
    if (server.isPresent()) {
      SrpRequester.Target target =
          new SrpRequester.Target(
              zone.orElse(RegistrationDomains.DEFAULT),
              List.of(new RequesterNetwork.Server(server.get(), invocation.has("--tls"))));
      return () -> target;
    }
    if (invocation.has("--tls")) {
      throw new IllegalArgumentException("--tls needs --server; discovery chooses TLS by itself");
    }
    List<InetSocketAddress> resolvers =
        one("--resolver")
            .map(Addresses::parseEndpoint)
            .map(List::of)
            .orElseGet(RegisterOptions::systemResolvers);
    Stream<String> domains = Stream.concat(resolvConf("search|domain"), Stream.of("home.arpa"));
    return new RegistrarDiscovery(
        network, resolvers, domains.map(Names::parse).distinct().toList(), zone);
  }

  public Optional<String> one(String option) {
    return invocation.option(option).stream().findFirst();
  }

  private Optional<Owner> owner() {
    String mac = one("--wake-mac").map(RegisterOptions::hex).orElse(null);
    String password = one("--wake-password").map(RegisterOptions::hex).orElse("");
    if (mac == null) {
      if (invocation.has("--wake-password")) {
        throw new IllegalArgumentException("--wake-password needs --wake-mac");
      }
      return Optional.empty();
    }
    if (!mac.matches("[0-9a-f][02468ace](:[0-9a-f]{2}){5}")) {
      throw new IllegalArgumentException(
          "'" + mac + "' is not an interface's MAC address, such as 02:00:5e:10:00:01");
    }
    if (invocation.has("--wake-password")
        && !password.matches("[0-9a-f]{2}((:[0-9a-f]{2}){3}|(:[0-9a-f]{2}){5})")) {
      throw new IllegalArgumentException("--wake-password has 4 or 6 bytes, such as a1:b2:c3:d4");
    }
    if (!invocation.has("--once")) {
      throw new IllegalArgumentException(
          "--wake-mac says that this host is going to sleep; add --once");
    }
    return Optional.of(new Owner(0, mac, mac, password));
  }

  private static String hex(String text) {
    return text.toLowerCase(Locale.ROOT).replace('-', ':');
  }

  private Optional<DeviceDescription.Service> service() {
    List<String> words = invocation.arguments();
    if (words.isEmpty() && !invocation.has("--subtype")) {
      return Optional.empty();
    }
    if (words.size() < 3) {
      throw new IllegalArgumentException(
          "a service needs NAME TYPE PORT, such as 'Office Printer' _ipp._tcp 631");
    }
    if (!words.get(1).matches("_[A-Za-z0-9_-]{1,62}\\._(tcp|udp)\\.?")) {
      throw new IllegalArgumentException(
          "'" + words.get(1) + "' is not a service type, such as _ipp._tcp");
    }
    Name type = Names.parse(words.get(1));
    List<String> txt = words.subList(3, words.size());
    if (txt.stream().anyMatch(string -> string.getBytes(UTF_8).length > 255)) {
      throw new IllegalArgumentException("a KEY=VALUE has at most 255 bytes");
    }
    List<Name> subtypes =
        invocation.option("--subtype").stream()
            .map(subtype -> child(subtype, child("_sub", type)))
            .toList();
    return Optional.of(
        new DeviceDescription.Service(
            child(words.get(0), type), subtypes, number(words.get(2), 0, 65_535, "a port"), txt));
  }

  private static Name child(String label, Name parent) {
    return Names.child(label.getBytes(UTF_8), parent)
        .orElseThrow(() -> new IllegalArgumentException("'" + label + "' must have 1 to 63 bytes"));
  }

  private static int number(String text, int min, int max, String what) {
    int number = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
    if (number < min || number > max) {
      throw new IllegalArgumentException("'" + text + "' is not " + what);
    }
    return number;
  }

  /** Those with a scope are left out. */
  private static List<InetSocketAddress> systemResolvers() {
    return resolvConf("nameserver")
        .filter(address -> address.matches("[0-9A-Fa-f:.]+"))
        .map(address -> new InetSocketAddress(Addresses.parse(address), DNS_PORT))
        .toList();
  }

  private static Stream<String> resolvConf(String keywords) {
    return lines(RESOLV_CONF)
        .map(line -> line.replaceAll("[#;].*", "").strip())
        .filter(line -> line.matches("(" + keywords + ")\\s.*"))
        .flatMap(line -> Stream.of(line.split("\\s+")).skip(1));
  }

  private static Stream<String> lines(Path file) {
    try {
      return Files.readAllLines(file, ISO_8859_1).stream();
    } catch (IOException absent) {
      return Stream.empty();
    }
  }
}
