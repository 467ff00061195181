package org.lanspan.proxy.internal;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Query;
import org.lanspan.proxy.internal.Chases.Stage;
import org.lanspan.proxy.internal.Reading.Item;
import org.lanspan.proxy.internal.Verdict.Need;
import org.lanspan.proxy.internal.Verdict.Undecided;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** One ordinary query, from its arrival to its answer (RFC 8766 §5.6). */
final class Lookup implements Cancellable, LinkCache.Dependent {
  /** How long a querier that has gone is waited for. */
  static final long SUCCESSOR_MILLIS = 2000;

  /** How long a gathered set counts as whole. A device that arrives meanwhile announces itself. */
  static final long COMPLETE_MILLIS = 60_000;

  /** How long a host that is there is given to come up with the type asked. */
  static final long ABSENT_TYPE_MILLIS = 300;

  /** A host may spread its reply over several packets. */
  private static final long NEXT_PACKET_MILLIS = 100;

  private static final long TTL_MILLIS = Answers.MAX_TTL * 1000;
  private static final Answer NO_SUCH_TYPE =
      new Answer.NoData("the host has no such record", false);

  private static final Answer NOT_SHARED =
      new Answer.NoData("no service of this name or host is shared with the client", true);

  private final Link link;
  private final Scheduler clock;
  private final Request request;
  private final Question question;
  private final Query query;
  private final Consumer<Answer> reply;
  private final long startedAt;
  private Gathering gathering;
  private @Nullable Asking asking;
  private Footprint consulted = Footprint.NONE;
  private Cancellable alarm = Cancellable.DONE;
  private long hostHeardAt = Scheduler.NEVER;
  private long alarmAt;
  private boolean waiting;

  Lookup(Link link, Request request, Question question, Consumer<Answer> reply) {
    this.link = link;
    this.clock = link.clock;
    this.request = request;
    this.question = question;
    this.query = request.query();
    this.reply = reply;
    this.startedAt = clock.now();
    this.gathering = new Gathering(clock.now());
  }

  @Override
  public void changed(Set<Name> names) {
    if (link.longWaits.holds(this)) {
      long soon = clock.now() + link.longWaits.restMillis();
      if (soon < alarmAt) {
        waitUntil(soon);
      }
    } else if (consulted.touches(names)) {
      refresh();
    }
  }

  @Override
  public void restart() {
    stopAsking();
    asking = null;
    gathering = new Gathering(clock.now());
    refresh();
  }

  @Override
  public void refresh() {
    Querier querier = link.cache.querier();
    if (querier == null) {
      if (!waitUntil(link.cache.replacedAt() + SUCCESSOR_MILLIS)) {
        finish(new Answer.Failed("the mdns bundle is not running"));
      }
    } else if (querier.linkState() instanceof LinkState.Down down) {
      finish(new Answer.Failed("the link is down: " + down.reason()));
    } else if (waiting && link.longWaits.shutsOut(this, question)) {
      finish(new Answer.Failed("too many queries are waiting for that long list"));
    } else {
      // The policy may have changed since the last look.
      Subject current = request.subject(question);
      Reading reading = new Reading(querier, link.reach(current));
      look(querier, current, reading)
          .ifPresentOrElse(this::finish, () -> consulted = Footprint.brief(reading.consulted()));
    }
  }

  @Override
  public void cancel() {
    stopAsking();
    alarm.cancel();
    if (waiting) {
      waiting = false;
      link.cache.remove(this);
      link.longWaits.leave(this);
      link.tally.waiting--;
    }
  }

  /** Empty while there is reason to wait. */
  private Optional<Answer> look(Querier querier, Subject current, Reading reading) {
    if (!Sieve.mayShow(current.sight(), question)) {
      return Optional.of(NOT_SHARED);
    }

    Sieve sieve = link.sieve(current, reading);
    if (sieve.hidesHost(question.name())) {
      link.survey.runFor(current, query.client());
      return waitUntil(startedAt + Survey.MILLIS) ? Optional.empty() : Optional.of(NOT_SHARED);
    }
    List<Item> items =
        sieve.apply(question.name(), reading.followed(question.name(), question.type()));
    if (!LinkNames.isHost(question.name())) {
      link.survey.runFor(current, query.client());
    }
    return items.isEmpty()
        ? withNothing(querier, current, reading)
        : withRecords(querier, current, reading, items);
  }

  private Optional<Answer> withNothing(Querier querier, Subject current, Reading reading) {
    boolean denied =
        !LinkNames.isShared(question) && reading.denies(question.name(), question.type());
    if (denied || link.absent.holds(question)) {
      return Optional.of(NO_SUCH_TYPE);
    }
    gathering.foundNothing();
    Asking asked = ask(querier);
    if (asked.refused()) {
      return Optional.of(new Answer.Failed("too many questions are open on the link"));
    }
    if (asked.sent() && hostIsThere(reading)) {
      hostHeardAt = hostHeardAt == Scheduler.NEVER ? clock.now() : hostHeardAt;
      if (waitUntil(
          Math.max(asked.lastSentAt() + ABSENT_TYPE_MILLIS, hostHeardAt + NEXT_PACKET_MILLIS))) {
        return Optional.empty();
      }
      link.absent.put(question, clock.now() + TTL_MILLIS);
      return Optional.of(NO_SUCH_TYPE);
    }
    if (waitUntil(deadline())) {
      return Optional.empty();
    }
    return Optional.of(
        // The querier does not ask for a unique record that it has, though it is hidden.
        asked.sent() || current.sight() instanceof Sight.Through
            ? new Answer.NoData("no device answered within 6 s", true)
            : new Answer.Failed("the link's query budget did not let the question out"));
  }

  /** A link-local AAAA is no reason to give up on the A that is the client's only hope. */
  private boolean hostIsThere(Reading reading) {
    Name name = question.name();
    return LinkNames.isHost(name)
        && !LinkNames.isShared(question)
        && (!reading.set(name, Type.A).isEmpty()
            || reading.set(name, Type.AAAA).stream()
                .anyMatch(item -> item.usable() || question.type() != Type.A));
  }

  private Optional<Answer> withRecords(
      Querier querier, Subject current, Reading reading, List<Item> items) {
    long now = clock.now();
    long readyAt = now;
    long wholeUntil = wholeUntil(items);
    if (wholeUntil <= now) {
      Asking asked = ask(querier);
      readyAt = asked.refused() ? now : gathering.plan(asked, now, link.gatherMillis());
      if (gathering.isComplete(now)) {
        long firstExpiry = items.stream().mapToLong(Item::expiresAt).min().orElseThrow();
        wholeUntil = Math.min(now + COMPLETE_MILLIS, firstExpiry);
        link.gathered.put(question, wholeUntil);
      }
    }
    if (readyAt <= now) {
      stopAsking();
    }
    List<Item> usable = items.stream().filter(Item::usable).toList();
    boolean chasing = chase(querier, reading, items, usable.isEmpty());
    boolean brief = reading.consulted().size() <= Footprint.MAX_BRIEF_NAMES;
    if (waitUntil(readyAt <= now && chasing ? deadline() : readyAt)
        && (brief || link.longWaits.admit(this, question))) {
      if (!link.rehearsed && !usable.isEmpty()) {
        // The first answer loads many classes, which is better done during the wait than after it.
        link.rehearsed = true;
        found(current, reading, usable, now);
      }
      return Optional.empty();
    }
    link.tally.suppressed(items);
    return Optional.of(
        usable.isEmpty() ? suppressed(items) : found(current, reading, usable, wholeUntil));
  }

  /** Until when the cache can be taken to hold the whole set. */
  private long wholeUntil(List<Item> items) {
    boolean shared = LinkNames.isShared(question) || !items.get(0).unique();
    return !shared || link.gatherMillis() == 0 || link.watches.keepsFresh(question)
        ? Long.MAX_VALUE
        : link.gathered.until(question);
  }

  /** Asks for what the answer depends on, and says whether any of it is worth waiting for. */
  private boolean chase(Querier querier, Reading reading, List<Item> items, boolean emptyHanded) {
    boolean worthWaiting = false;
    for (Item item : items) {
      if (item.verdict() instanceof Undecided undecided) {
        Stage stage = link.chases.follow(querier, undecided, query.client().address());
        worthWaiting |=
            stage == Stage.FRESH
                || (stage == Stage.OVERDUE && emptyHanded && undecided.need().blind());
      }
    }
    // A stub resolver does not follow an alias by itself.
    int type = question.type();
    if (items.get(items.size() - 1).record() instanceof CNAMERecord alias
        && type != Type.CNAME
        && type != Type.ANY
        && LinkNames.isLocal(alias.getTarget())
        && reading.setOrAlias(alias.getTarget(), type).isEmpty()
        && !reading.denies(alias.getTarget(), type)) {
      Undecided target =
          new Undecided(new Need(alias.getTarget(), List.of(type), false), alias, "");
      worthWaiting |= link.chases.follow(querier, target, query.client().address()) == Stage.FRESH;
    }
    return worthWaiting;
  }

  private Answer suppressed(List<Item> items) {
    // Nearly every host has a link-local AAAA, and leaving it out is nothing to report.
    return new Answer.NoData(items.get(0).verdict().reason(), question.type() != Type.AAAA);
  }

  private Answer found(Subject current, Reading reading, List<Item> usable, long wholeUntil) {
    Answers answers = new Answers(reading, link.translator(current), clock.now());
    List<Record> records =
        query.type() == Type.NSEC
            ? answers.nsec(usable, query.name())
            : answers.records(usable, query.name());
    if (records.isEmpty()) {
      return new Answer.NoData("a name in the answer is too long for the zone", true);
    }
    // Asking again now and then is what shows the cache that the records are in use.
    long until = Math.min(Math.min(wholeUntil, answers.sameUntil()), clock.now() + TTL_MILLIS);
    return new Answer.Found(
        records,
        answers.additionals(),
        link.cache.changes.spare(Footprint.brief(reading.consulted()), until));
  }

  private Asking ask(Querier querier) {
    if (asking == null) {
      asking = new Asking(clock, querier, question, query.client().address(), this::refresh);
    }
    return asking;
  }

  private void stopAsking() {
    if (asking != null) {
      asking.cancel();
    }
  }

  private long deadline() {
    return startedAt + Asking.LIMIT_MILLIS;
  }

  /** Looks again at that time or at a change. False if the time, or the deadline, has come. */
  private boolean waitUntil(long time) {
    long delay = Math.min(time, deadline()) - clock.now();
    if (delay <= 0) {
      return false;
    }
    alarm.cancel();
    alarm = clock.after(delay, this::refresh);
    alarmAt = clock.now() + delay;
    if (!waiting) {
      waiting = true;
      link.cache.add(this);
      link.tally.waiting++;
    }
    return true;
  }

  private void finish(Answer answer) {
    link.tally.answered(answer, waiting);
    cancel();
    reply.accept(answer);
  }
}
