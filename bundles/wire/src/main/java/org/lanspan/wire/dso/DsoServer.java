package org.lanspan.wire.dso;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.wire.DeadlineTimer;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/**
 * The server's end of one DSO session (RFC 8490). Its owner passes on what the connection receives,
 * and calls {@link #closed} at the end. Until the session is established it runs no timer, and the
 * owner's idle time-out applies (RFC 8490 §5).
 */
public final class DsoServer extends DsoSession {
  /** The most that a client is granted. The interval is the one that §6.5.2 recommends. */
  public static final Timeouts MOST = new Timeouts(60_000, 3_600_000);

  /** The least time that a client gets to close (§6.4.1, §6.6.1, §7.1.1). */
  private static final long GRACE_MILLIS = 5_000;

  /** The protocol that a server offers. */
  public interface Service extends Operations {
    /** Whether a long-lived operation or an ordinary request is in progress (RFC 8490 §6.3). */
    boolean active();

    /** Whether there is room to establish the session. If not, a Keepalive ends it at once. */
    default boolean admits() {
      return true;
    }

    /** The client broke a rule or a timer, and the connection has been reset. */
    default void aborted(String reason) {}
  }

  /** How long a client that was not admitted should stay away (RFC 8765 §6.2.2). */
  private static final long OVERLOAD_DELAY_MILLIS = 60_000;

  /** For a client that holds an operation open and has never sent a Keepalive. */
  private static final Timeouts UNASKED = new Timeouts(15_000, 900_000);

  private final DsoChannel channel;
  private final Service service;
  private Cancellable lastChance = Cancellable.DONE;
  private long graceUntil = Scheduler.NEVER;
  private boolean requested;
  private boolean sendsKeepalives;

  public DsoServer(Scheduler clock, DsoChannel channel, Service service) {
    super(clock, service);
    this.channel = channel;
    this.service = service;
  }

  /** A message from the client. One that is not DSO aborts the session. */
  public void received(byte[] message) {
    handle(message);
  }

  /** An ordinary DNS message from the client, on a connection where somebody else answers those. */
  public void receivedOther(byte[] message) {
    if (isEstablished() && TcpKeepaliveOption.isIn(message)) {
      abort("edns-tcp-keepalive was used in a DSO session");
    }
    note(true);
  }

  /** An ordinary message has been sent, or an operation has ended without a message. */
  public void noteActivity() {
    note(true);
  }

  /**
   * Tells the client to go and when to come back, and resets the connection if it is still there
   * five seconds later (RFC 8490 §6.6.1).
   */
  public void dismiss(int rcode, long retryDelayMillis) {
    if (!isOver()) {
      shutDown(rcode, retryDelayMillis);
      lastChance =
          clock.after(GRACE_MILLIS, () -> channel.abort().accept("it stayed after a Retry Delay"));
    }
  }

  /**
   * As {@link #dismiss}, but leaves no timer: the stream's own patience ends a client that stays.
   */
  public void shutDown(int rcode, long retryDelayMillis) {
    if (isEstablished()) {
      transmit(DsoMessage.write(0, false, rcode, List.of(Tlv.retryDelay(retryDelayMillis))), true);
    }
    if (end()) {
      channel.close().run();
    }
  }

  /** The connection is gone. */
  public void closed() {
    end();
    lastChance.cancel();
  }

  @Override
  public void abort(String reason) {
    if (!isOver()) {
      super.abort(reason);
      service.aborted(reason);
    }
  }

  @Override
  DsoChannel channel() {
    return channel;
  }

  @Override
  Usage baseUsage(int type) {
    return type == Tlv.KEEPALIVE ? Usage.REQUEST : Usage.FORBIDDEN;
  }

  /** A client may follow its first request at once, before it knows that the request has failed. */
  @Override
  boolean expects(DsoMessage message) {
    requested |= message.id() != 0;
    return requested;
  }

  @Override
  void receivedBase(DsoMessage keepalive) throws WireParseException {
    Timeouts wanted =
        Timeouts.in(keepalive.primary())
            .orElseThrow(() -> new WireParseException("bad Keepalive length"));
    long inactivity = Math.min(wanted.inactivityMillis(), MOST.inactivityMillis());
    long interval = Math.min(wanted.keepaliveMillis(), MOST.keepaliveMillis());
    if (inactivity < timeouts.inactivityMillis()) {
      graceUntil = clock.now() + Math.max(GRACE_MILLIS, inactivity / 4);
    }
    timeouts = new Timeouts(inactivity, Math.max(interval, Timeouts.MIN_KEEPALIVE_MILLIS));
    sendsKeepalives = true;
    boolean admitted = isEstablished() || service.admits();
    // A Keepalive always gets NOERROR (§5.2), so load is shed by the message after it.
    respond(keepalive, Rcode.NOERROR, timeouts.toTlv());
    if (!admitted) {
      dismiss(Rcode.SERVFAIL, OVERLOAD_DELAY_MILLIS);
    }
  }

  @Override
  void receivedResponse(DsoMessage response) {
    abort("a response matched no request");
  }

  @Override
  long deadline() {
    return isEstablished() ? Math.min(silentAt(), inactiveAt()) : DeadlineTimer.NONE;
  }

  @Override
  void timerExpired(long now) {
    if (inactiveAt() <= now) {
      abort("it was inactive too long");
    } else if (sendsKeepalives) {
      abort("it sent no keepalive");
    } else {
      // Apple's client subscribes and then says nothing. If it has gone, TCP finds that out now.
      timeouts = UNASKED;
      transmit(DsoMessage.unidirectional(timeouts.toTlv()), false);
    }
  }

  /** §6.5.1. */
  private long silentAt() {
    return lastMessageAt + 2 * timeouts.keepaliveMillis();
  }

  /** §6.4.1, §7.1.1. */
  private long inactiveAt() {
    long allowed = Math.max(GRACE_MILLIS, 2 * timeouts.inactivityMillis());
    return service.active() ? DeadlineTimer.NONE : Math.max(lastActivityAt + allowed, graceUntil);
  }
}
