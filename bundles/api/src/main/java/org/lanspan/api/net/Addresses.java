package org.lanspan.api.net;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.StringJoiner;
import org.xbill.DNS.Address;

/** Parses, formats and classifies IP addresses, without ever asking a resolver. */
public final class Addresses {
  private Addresses() {}

  /** Reads an IPv4 or IPv6 literal, or throws IllegalArgumentException. */
  public static InetAddress parse(String text) {
    byte[] bytes = Address.toByteArray(text, text.contains(":") ? Address.IPv6 : Address.IPv4);
    if (bytes == null) {
      throw new IllegalArgumentException("'" + text + "' is not an IP address");
    }
    return of(bytes);
  }

  /** Reads {@code 192.0.2.1:53} or {@code [fd00::1]:53}, or throws IllegalArgumentException. */
  public static InetSocketAddress parseEndpoint(String text) {
    int colon = text.lastIndexOf(':');
    String host = text.substring(0, Math.max(colon, 0));
    String port = text.substring(colon + 1);
    boolean bracketed = host.startsWith("[") && host.endsWith("]");
    if (host.isEmpty() || bracketed != host.contains(":") || !port.matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is not an address and port, such as 192.168.1.1:5300 or [fd00::1]:5300");
    }
    int number = Integer.parseInt(port);
    if (number < 1 || number > 65535) {
      throw new IllegalArgumentException("port " + port + " is not between 1 and 65535");
    }
    return new InetSocketAddress(
        parse(bracketed ? host.substring(1, host.length() - 1) : host), number);
  }

  /** The address with these 4 or 16 bytes. */
  public static InetAddress of(byte[] bytes) {
    try {
      return InetAddress.getByAddress(bytes);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(bytes.length + " bytes are not an IP address", e);
    }
  }

  /** The shortest form (RFC 5952), without a scope. */
  public static String text(InetAddress address) {
    byte[] bytes = address.getAddress();
    if (bytes.length == 4) {
      return address.getHostAddress();
    }
    int longestStart = 0;
    int longest = 0;
    int run = 0;
    for (int group = 0; group < 8; group++) {
      run = bytes[2 * group] == 0 && bytes[2 * group + 1] == 0 ? run + 1 : 0;
      if (run > longest) {
        longest = run;
        longestStart = group - run + 1;
      }
    }
    return longest < 2
        ? groups(bytes, 0, 8)
        : groups(bytes, 0, longestStart) + "::" + groups(bytes, longestStart + longest, 8);
  }

  /** The form that {@link #parseEndpoint} reads. */
  public static String text(InetSocketAddress endpoint) {
    String host = text(endpoint.getAddress());
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + endpoint.getPort();
  }

  /** Whether it has meaning inside one site only: RFC 1918, RFC 6598 or RFC 4193. */
  public static boolean isPrivate(InetAddress address) {
    byte[] bytes = address.getAddress();
    if (bytes.length == 4) {
      return address.isSiteLocalAddress() || (bytes[0] == 100 && (bytes[1] & 0xC0) == 64);
    }
    return (bytes[0] & 0xFE) == 0xFC;
  }

  /** The index of a link-local IPv6 address's interface, or else 0. */
  public static int scope(InetAddress address) {
    return address instanceof Inet6Address six && six.isLinkLocalAddress() ? six.getScopeId() : 0;
  }

  private static String groups(byte[] bytes, int from, int to) {
    StringJoiner text = new StringJoiner(":");
    for (int group = from; group < to; group++) {
      text.add(Integer.toHexString((bytes[2 * group] & 0xFF) << 8 | (bytes[2 * group + 1] & 0xFF)));
    }
    return text.toString();
  }
}
