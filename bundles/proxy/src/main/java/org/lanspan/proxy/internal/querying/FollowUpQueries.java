package org.lanspan.proxy.internal.querying;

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
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.querying.RecordVerdict.Need;
import org.lanspan.proxy.internal.querying.RecordVerdict.Undecided;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;

/**
 * Asks the link for the SRVs and addresses without which it cannot be decided whether a record is
 * shown, with back-off while a client cares. Each step is reported as a change of the name.
 */
public final class FollowUpQueries implements CacheNotifier.Listener {
  /** How long a client that has something else to be told waits for a reply. */
  public static final long PATIENCE_MILLIS = 400;

  /** How long a name that did not answer is not waited for again. */
  static final long SILENCE_MILLIS = 60_000;

  /** On a lossy link three queries in a row may fail. This is time for six (RFC 6762 §5.2). */
  static final long BURST_MILLIS = 32_000;

  static final long MAX_INTERVAL_MILLIS = 600_000;

  /** A flood of names that lead nowhere must not use up its clients' questions for that long. */
  public static final int MAX_LINGERING = 128;

  /** How far the asking has come, in order. */
  public enum Stage {
    /** The link or the client has too many questions open. */
    DEFERRED,
    /** A reply is to be expected at any moment. */
    FRESH,
    /** The first query had no reply, and it is being repeated. */
    OVERDUE,
    /** Nor had the third. */
    LATE,
    SILENT
  }

  /** The stage, and the interest through which a client keeps the asking going. */
  public record Progress(Stage stage, ClientInterest interest) {}

  private final BackgroundQueries background;
  private final Scheduler clock;
  private final Map<Need, FollowUp> open = new HashMap<>();
  private final RecentKeys<Question> silent;

  FollowUpQueries(BackgroundQueries background) {
    this.background = background;
    this.clock = background.clock;
    this.silent = new RecentKeys<>(clock, SILENCE_MILLIS, BackgroundQueries.MAX_REMEMBERED);
    background.cache.add(this);
  }

  /** Starts to ask for what is missing, unless that is under way. */
  public Progress follow(Querier querier, Undecided undecided, InetAddress client) {
    Need need = undecided.need();
    FollowUp followUp = open.get(need);
    if (followUp == null) {
      Stage first = isSilent(need) ? Stage.SILENT : Stage.FRESH;
      if (first == Stage.SILENT && open.size() >= MAX_LINGERING) {
        return new Progress(first, new ClientInterest());
      }
      followUp = new FollowUp(querier, undecided, client, first);
      if (!followUp.start()) {
        followUp.stop();
        return new Progress(first == Stage.SILENT ? first : Stage.DEFERRED, new ClientInterest());
      }
      open.put(need, followUp);
    }
    return new Progress(followUp.stage, followUp.interest);
  }

  public boolean isSilent(Need need) {
    FollowUp followUp = open.get(need);
    return followUp != null
        ? followUp.stage == Stage.SILENT
        : need.questions().stream().anyMatch(silent::contains);
  }

  /** The question has had no answer, so that nobody is to wait for one. */
  void noteSilent(Question question) {
    silent.add(question);
  }

  @Override
  public void changed(Set<Name> names) {
    for (FollowUp followUp : List.copyOf(open.values())) {
      if (names.contains(followUp.need.name()) && followUp.isAnswered()) {
        followUp.stop();
        followUp.need.questions().forEach(silent::remove);
      }
    }
  }

  @Override
  public void resumed() {
    restart();
  }

  @Override
  public void restart() {
    List.copyOf(open.values()).forEach(FollowUp::stop);
    silent.clear();
  }

  private final class FollowUp {
    private final Querier querier;
    private final Undecided undecided;
    private final Need need;
    private final InetAddress client;
    private final ClientInterest interest = new ClientInterest();
    private final List<Cancellable> held = new ArrayList<>();
    private Stage stage;
    private boolean sent;

    FollowUp(Querier querier, Undecided undecided, InetAddress client, Stage stage) {
      this.querier = querier;
      this.undecided = undecided;
      this.need = undecided.need();
      this.client = client;
      this.stage = stage;
    }

    boolean start() {
      for (Question question : need.questions()) {
        Optional<Inquiry> inquiry = querier.ask(question, client, () -> sentAt(clock.now()));
        if (inquiry.isEmpty()) {
          return false;
        }
        held.add(inquiry.get());
        if (LinkQuestion.isRecent(inquiry.get(), clock)) {
          sentAt(inquiry.get().lastSentAt());
        }
      }
      return true;
    }

    /** The time runs from the first query, so that a lack of budget never hides a device. */
    private void sentAt(long time) {
      if (sent) {
        return;
      }
      sent = true;
      if (stage == Stage.FRESH) {
        at(time + PATIENCE_MILLIS, () -> reach(Stage.OVERDUE));
        at(time + LinkQuestion.THIRD_QUERY_MILLIS, this::browsePlainly);
        at(time + LinkQuestion.THIRD_QUERY_MILLIS + PATIENCE_MILLIS, () -> reach(Stage.LATE));
        at(time + LinkQuestion.LIMIT_MILLIS, this::giveUp);
      }
      at(time + BURST_MILLIS, () -> rest(BURST_MILLIS));
    }

    boolean isAnswered() {
      CacheReader reader = background.reader(querier);
      return need.types().stream()
          .anyMatch(
              type ->
                  !reader.setOrAlias(need.name(), type).isEmpty()
                      || reader.denies(need.name(), type));
    }

    private void at(long time, Runnable task) {
      held.add(clock.after(time - clock.now(), task));
    }

    private void reach(Stage next) {
      stage = next;
      background.cache.recordsChanged(Set.of(need.name()));
    }

    private void browsePlainly() {
      if (need.nameUnknown()) {
        background.plainBrowses.askFor(querier, need.name(), client);
      }
    }

    private void giveUp() {
      need.questions().forEach(silent::add);
      if (open.size() > MAX_LINGERING) {
        stop();
      }
      if (need.nameUnknown() && undecided.shownFrom().isEmpty() && !interest.hasSubscriber()) {
        // RFC 6762 §10.4: a record that leads nowhere is probably stale.
        querier.reconfirm(undecided.referrer(), client);
      }
      reach(Stage.SILENT);
    }

    /** From here on no question stays open between the queries. */
    private void rest(long millis) {
      release();
      at(clock.now() + millis, () -> askAgain(Math.min(2 * millis, MAX_INTERVAL_MILLIS)));
    }

    private void askAgain(long thenRestMillis) {
      if (!interest.lastsSince(clock.now() - ClientInterest.POLL_MILLIS)) {
        stop();
        return;
      }
      rest(thenRestMillis);
      for (Question question : need.questions()) {
        SingleQuery query = new SingleQuery(clock);
        query.send(querier, question, client);
        held.add(query);
      }
      at(clock.now() + PATIENCE_MILLIS, this::browsePlainly);
    }

    private void release() {
      held.forEach(Cancellable::cancel);
      held.clear();
    }

    void stop() {
      release();
      open.remove(need);
    }
  }
}
