package org.lanspan.dns.internal.settings;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.lanspan.api.control.Options;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.common.options.DnsDefaults;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * Parses and checks the DNS server's configuration, and holds the result.
 *
 * @param problems one for each bad value, which was left out or replaced by its default
 */
public record DnsSettings(
    List<InetSocketAddress> listen,
    List<InetSocketAddress> listenTls,
    Name domain,
    Name hostname,
    Name contact,
    List<Prefix> allow,
    List<Prefix> forwarders,
    List<Prefix> otherRealm,
    List<Name> browseDomains,
    int maxConnections,
    boolean dnssec,
    List<String> problems) {
  public static final String LISTEN = "127.0.0.1:5300";
  public static final int MAX_CONNECTIONS = 1024;

  /** Reads Config Admin's properties. */
  public static DnsSettings of(Map<String, ?> properties) {
    Options reader = new Options(properties);
    Name domain = reader.one("domain", Names::parse, Names.parse(DnsDefaults.DOMAIN));
    return new DnsSettings(
        properties.containsKey("listen")
            ? reader.all("listen", DnsSettings::endpoint)
            : List.of(endpoint(LISTEN)),
        reader.all("listen_tls", DnsSettings::endpoint),
        domain,
        reader.one("hostname", Names::parse, child(DnsDefaults.HOST_LABEL, domain)),
        reader.one("contact", Names::parse, child("hostmaster", domain)),
        reader.all("allow", Prefix::parse),
        reader.all("forwarder", Prefix::parse),
        reader.all("other_realm", Prefix::parse),
        reader.all("browse_domain", Names::parse),
        reader.one("max_connections", DnsSettings::count, MAX_CONNECTIONS),
        reader.one("dnssec", Boolean::parseBoolean, false),
        reader.problems());
  }

  public static InetSocketAddress endpoint(String text) {
    InetSocketAddress endpoint = Addresses.parseEndpoint(text);
    if (endpoint.getAddress().isMulticastAddress()) {
      throw new IllegalArgumentException("'" + text + "' is a multicast address");
    }
    return endpoint;
  }

  private static int count(String text) {
    if (!text.matches("[1-9][0-9]{0,8}")) {
      throw new IllegalArgumentException("'" + text + "' is not a number from 1 up");
    }
    return Integer.parseInt(text);
  }

  private static Name child(String label, Name parent) {
    return Names.child(label.getBytes(US_ASCII), parent).orElse(parent);
  }
}
