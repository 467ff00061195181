package org.lanspan.proxy.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;
import org.lanspan.proxy.internal.Verdict.Need;
import org.lanspan.proxy.internal.Verdict.Undecided;
import org.xbill.DNS.Name;

/**
 * Asks the link for the SRVs and addresses that a verdict lacks. They expire after two minutes,
 * long before the PTRs that depend on them. Each step is reported as a change of the name.
 */
final class Chases implements LinkCache.Dependent {
  /** How long a client that has something else to be told waits for a reply. */
  static final long PATIENCE_MILLIS = 400;

  /** How long a name that did not answer is not waited for again. */
  static final long SILENCE_MILLIS = 60_000;

  /**
   * On a lossy link three queries in a row may fail. This is time for three more (RFC 6762 §5.2).
   */
  static final long LINGER_MILLIS = 26_000;

  /** A flood of names that lead nowhere must not use up its clients' questions for that long. */
  static final int MAX_LINGERING = 128;

  /** How far the asking has come. */
  enum Stage {
    /** A reply is to be expected at any moment. */
    FRESH,
    /** The first query had no reply, and it is being repeated. */
    OVERDUE,
    SILENT,
    /** The link or the client has too many questions open. */
    DEFERRED
  }

  private final Scheduler clock;
  private final LinkCache cache;
  private final Map<Need, Chase> open = new HashMap<>();
  private final Memo<Need> silent;

  Chases(Scheduler clock, LinkCache cache) {
    this.clock = clock;
    this.cache = cache;
    this.silent = new Memo<>(clock);
    cache.add(this);
  }

  /** Starts to ask for what is missing, unless that is under way or has lately failed. */
  Stage follow(Querier querier, Undecided undecided, InetAddress client) {
    Need need = undecided.need();
    Chase chase = open.get(need);
    if (chase != null) {
      return chase.stage;
    }
    if (silent.holds(need)) {
      return Stage.SILENT;
    }
    chase = new Chase(querier, undecided, client);
    if (!chase.start()) {
      chase.stop();
      return Stage.DEFERRED;
    }
    open.put(need, chase);
    return chase.stage;
  }

  @Override
  public void changed(Set<Name> names) {
    for (Chase chase : List.copyOf(open.values())) {
      if (names.contains(chase.need.name()) && chase.isAnswered()) {
        chase.stop();
      }
    }
  }

  @Override
  public void refresh() {}

  @Override
  public void restart() {
    List.copyOf(open.values()).forEach(Chase::stop);
    silent.clear();
  }

  private final class Chase {
    private final Querier querier;
    private final Undecided undecided;
    private final Need need;
    private final InetAddress client;
    private final List<Cancellable> held = new ArrayList<>();
    private Stage stage = Stage.FRESH;
    private boolean sent;

    Chase(Querier querier, Undecided undecided, InetAddress client) {
      this.querier = querier;
      this.undecided = undecided;
      this.need = undecided.need();
      this.client = client;
    }

    boolean start() {
      for (int type : need.types()) {
        Optional<Inquiry> inquiry =
            querier.ask(new Question(need.name(), type), client, () -> sentAt(clock.now()));
        if (inquiry.isEmpty()) {
          return false;
        }
        held.add(inquiry.get());
        if (Asking.isRecent(inquiry.get(), clock)) {
          sentAt(inquiry.get().lastSentAt());
        }
      }
      return true;
    }

    /** The time runs from the first query, so that a lack of budget never hides a device. */
    private void sentAt(long time) {
      if (!sent) {
        sent = true;
        held.add(clock.after(time + PATIENCE_MILLIS - clock.now(), this::overdue));
        held.add(clock.after(time + Asking.LIMIT_MILLIS - clock.now(), this::giveUp));
      }
    }

    boolean isAnswered() {
      Reading reading = new Reading(querier, Reach.EVERYTHING);
      return need.types().stream()
          .anyMatch(
              type ->
                  !reading.setOrAlias(need.name(), type).isEmpty()
                      || reading.denies(need.name(), type));
    }

    private void overdue() {
      stage = Stage.OVERDUE;
      cache.recordsChanged(Set.of(need.name()));
    }

    private void giveUp() {
      stage = Stage.SILENT;
      if (open.size() > MAX_LINGERING) {
        stop();
      } else {
        held.add(clock.after(LINGER_MILLIS, this::stop));
      }
      silent.put(need, clock.now() + SILENCE_MILLIS);
      if (need.blind()) {
        // RFC 6762 §10.4: a record that leads nowhere is probably stale.
        querier.reconfirm(undecided.referrer(), client);
      }
      cache.recordsChanged(Set.of(need.name()));
    }

    void stop() {
      held.forEach(Cancellable::cancel);
      open.remove(need);
    }
  }
}
