package org.lanspan.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.net.Addresses;

/**
 * Tries to bind the DNS server's ports before the container starts, so that a hopeless start ends
 * with one line.
 */
final class PortCheck {
  private PortCheck() {}

  /** Throws if the server could use none of these. One of several is tried again while it runs. */
  static void requireOne(List<String> endpoints) throws IOException {
    List<String> reasons = new ArrayList<>();
    for (String endpoint : endpoints) {
      obstacle(Addresses.parseEndpoint(endpoint))
          .ifPresent(why -> reasons.add("cannot listen on " + endpoint + ": " + why));
    }
    if (!reasons.isEmpty() && reasons.size() == endpoints.size()) {
      throw new IOException(String.join("; ", reasons) + "; choose another with --listen");
    }
  }

  /** An address that does not exist yet is no obstacle: the server waits for it. */
  static Optional<String> obstacle(InetSocketAddress endpoint) {
    try (DatagramChannel udp = DatagramChannel.open();
        ServerSocketChannel tcp = ServerSocketChannel.open()) {
      udp.bind(endpoint);
      tcp.bind(endpoint);
      return Optional.empty();
    } catch (IOException | IllegalArgumentException e) {
      // Java gives no error number, but C libraries agree on these words.
      String message = String.valueOf(e.getMessage());
      if (message.contains("Permission denied")) {
        return Optional.of("the port needs root or CAP_NET_BIND_SERVICE");
      }
      return message.contains("in use") ? Optional.of("the port is in use") : Optional.empty();
    }
  }
}
