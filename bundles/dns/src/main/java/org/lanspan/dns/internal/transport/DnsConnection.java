package org.lanspan.dns.internal.transport;

import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.server.Session;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Transport;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.zone.Client;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.dns.internal.access.ClientAccess.Requester;
import org.lanspan.wire.DnsHeader;
import org.xbill.DNS.Rcode;

/**
 * Serves DNS on one TCP or TLS connection: pipelined requests are answered as they are ready (RFC
 * 7766 §6.2.1.1).
 */
public final class DnsConnection implements Stream.Handler, Session {
  static final long IDLE_MILLIS = 15_000;
  static final int MAX_OUTSTANDING = 64;
  static final int PAUSE_AT_BYTES = 32 * 1024;

  private final DnsConnectionTable table;
  private final Stream stream;
  private final Transport transport;
  final Requester requester;
  private final Set<Exchange> outstanding = new HashSet<>();
  private @Nullable SessionHandler sessionHandler;
  private SessionHandler.@Nullable Listener session;
  private Cancellable idleTimer;
  private long activeAt;
  private boolean timersTaken;
  private boolean inputEnded;
  private boolean over;

  DnsConnection(DnsConnectionTable table, Stream stream, Transport transport, Requester requester) {
    this.table = table;
    this.stream = stream;
    this.transport = transport;
    this.requester = requester;
    activeAt = table.clock.now();
    idleTimer = table.clock.after(IDLE_MILLIS, this::checkIdle);
  }

  @Override
  public void received(byte[] message) {
    if (message.length < DnsHeader.BYTES) {
      table.dispatcher.countMalformed();
      abort("a message was shorter than a header");
      return;
    }
    SessionHandler handler =
        requester.served() ? table.sessions.of(DnsHeader.opcode(message)) : null;
    if (handler != null && session == null) {
      sessionHandler = handler;
      session = handler.open(this);
    }
    if (session != null && !over) {
      if (handler != null && handler.equals(sessionHandler)) {
        activeAt = table.clock.now();
        session.received(message);
        return;
      }
      session.receivedOther(message);
    }
    if (!over && !DnsHeader.isResponse(message)) {
      answer(message);
    }
  }

  private void answer(byte[] message) {
    Exchange exchange = new Exchange();
    outstanding.add(exchange);
    byte[] prepared = table.dispatcher.prepared(message, message.length, requester, transport);
    if (prepared != null) {
      byte[] response = prepared.clone();
      System.arraycopy(message, 0, response, 0, 2);
      exchange.reply(response);
    } else if (message.length > DnsConnectionTable.MAX_REQUEST_BYTES) {
      table.dispatcher.countMalformed();
      exchange.reply(DnsHeader.error(message, Rcode.FORMERR));
    } else {
      exchange.work = table.dispatcher.handle(message, this, requester, exchange::reply);
      pauseOrClose();
    }
  }

  @Override
  public void drained() {
    pauseOrClose();
    if (session != null && !over) {
      session.drained();
    }
  }

  @Override
  public void inputEnded() {
    inputEnded = true;
    pauseOrClose();
  }

  @Override
  public void closed(String reason) {
    end();
    table.release(this);
    if (session != null) {
      session.closed();
    }
  }

  @Override
  public Client client() {
    return requester.client();
  }

  @Override
  public Transport transport() {
    return transport;
  }

  @Override
  public InetSocketAddress remote() {
    return stream.remote();
  }

  @Override
  public InetSocketAddress local() {
    return stream.local();
  }

  @Override
  public boolean isOpen() {
    return !over;
  }

  @Override
  public void send(byte[] message) {
    stream.send(message);
    pauseOrClose();
  }

  @Override
  public void takeOverTimers() {
    timersTaken = true;
    idleTimer.cancel();
  }

  @Override
  public int outstanding() {
    return outstanding.size();
  }

  @Override
  public int queuedBytes() {
    return stream.queuedBytes();
  }

  @Override
  public void close() {
    end();
    stream.close();
  }

  @Override
  public void abort(String reason) {
    end();
    stream.abort(reason);
  }

  /** Closes for a reason of the server's, after any session has had its last word. */
  void shutDown() {
    if (session != null && !over) {
      SafeCallback.run(session::shuttingDown);
    }
    close();
  }

  public boolean uses(SessionHandler handler) {
    return handler.equals(sessionHandler);
  }

  /** Whether the client would lose nothing if it were closed. */
  boolean isIdle() {
    return (over || !timersTaken) && outstanding.isEmpty() && stream.queuedBytes() == 0;
  }

  long activeAt() {
    return activeAt;
  }

  private void pauseOrClose() {
    if (inputEnded && outstanding.isEmpty()) {
      close();
    } else {
      stream.pause(outstanding.size() >= MAX_OUTSTANDING || stream.queuedBytes() >= PAUSE_AT_BYTES);
    }
  }

  private void checkIdle() {
    long left = isIdle() ? activeAt + IDLE_MILLIS - table.clock.now() : IDLE_MILLIS;
    if (left > 0) {
      idleTimer = table.clock.after(left, this::checkIdle);
    } else {
      close();
    }
  }

  private void end() {
    over = true;
    idleTimer.cancel();
    List.copyOf(outstanding).forEach(exchange -> exchange.work.cancel());
    outstanding.clear();
  }

  private final class Exchange {
    Cancellable work = Cancellable.DONE;

    void reply(byte[] response) {
      outstanding.remove(this);
      activeAt = table.clock.now();
      send(response);
      if (session != null && !over) {
        session.answeredOther();
      }
    }
  }
}
