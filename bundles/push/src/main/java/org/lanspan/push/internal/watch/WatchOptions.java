package org.lanspan.push.internal.watch;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.net.Addresses;
import org.lanspan.push.internal.PushTlv;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/** Parses and checks the arguments and options of {@code lanspan watch}, and holds them. */
public record WatchOptions(
    Name name,
    int type,
    Optional<HostAndPort> server,
    Optional<InetSocketAddress> resolver,
    Optional<Path> certificate,
    Optional<Path> issuers,
    long count) {
  public static final int DNS_PORT = 53;

  private static final int TLS_PORT = 853;

  /** A server as typed; {@code host} is an address or a name. */
  public record HostAndPort(String host, int port) {
    static HostAndPort parse(String text, int defaultPort) {
      boolean bareIpv6 = text.indexOf(':') != text.lastIndexOf(':') && !text.startsWith("[");
      int colon = bareIpv6 || text.endsWith("]") ? -1 : text.lastIndexOf(':');
      String host = (colon < 0 ? text : text.substring(0, colon)).replaceAll("^\\[(.*)]$", "$1");
      int port = colon < 0 ? defaultPort : (int) number("port", text.substring(colon + 1), 65_535);
      HostAndPort place = new HostAndPort(host, port);
      // Both throw if the host is malformed.
      if (place.isAddress()) {
        Addresses.parse(host);
      } else {
        Names.parse(host);
      }
      return place;
    }

    public boolean isAddress() {
      return host.contains(":") || host.matches("[0-9.]+");
    }

    public InetSocketAddress address() {
      return new InetSocketAddress(Addresses.parse(host), port);
    }
  }

  /** Throws IllegalArgumentException with what is wrong. */
  public static WatchOptions of(Invocation call) {
    List<String> words = call.arguments();
    if (words.isEmpty() || words.size() > 2) {
      throw new IllegalArgumentException(
          "give a name and perhaps a type, such as: watch _ipp._tcp.iot.home.arpa PTR");
    }
    if (call.has("--certificate") && call.has("--ca")) {
      throw new IllegalArgumentException("give --certificate or --ca, not both");
    }
    Name name = Names.parse(words.get(0));
    if (name.subdomain(Names.LOCAL)) {
      throw new IllegalArgumentException(
          ".local is for multicast; use a link's zone, such as iot.home.arpa");
    }
    return new WatchOptions(
        name,
        words.size() == 2 ? type(words.get(1)) : isBrowse(name) ? Type.PTR : Type.ANY,
        option(call, "--server").map(text -> HostAndPort.parse(text, TLS_PORT)),
        option(call, "--resolver").map(text -> HostAndPort.parse(text, DNS_PORT).address()),
        option(call, "--certificate").map(Path::of),
        option(call, "--ca").map(Path::of),
        option(call, "--count").map(n -> number("--count", n, 999_999_999)).orElse(Long.MAX_VALUE));
  }

  private static boolean isBrowse(Name name) {
    return name.labels() > 1 && Names.label(name, 0)[0] == '_';
  }

  private static int type(String text) {
    int type = Type.value(text);
    if (type < 0 || !(PushTlv.isData(type) || type == Type.ANY)) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a record type, such as PTR, SRV, TXT, A, AAAA or ANY");
    }
    return type;
  }

  private static long number(String what, String text, long max) {
    if (!text.matches("[1-9][0-9]{0,8}") || Long.parseLong(text) > max) {
      throw new IllegalArgumentException(what + " '" + text + "' is not a number from 1 to " + max);
    }
    return Long.parseLong(text);
  }

  private static Optional<String> option(Invocation call, String name) {
    return call.option(name).stream().findFirst();
  }
}
