package org.lanspan.wire.dso;

import org.lanspan.api.loop.Scheduler;
import org.lanspan.wire.DeadlineTimer;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/**
 * Applies the rules for DSO messages that client and server have in common (RFC 8490 §5.4, §5.5).
 */
public abstract sealed class DsoSession permits DsoClient, DsoServer {
  /** Recommended by RFC 8765 §6.2.2, the only text that gives values. */
  private static final long FORMERR_DELAY_MILLIS = 300_000;

  private static final long DSOTYPENI_DELAY_MILLIS = 3_600_000;

  final Scheduler clock;
  final DeadlineTimer alarm;
  Timeouts timeouts = Timeouts.DEFAULT;
  long lastMessageAt;
  long lastActivityAt;

  private final Operations operations;
  private boolean established;
  private boolean over;

  DsoSession(Scheduler clock, Operations operations) {
    this.clock = clock;
    this.operations = operations;
    alarm = new DeadlineTimer(clock, this::checkTimers);
  }

  abstract DsoChannel channel();

  /** How the peer may use Keepalive and Retry Delay. */
  abstract Usage baseUsage(int type);

  abstract void receivedBase(DsoMessage message) throws WireParseException;

  abstract void receivedResponse(DsoMessage response);

  /** Whether the peer has any reason yet to send a message of its own of this kind. */
  abstract boolean expects(DsoMessage message);

  /** When {@link #timerExpired} is next due, or {@link DeadlineTimer#NONE}. */
  abstract long deadline();

  abstract void timerExpired(long now);

  /** Whether it has been established and has not begun to end. */
  public final boolean isEstablished() {
    return established && !over;
  }

  /** Answers a request. The first NOERROR establishes the session (RFC 8490 §5.1.2). */
  public final void respond(DsoMessage request, int rcode, Tlv... tlvs) {
    if (request.id() == 0) {
      throw new IllegalArgumentException("a unidirectional message gets no response");
    }
    transmit(request.reply(rcode, tlvs), !isKeepalive(request));
    if (rcode == Rcode.NOERROR) {
      establish();
    }
  }

  /** Sends a {@link DsoMessage#unidirectional} message. Does nothing once the session is ending. */
  public final void send(byte[] unidirectional) {
    if (!established && !over) {
      throw new IllegalStateException("the session is not established");
    }
    transmit(unidirectional, true);
  }

  /** Resets the connection, as a fatal error demands (RFC 8490 §5.3.1). */
  public void abort(String reason) {
    if (end()) {
      channel().abort().accept(reason);
    }
  }

  final boolean isOver() {
    return over;
  }

  /** Stops all sending and receiving, and says whether this call was the one to do so. */
  final boolean end() {
    boolean first = !over;
    over = true;
    alarm.cancel();
    return first;
  }

  final void establish() {
    if (!established && !over) {
      established = true;
      note(true);
      operations.established();
    }
  }

  final void transmit(byte[] message, boolean activity) {
    if (!over) {
      channel().send().accept(message);
      note(activity);
    }
  }

  /** Every message restarts the keepalive timer, and all but Keepalives the other (§6.3). */
  final void note(boolean activity) {
    lastMessageAt = clock.now();
    if (activity) {
      lastActivityAt = lastMessageAt;
    }
    arm();
  }

  final void arm() {
    if (!over) {
      alarm.ringBy(deadline());
    }
  }

  final void handle(byte[] bytes) {
    if (over) {
      return;
    }
    if (!DsoMessage.isDso(bytes)) {
      abort("a message was not DSO");
      return;
    }
    DsoMessage message = DsoMessage.read(bytes);
    if (message.response()) {
      receivedResponse(message);
      return;
    }
    try {
      dispatch(message);
    } catch (WireParseException e) {
      if (message.id() == 0) {
        abort("a unidirectional message was malformed: " + e.getMessage());
      } else {
        respond(message, Rcode.FORMERR, Tlv.retryDelay(FORMERR_DELAY_MILLIS));
      }
    }
    note(!isKeepalive(message));
  }

  private void dispatch(DsoMessage message) throws WireParseException {
    if (!expects(message)) {
      abort("a message came before the session was established");
      return;
    }
    if (!message.wellFormed() || message.primary().type() == Tlv.PADDING) {
      throw new WireParseException("bad counts or TLVs");
    }
    int type = message.primary().type();
    boolean base = type == Tlv.KEEPALIVE || type == Tlv.RETRY_DELAY;
    Usage usage = base ? baseUsage(type) : operations.usage(type);
    boolean request = message.id() != 0;
    if (!usage.allows(request)) {
      abort("TLV " + type + " is not allowed " + (request ? "with" : "without") + " a message ID");
    } else if (usage == Usage.UNKNOWN) {
      respond(message, DsoMessage.DSOTYPENI, Tlv.retryDelay(DSOTYPENI_DELAY_MILLIS));
    } else if (base) {
      receivedBase(message);
    } else {
      operations.received(message);
    }
  }

  private void checkTimers() {
    long now = clock.now();
    if (deadline() <= now) {
      timerExpired(now);
    }
    arm();
  }

  private static boolean isKeepalive(DsoMessage message) {
    return !message.tlvs().isEmpty() && message.primary().type() == Tlv.KEEPALIVE;
  }
}
