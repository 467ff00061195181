package org.lanspan.status.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.status.internal.http.HttpResponse;
import org.lanspan.status.internal.http.HttpStatus;

/**
 * Decides by client address and Host header who may read the status page, which shows what the
 * policy hides from clients.
 *
 * @param hostnames in lower case, without a final dot
 */
record PageAccessControl(List<Prefix> allow, List<String> hostnames) {
  /**
   * @param neighbours the subnet of the address that the client connected to
   */
  Optional<HttpResponse> refusal(String host, InetAddress client, List<Prefix> neighbours) {
    List<Prefix> readers = allow.isEmpty() ? neighbours : allow;
    if (!client.isLoopbackAddress() && readers.stream().noneMatch(it -> it.contains(client))) {
      String reason = "%s may not read this page. The option is 'allow' in 'config status'.";
      return Optional.of(
          HttpResponse.error(HttpStatus.FORBIDDEN, reason.formatted(Addresses.text(client))));
    }
    // A web site can point its own name at this address, and its scripts could then read the page.
    if (!host.equals("localhost") && !hostnames.contains(host) && !isAddress(host)) {
      String reason =
          "Use this server's address, or add the name as 'hostname' in 'config status'.";
      return Optional.of(HttpResponse.error(HttpStatus.MISDIRECTED, reason));
    }
    return Optional.empty();
  }

  private static boolean isAddress(String host) {
    try {
      Addresses.parse(host.startsWith("[") ? host.substring(1, host.length() - 1) : host);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
