package org.lanspan.wire.dso;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.stream.Stream;
import org.lanspan.wire.DeadlineTimer;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/**
 * The client's end of one DSO session (RFC 8490), on a connection of its own. It establishes the
 * session with a Keepalive, keeps it alive, and closes it when it has been inactive for the
 * server's time-out.
 */
public final class DsoClient extends DsoSession {
  /** How long RFC 8490 §5.1.1 has a client wait for a response. */
  public static final long PATIENCE_MILLIS = 30_000;

  private static final int MAX_ID = 0xFFFF;

  /** How long to leave a server that does not speak DSO (§6.6.3.3). */
  private static final long NO_DSO_DELAY_MILLIS = 3_600_000;

  /** The protocol that a client speaks. It starts its operations in {@link #established}. */
  public interface Listener extends Operations {
    /**
     * The last call, made once unless the owner itself has called {@link DsoClient#close}.
     *
     * @param retryDelayMillis how long the client must stay away, if the server has said
     */
    void ended(String reason, OptionalLong retryDelayMillis);
  }

  private final Listener listener;
  private final Timeouts wanted;
  private final long patienceMillis;
  private final Map<Integer, Operation> operations = new HashMap<>();
  private @Nullable DsoChannel channel;
  private @Nullable Operation keepalive;
  private long lastReceivedAt;
  private int lastId;

  private DsoClient(Scheduler clock, Timeouts wanted, long patienceMillis, Listener listener) {
    super(clock, listener);
    this.listener = listener;
    this.wanted = wanted;
    this.patienceMillis = patienceMillis;
  }

  /**
   * Starts a session.
   *
   * @param patienceMillis how long a response may take before the server counts as gone
   * @param connect opens the stream for a handler, as {@code Streams.connect} does
   */
  public static DsoClient open(
      Scheduler clock,
      Timeouts wanted,
      long patienceMillis,
      Listener listener,
      Function<Stream.Handler, Stream> connect) {
    DsoClient client = new DsoClient(clock, wanted, patienceMillis, listener);
    client.channel = DsoChannel.of(connect.apply(client.new Events()));
    return client;
  }

  /**
   * Starts a long-lived operation. After a NOERROR response it lasts until it is finished here, or
   * the server cancels it with a second, failing response (RFC 8490 §5.6).
   */
  public Operation subscribe(Consumer<DsoMessage> responses, Tlv... tlvs) {
    return start(true, responses, tlvs);
  }

  /** Sends a Keepalive out of turn, so that a server that is gone is missed sooner. */
  public void checkAlive() {
    if (isEstablished() && keepalive == null) {
      sendKeepalive();
    }
  }

  /** Closes in good order. The listener hears no more. */
  public void close() {
    if (end()) {
      channel().close().run();
    }
  }

  @Override
  public void abort(String reason) {
    if (!isOver()) {
      super.abort(reason);
      listener.ended(reason, OptionalLong.empty());
    }
  }

  private void leave(String reason, OptionalLong retryDelayMillis) {
    if (!isOver()) {
      close();
      listener.ended(reason, retryDelayMillis);
    }
  }

  private Operation start(boolean longLived, Consumer<DsoMessage> responses, Tlv... tlvs) {
    if (operations.size() == MAX_ID) {
      throw new IllegalStateException("every message ID is in use");
    }
    do {
      lastId = lastId % MAX_ID + 1;
    } while (operations.containsKey(lastId));
    Operation operation = new Operation(lastId, tlvs[0].type(), longLived, responses);
    operations.put(lastId, operation);
    transmit(DsoMessage.write(lastId, false, Rcode.NOERROR, List.of(tlvs)), operation.isActivity());
    return operation;
  }

  private void sendKeepalive() {
    keepalive = start(false, this::keepaliveAnswered, wanted.toTlv());
  }

  private void keepaliveAnswered(DsoMessage response) {
    keepalive = null;
    if (response.rcode() != Rcode.NOERROR) {
      leave(
          "the server answered DSO with " + Rcode.string(response.rcode()),
          OptionalLong.of(response.retryDelayMillis().orElse(NO_DSO_DELAY_MILLIS)));
    } else if (response.all(Tlv.KEEPALIVE).size() != 1
        || response.primary().type() != Tlv.KEEPALIVE) {
      abort("a Keepalive response did not begin with its one Keepalive TLV");
    } else {
      adopt(response.primary());
    }
  }

  private void adopt(Tlv granted) {
    Timeouts.in(granted)
        .filter(values -> values.keepaliveMillis() >= Timeouts.MIN_KEEPALIVE_MILLIS)
        .ifPresentOrElse(
            values -> timeouts = values, () -> abort("the server's keepalive interval is invalid"));
  }

  @Override
  DsoChannel channel() {
    return Objects.requireNonNull(channel);
  }

  @Override
  Usage baseUsage(int type) {
    return Usage.UNIDIRECTIONAL;
  }

  @Override
  boolean expects(DsoMessage message) {
    return isEstablished();
  }

  @Override
  void receivedBase(DsoMessage message) throws WireParseException {
    if (message.primary().type() == Tlv.KEEPALIVE) {
      adopt(message.primary());
    } else if (message.retryDelayMillis().isEmpty()) {
      throw new WireParseException("bad Retry Delay length");
    } else {
      leave(
          "the server ended the session with " + Rcode.string(message.rcode()),
          message.retryDelayMillis());
    }
  }

  @Override
  void receivedResponse(DsoMessage response) {
    Operation operation = operations.get(response.id());
    boolean success = response.rcode() == Rcode.NOERROR;
    if (operation == null || (success && operation.answered)) {
      abort("a response matched no request");
    } else if (success && !response.wellFormed()) {
      abort("a response was malformed");
    } else {
      operation.answered = true;
      if (!success || !operation.longLived) {
        operations.remove(operation.id);
      }
      operation.responses.accept(response);
      if (success) {
        establish();
      }
      note(operation.isActivity());
    }
  }

  @Override
  long deadline() {
    return Math.min(overdueAt(), Math.min(inactiveAt(), keepaliveAt()));
  }

  @Override
  void timerExpired(long now) {
    if (overdueAt() <= now) {
      abort("the server did not respond");
    } else if (inactiveAt() <= now) {
      leave("the session was inactive", OptionalLong.empty());
    } else {
      sendKeepalive();
    }
  }

  private long overdueAt() {
    long earliest = DeadlineTimer.NONE;
    for (Operation operation : operations.values()) {
      if (!operation.answered) {
        earliest = Math.min(earliest, operation.sentAt + patienceMillis);
      }
    }
    return earliest;
  }

  /** §6.4.1. */
  private long inactiveAt() {
    boolean active = operations.size() > (keepalive == null ? 0 : 1);
    return active ? DeadlineTimer.NONE : after(lastActivityAt, timeouts.inactivityMillis());
  }

  /** Counted from what was received, which also finds a path that has silently gone (§6.5). */
  private long keepaliveAt() {
    return keepalive != null
        ? DeadlineTimer.NONE
        : after(lastReceivedAt, timeouts.keepaliveMillis());
  }

  private long after(long start, long timeout) {
    return isEstablished() && timeout != Timeouts.INFINITE ? start + timeout : DeadlineTimer.NONE;
  }

  /** A request whose message ID is in use. */
  public final class Operation {
    private final int id;
    private final int type;
    private final long sentAt = clock.now();
    private Consumer<DsoMessage> responses;
    private boolean longLived;
    private boolean answered;

    private Operation(int id, int type, boolean longLived, Consumer<DsoMessage> responses) {
      this.id = id;
      this.type = type;
      this.longLived = longLived;
      this.responses = responses;
    }

    public int id() {
      return id;
    }

    /** Frees its ID and hears no more of it. Telling the server is the protocol's business. */
    public void finish() {
      longLived = false;
      responses = response -> {};
      if (answered && operations.remove(id, this)) {
        note(true);
      }
    }

    private boolean isActivity() {
      return type != Tlv.KEEPALIVE;
    }
  }

  private final class Events implements Stream.Handler {
    @Override
    public void opened() {
      sendKeepalive();
    }

    @Override
    public void received(byte[] message) {
      lastReceivedAt = clock.now();
      handle(message);
    }

    @Override
    public void inputEnded() {
      leave("the server closed the connection", OptionalLong.empty());
    }

    @Override
    public void closed(String reason) {
      if (end()) {
        listener.ended(reason, OptionalLong.empty());
      }
    }
  }
}
