package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.ClientQuota;
import org.xbill.DNS.Type;

/**
 * What one route asks its source link. A client's question leads to a few queries, however often it
 * is repeated, and then to refreshes for as long as the client may hold the answer.
 */
final class Errands {
  /** Time for three queries and their answers. */
  static final long SEARCH_MILLIS = 4000;

  /** Time for two queries. A device that comes later announces itself. */
  static final long BROWSE_MILLIS = 1500;

  /** How long a browse, or a question that nobody answered, is not asked again. */
  static final long REST_MILLIS = 30_000;

  /** A question that comes this soon after our own may be that one, brought by a reflector. */
  static final long ECHO_MILLIS = 500;

  static final int MAX_GUESSES = 512;
  static final int MAX_GUESSES_PER_CLIENT = 128;

  /** How long a question may wait for the link's budget. */
  private static final long UNSENT_MILLIS = 15_000;

  private final Map<Question, Errand> errands = new HashMap<>();

  /** Questions about what is known are bounded by that. These are the others. */
  private final ClientQuota guesses = new ClientQuota(MAX_GUESSES, MAX_GUESSES_PER_CLIENT);

  private final Scheduler clock;
  private final @Nullable Querier link;
  private final Consumer<Question> unanswered;
  private long refused;

  Errands(Scheduler clock, Source source, Consumer<Question> unanswered) {
    this.clock = clock;
    this.link = source.querier().orElse(null);
    this.unanswered = unanswered;
  }

  /** Asks for what is known to have existed, and says whether a new answer may yet come. */
  boolean ask(Question question, InetAddress client) {
    Errand errand = errand(question, client, true).map(Errand::search).orElse(null);
    if (errand == null) {
      return false;
    }
    errand.endIfIdle();
    return !errand.resting && !errand.isAnswered();
  }

  void guess(Question question, InetAddress client) {
    errand(question, client, false).ifPresent(errand -> errand.search().endIfIdle());
  }

  /** Asks for a client, and keeps the answer fresh for that long. */
  void follow(Question question, InetAddress client, boolean known, long millis) {
    errand(question, client, known).ifPresent(errand -> errand.keep(millis).search().endIfIdle());
  }

  /** The client that has asked it lately. */
  Optional<InetAddress> asker(Question question) {
    return Optional.ofNullable(errands.get(question)).map(errand -> errand.client);
  }

  /** The client that may hold the answer, and expects it to be true. */
  Optional<InetAddress> keeper(Question question) {
    return Optional.ofNullable(errands.get(question))
        .filter(errand -> errand.keeping != null)
        .map(errand -> errand.client);
  }

  /** The cache has been emptied. */
  void askAgain() {
    for (Errand errand : List.copyOf(errands.values())) {
      if (errand.keeping != null) {
        errand.stopSearching();
        errand.search();
      }
    }
  }

  /** Ends everything, the rests included. */
  void clear() {
    for (Errand errand : List.copyOf(errands.values())) {
      errand.stopSearching();
      errand.stopKeeping();
    }
  }

  long refused() {
    return refused;
  }

  int size() {
    return errands.size();
  }

  private Optional<Errand> errand(Question question, InetAddress client, boolean known) {
    Errand errand = errands.get(question);
    if (errand == null && link != null) {
      if (known || guesses.take(client)) {
        errand = new Errand(link, question, client, !known);
        errands.put(question, errand);
      } else {
        refused++;
      }
    }
    return Optional.ofNullable(errand);
  }

  private final class Errand {
    private final Querier querier;
    private final Question question;
    private final InetAddress client;
    private final boolean guess;
    private @Nullable Inquiry searching;
    private @Nullable Inquiry keeping;
    private Cancellable searchTimer = Cancellable.DONE;
    private Cancellable keepTimer = Cancellable.DONE;
    private boolean sent;
    private boolean resting;

    Errand(Querier querier, Question question, InetAddress client, boolean guess) {
      this.querier = querier;
      this.question = question;
      this.client = client;
      this.guess = guess;
    }

    Errand search() {
      if (searching == null && !resting && (isBrowse() || !isAnswered())) {
        sent = false;
        searching = querier.ask(question, client, this::wentOut).orElse(null);
        if (searching != null) {
          searchTimer = clock.after(UNSENT_MILLIS, this::finish);
        }
      }
      return this;
    }

    Errand keep(long millis) {
      if (keeping == null) {
        keeping = querier.maintain(question, client).orElse(null);
      } else if (clock.now() - keeping.lastSentAt() < ECHO_MILLIS) {
        return this;
      }
      keepTimer.cancel();
      keepTimer = keeping == null ? Cancellable.DONE : clock.after(millis, this::stopKeeping);
      return this;
    }

    void stopSearching() {
      searchTimer.cancel();
      resting = false;
      if (searching != null) {
        searching.cancel();
        searching = null;
      }
    }

    void stopKeeping() {
      keepTimer.cancel();
      if (keeping != null) {
        keeping.cancel();
        keeping = null;
      }
      endIfIdle();
    }

    void endIfIdle() {
      boolean idle = searching == null && keeping == null && !resting;
      if (idle && errands.remove(question, this) && guess) {
        guesses.release(client);
      }
    }

    private void wentOut() {
      if (!sent) {
        sent = true;
        searchTimer.cancel();
        searchTimer = clock.after(isBrowse() ? BROWSE_MILLIS : SEARCH_MILLIS, this::finish);
      }
    }

    /** A lack of budget says nothing of the device. */
    private void finish() {
      stopSearching();
      boolean failed = !isAnswered() && (sent || querier.linkState() instanceof LinkState.Down);
      if (failed || (sent && isBrowse())) {
        resting = true;
        searchTimer = clock.after(REST_MILLIS, this::wake);
      }
      if (failed && !isBrowse()) {
        unanswered.accept(question);
      }
      endIfIdle();
    }

    private void wake() {
      resting = false;
      // A name that does not exist must not hold a client's place for long.
      if (!isBrowse() && !isAnswered()) {
        stopKeeping();
      }
      endIfIdle();
    }

    private boolean isBrowse() {
      return question.type() == Type.PTR;
    }

    private boolean isAnswered() {
      return !querier.lookup(question.name(), question.type()).isEmpty()
          || querier.denies(question.name(), question.type());
    }
  }
}
