package org.lanspan.dns.internal;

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
import org.lanspan.wire.DnsHeader;

/** The server on one UDP socket. */
final class Datagrams {
  /** Bounds what waiting requests can hold. Queries and updates are far smaller. */
  static final int MAX_REQUEST_BYTES = 4096;

  /** The socket's sending side. */
  interface Sender {
    /** Sends the message with this ID in place of its own. */
    void send(InetSocketAddress to, int id, byte[] message);
  }

  private record Transmission(InetSocketAddress from, ByteBuffer message) {}

  private final InetSocketAddress local;
  private final Access access;
  private final Dispatcher dispatcher;
  private final Sender sender;
  private final Map<Transmission, Cancellable> waiting = new HashMap<>();
  private boolean closed;

  Datagrams(InetSocketAddress local, Access access, Dispatcher dispatcher, Sender sender) {
    this.local = local;
    this.access = access;
    this.dispatcher = dispatcher;
    this.sender = sender;
  }

  /** The buffer is the caller's again afterwards. */
  void received(InetSocketAddress from, byte[] buffer, int length) {
    if (length < DnsHeader.BYTES || length > MAX_REQUEST_BYTES) {
      dispatcher.countMalformed();
      return;
    }
    Access.Visitor visitor = access.visitor(from.getAddress(), local.getAddress());
    byte[] response = dispatcher.prepared(buffer, length, visitor, Transport.UDP);
    if (response != null) {
      sender.send(from, DnsHeader.id(buffer), response);
    } else {
      handle(new Remote(from, visitor), Arrays.copyOf(buffer, length));
    }
  }

  void close() {
    closed = true;
    List.copyOf(waiting.values()).forEach(Cancellable::cancel);
    waiting.clear();
  }

  private void handle(Remote peer, byte[] message) {
    if (dispatcher.divert(message, peer, peer.visitor) || DnsHeader.isResponse(message)) {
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
            peer.visitor,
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
    private final Access.Visitor visitor;
    private boolean answered;

    Remote(InetSocketAddress address, Access.Visitor visitor) {
      this.address = address;
      this.visitor = visitor;
    }

    @Override
    public Client client() {
      return visitor.client();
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
      return !closed && visitor.equals(access.visitor(address.getAddress(), local.getAddress()));
    }

    @Override
    public void send(byte[] message) {
      if (isOpen()) {
        sender.send(address, DnsHeader.id(message), message);
      }
    }
  }
}
