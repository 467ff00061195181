package org.lanspan.api.server;

import java.net.InetSocketAddress;
import org.lanspan.api.zone.Client;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The sender of a message to the DNS server, and the socket or stream for replies to it. It may be
 * kept.
 */
@ProviderType
public interface Peer {
  Client client();

  Transport transport();

  InetSocketAddress remote();

  InetSocketAddress local();

  /** False once its socket has closed or the server has stopped serving this client as it was. */
  boolean isOpen();

  /** Sends a message on the same stream, or from the same UDP socket, if that is still open. */
  void send(byte[] message);
}
