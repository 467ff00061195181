package org.lanspan.llq.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.server.Peer;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Authority;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.xbill.DNS.Record;

/**
 * Watches one Long-Lived Query's question (RFC 8764) and has its changes sent, from the client's
 * Challenge Response to the end of its lease.
 */
final class LongLivedQuery implements Watcher {
  private static final long WATCH_AGAIN_MILLIS = 10_000;

  final long id;
  final Peer peer;
  final Record question;
  final int packetBytes;

  private final LlqServer server;
  private List<Record> records = List.of();
  private Cancellable watch = Cancellable.DONE;
  private Cancellable watchAgain = Cancellable.DONE;
  private Cancellable lease = Cancellable.DONE;
  private long expiresAt;
  private @Nullable PendingLlqAck pendingAck;
  private @Nullable LlqEventSender events;
  private boolean over;

  LongLivedQuery(LlqServer server, long id, Peer peer, Record question, int packetBytes) {
    this.server = server;
    this.id = id;
    this.peer = peer;
    this.question = question;
    this.packetBytes = packetBytes;
  }

  Query query() {
    return new Query(question.getName(), question.getType(), peer.client());
  }

  List<Record> records() {
    return records;
  }

  boolean isOver() {
    return over;
  }

  /** Whether its first ACK has been sent. */
  boolean isEstablished() {
    return events != null;
  }

  void follow() {
    Authority authority = server.authority;
    if (authority == null || !peer.isOpen()) {
      end();
    } else {
      watch = authority.watch(query(), this);
    }
  }

  void renew(long seconds) {
    lease.cancel();
    expiresAt = server.clock.now() + seconds * 1000;
    lease =
        server.clock.after(
            seconds * 1000,
            () -> {
              server.expired++;
              end();
            });
  }

  long remainingSeconds() {
    return Math.max(1, (expiresAt - server.clock.now() + 999) / 1000);
  }

  /** Its ACK, while that is held back. */
  @Nullable PendingLlqAck pendingAck() {
    return pendingAck;
  }

  void await(PendingLlqAck pending) {
    pendingAck = pending;
  }

  /** Puts its answers in an ACK, and says whether all fitted. Then call {@link #sendEvents}. */
  boolean establish(LlqResponseWriter ack) {
    pendingAck = null;
    if (events == null) {
      events = new LlqEventSender(server, this);
    }
    return events.fill(ack);
  }

  void sendEvents() {
    if (events != null && !over) {
      events.sendNext();
    }
  }

  void acknowledged(int messageId) {
    if (events != null) {
      events.acknowledged(messageId);
    }
  }

  @Override
  public void changed(List<Record> answer) {
    records = answer;
    if (!peer.isOpen()) {
      end();
    } else if (pendingAck != null) {
      pendingAck.check();
    } else {
      sendEvents();
    }
  }

  /** LLQ has no message that ends a query, so an established one waits for its zone to return. */
  @Override
  public void ended(Answer cause) {
    if (!isEstablished()) {
      end();
      return;
    }
    watchAgain = server.clock.after(WATCH_AGAIN_MILLIS, this::follow);
    if (cause instanceof Answer.Refused) {
      changed(List.of());
    }
  }

  void end() {
    if (over) {
      return;
    }
    over = true;
    watch.cancel();
    watchAgain.cancel();
    lease.cancel();
    if (events != null) {
      events.stop();
    }
    server.forget(this);
    if (pendingAck != null) {
      pendingAck.check();
    }
  }
}
