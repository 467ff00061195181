package org.lanspan.dns.internal.transport;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Client;
import org.lanspan.dns.internal.access.ClientAccess;
import org.lanspan.dns.internal.access.ClientAccess.Requester;
import org.lanspan.dns.internal.request.RequestDispatcher;
import org.lanspan.wire.DnsHeader;

/**
 * Serves the DNS requests that arrive at one UDP address and port, and ignores retransmissions of
 * those that are still waiting.
 */
public final class UdpEndpoint {
  /** Bounds what waiting requests can hold. Queries and updates are far smaller. */
  public static final int MAX_REQUEST_BYTES = 4096;

  /** The socket's sending side. */
  public interface Sender {
    /** Sends the message with this ID in place of its own. */
    void send(InetSocketAddress to, int id, byte[] message);
  }

  private record Transmission(InetSocketAddress from, ByteBuffer message) {}

  private final InetSocketAddress local;
  private final ClientAccess access;
  private final RequestDispatcher dispatcher;
  private final Sender sender;
  private final Map<Transmission, Cancellable> waiting = new HashMap<>();
  private boolean closed;

  public UdpEndpoint(
      InetSocketAddress local, ClientAccess access, RequestDispatcher dispatcher, Sender sender) {
    this.local = local;
    this.access = access;
    this.dispatcher = dispatcher;
    this.sender = sender;
  }

  /** The buffer is the caller's again afterwards. */
  public void received(InetSocketAddress from, byte[] buffer, int length) {
    if (length < DnsHeader.BYTES || length > MAX_REQUEST_BYTES) {
      dispatcher.countMalformed();
      return;
    }
    Requester requester = access.requester(from.getAddress(), local.getAddress());
    byte[] response = dispatcher.prepared(buffer, length, requester, Transport.UDP);
    if (response != null) {
      sender.send(from, DnsHeader.id(buffer), response);
    } else {
      handle(new Remote(from, requester), Arrays.copyOf(buffer, length));
    }
  }

  public void close() {
    closed = true;
    List.copyOf(waiting.values()).forEach(Cancellable::cancel);
    waiting.clear();
  }

  private void handle(Remote peer, byte[] message) {
    if (dispatcher.passToOptionHandler(message, peer, peer.requester)
        || DnsHeader.isResponse(message)) {
      return;
    }
    Transmission key = new Transmission(peer.address, ByteBuffer.wrap(message));
    if (waiting.containsKey(key)) {
      return;
    }
    Cancellable work =
        dispatcher.handle(
            message,
            peer,
            peer.requester,
            response -> {
              peer.answered = true;
              waiting.remove(key);
              peer.send(response);
            });
    if (!peer.answered) {
      waiting.put(key, work);
    }
  }

  private final class Remote implements Peer {
    private final InetSocketAddress address;
    private final Requester requester;
    private boolean answered;

    Remote(InetSocketAddress address, Requester requester) {
      this.address = address;
      this.requester = requester;
    }

    @Override
    public Client client() {
      return requester.client();
    }

    @Override
    public Transport transport() {
      return Transport.UDP;
    }

    @Override
    public InetSocketAddress remote() {
      return address;
    }

    @Override
    public InetSocketAddress local() {
      return local;
    }

    @Override
    public boolean isOpen() {
      return !closed
          && requester.equals(access.requester(address.getAddress(), local.getAddress()));
    }

    @Override
    public void send(byte[] message) {
      if (isOpen()) {
        sender.send(address, DnsHeader.id(message), message);
      }
    }
  }
}
