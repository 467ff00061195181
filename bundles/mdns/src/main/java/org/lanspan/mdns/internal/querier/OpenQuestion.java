package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.link.DeadlineQueue;

/**
 * An mDNS question that is being asked on the link, with everyone who wants its answer. It goes out
 * in rounds, of one packet in each family.
 */
final class OpenQuestion extends DeadlineQueue.Item {
  static final long FIRST_INTERVAL_MILLIS = 1000;

  /** Which of {@link Querier}'s ask, askPlainly and maintain an asker has called. */
  enum Mode {
    ORDINARY,
    PLAIN,
    MAINTAIN
  }

  /** One caller that wants the question's answer. */
  static final class Asker implements Querier.Inquiry {
    final OpenQuestion open;
    final Mode mode;
    final InetAddress client;
    final Runnable sent;
    private final Consumer<Asker> leave;
    boolean cancelled;

    Asker(OpenQuestion open, Mode mode, InetAddress client, Runnable sent, Consumer<Asker> leave) {
      this.open = open;
      this.mode = mode;
      this.client = client;
      this.sent = sent;
      this.leave = leave;
    }

    @Override
    public long lastSentAt() {
      return open.lastSentAt;
    }

    @Override
    public void cancel() {
      if (!cancelled) {
        cancelled = true;
        leave.accept(this);
      }
    }
  }

  final Question question;
  final List<Asker> askers = new ArrayList<>(1);

  /** The families in which this round has yet to go out. */
  final Set<Family> waiting = EnumSet.noneOf(Family.class);

  /** The families in which another host has asked ahead of the next round (RFC 6762 §7.3). */
  final Set<Family> covered = EnumSet.noneOf(Family.class);

  long lastSentAt = Scheduler.NEVER;

  /** The wait that followed the last round; zero before the first. */
  long interval;

  /** Whether the next round goes out even if the cache seems to have the whole answer. */
  boolean forced;

  /** Whether the next round is alone in its packets, with no known answers and no option. */
  boolean plain;

  /** Whether no round is planned, because the cache has the whole answer or the link is down. */
  boolean paused;

  OpenQuestion(Question question) {
    this.question = question;
  }
}
