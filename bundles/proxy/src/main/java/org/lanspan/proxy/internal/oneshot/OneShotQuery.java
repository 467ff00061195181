package org.lanspan.proxy.internal.oneshot;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.common.service.CurrentService;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.DnsSdName.Kind;
import org.lanspan.dnssd.Visibility;
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.cache.ConsultedNames;
import org.lanspan.proxy.internal.link.ProxiedLink;
import org.lanspan.proxy.internal.link.SharedTypeBrowser;
import org.lanspan.proxy.internal.link.VisibilityFilter;
import org.lanspan.proxy.internal.link.ZoneQuery;
import org.lanspan.proxy.internal.querying.CacheReader;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.proxy.internal.querying.FollowUpQueries.Progress;
import org.lanspan.proxy.internal.querying.FollowUpQueries.Stage;
import org.lanspan.proxy.internal.querying.GatheredBrowses;
import org.lanspan.proxy.internal.querying.LinkQuestion;
import org.lanspan.proxy.internal.querying.ProxiedQuestions;
import org.lanspan.proxy.internal.querying.RecordVerdict;
import org.lanspan.proxy.internal.querying.RecordVerdict.Need;
import org.lanspan.proxy.internal.querying.RecordVerdict.Undecided;
import org.lanspan.proxy.internal.translate.RecordTranslator;
import org.lanspan.wire.Names;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Answers one ordinary unicast DNS query from the link's mDNS cache, asking the link and waiting if
 * need be (RFC 8766 §5.6).
 */
public final class OneShotQuery implements Cancellable, CacheNotifier.Listener {
  /** How long a host that is there is given to come up with the type asked. */
  public static final long ABSENT_TYPE_MILLIS = 300;

  /** A host may spread its reply over several packets. */
  private static final long NEXT_PACKET_MILLIS = 100;

  private static final long TTL_MILLIS = RecordTranslator.MAX_TTL * 1000;
  public static final Answer NEVER_EXISTS =
      new Answer.NoData("no device has such a record at such a name", false);

  private static final Answer NO_SUCH_TYPE =
      new Answer.NoData("the host has no such record", false);

  private static final Answer NOT_SHARED =
      new Answer.NoData("no service of this name or host is shared with the client", true);

  private final ProxiedLink link;
  private final LongListQueryLimit longLists;
  private final Predicate<Question> isWatched;
  private final Scheduler clock;
  private final ZoneQuery request;
  private final Question question;
  private final Client client;
  private final Consumer<Answer> reply;
  private final long startedAt;
  private GatheringPeriod gathering;
  private @Nullable LinkQuestion asking;
  private ConsultedNames consulted = ConsultedNames.NONE;
  private Cancellable timer = Cancellable.DONE;
  private long hostHeardAt = Scheduler.NEVER;
  private long timerAt;
  private boolean waiting;

  /** {@code isWatched} tells whether a subscription keeps a question's whole answer cached. */
  public OneShotQuery(
      ProxiedLink link,
      LongListQueryLimit longLists,
      Predicate<Question> isWatched,
      ZoneQuery request,
      Consumer<Answer> reply) {
    this.longLists = longLists;
    this.isWatched = isWatched;
    this.link = link;
    this.clock = link.clock;
    this.request = request;
    this.question = request.question();
    this.client = request.query().client();
    this.reply = reply;
    this.startedAt = clock.now();
    this.gathering = new GatheringPeriod(clock.now());
  }

  @Override
  public void changed(Set<Name> names) {
    if (longLists.holds(this)) {
      long soon = clock.now() + longLists.restMillis();
      if (soon < timerAt) {
        waitUntil(soon);
      }
    } else if (consulted.includesAny(names)) {
      refresh();
    }
  }

  @Override
  public void restart() {
    stopAsking();
    asking = null;
    gathering = new GatheringPeriod(clock.now());
    refresh();
  }

  @Override
  public void refresh() {
    Querier querier = link.cache.querier();
    if (querier == null) {
      if (!waitUntil(link.cache.replacedAt() + CurrentService.SUCCESSOR_MILLIS)) {
        finish(new Answer.Failed("the mdns bundle is not running"));
      }
    } else if (querier.linkState() instanceof LinkState.Down down) {
      finish(new Answer.Failed("the link is down: " + down.reason()));
    } else if (waiting && longLists.refuses(this, question)) {
      finish(new Answer.Failed("too many queries are waiting for that long list"));
    } else {
      CacheReader reader = link.queries.reader(querier);
      tryToAnswer(reader)
          .ifPresentOrElse(
              this::finish, () -> consulted = ConsultedNames.bounded(reader.consulted()));
    }
  }

  @Override
  public void cancel() {
    stopAsking();
    timer.cancel();
    if (waiting) {
      waiting = false;
      link.cache.remove(this);
      longLists.leave(this);
      link.counters.waiting--;
    }
  }

  /** Empty while there is reason to wait. */
  private Optional<Answer> tryToAnswer(CacheReader reader) {
    // The policy may have changed since the last try.
    Visibility visibility = link.visibility(request.scoped());
    DnsSdName asked = DnsSdName.of(question.name());
    if (!visibility.mayShow(asked)) {
      return Optional.of(NOT_SHARED);
    }

    VisibilityFilter filter = link.filter(visibility, reader);
    if (filter.hidesHost(question.name())) {
      link.sharedTypes.runFor(visibility, question.name(), client.address());
      return waitUntil(startedAt + SharedTypeBrowser.MILLIS)
          ? Optional.empty()
          : Optional.of(NOT_SHARED);
    }
    List<CandidateRecord> items =
        filter.apply(question.name(), reader.followed(question.name(), question.type()));
    if (asked.kind() == Kind.TYPE_LIST || asked.kind() == Kind.REVERSE) {
      link.sharedTypes.runFor(visibility, question.name(), client.address());
    }
    return items.isEmpty() ? withNothing(reader, visibility) : withRecords(reader, filter, items);
  }

  private Optional<Answer> withNothing(CacheReader reader, Visibility visibility) {
    if (ProxiedQuestions.isForInstanceAddress(question) && !mayBeItsOwnHost(reader)) {
      return Optional.of(NEVER_EXISTS);
    }
    boolean denied =
        !ProxiedQuestions.isShared(question) && reader.denies(question.name(), question.type());
    if (denied || link.absent.contains(question)) {
      return Optional.of(NO_SUCH_TYPE);
    }
    gathering.foundNothing();
    LinkQuestion asked = ask(reader.querier);
    if (asked.refused()) {
      return Optional.of(new Answer.Failed("too many questions are open on the link"));
    }
    if (asked.sent() && hostIsThere(reader)) {
      hostHeardAt = hostHeardAt == Scheduler.NEVER ? clock.now() : hostHeardAt;
      if (waitUntil(
          Math.max(asked.lastSentAt() + ABSENT_TYPE_MILLIS, hostHeardAt + NEXT_PACKET_MILLIS))) {
        return Optional.empty();
      }
      link.absent.add(question);
      return Optional.of(NO_SUCH_TYPE);
    }
    if (waitUntil(deadline())) {
      if (asked.lastSentAt() >= startedAt + LinkQuestion.THIRD_QUERY_MILLIS) {
        link.queries.plainBrowses.askFor(reader.querier, question.name(), client.address());
      }
      return Optional.empty();
    }
    return Optional.of(
        // The querier does not ask for a unique record that it has, though it is hidden.
        asked.sent() || visibility.sight() instanceof Sight.Through
            ? new Answer.NoData("no device answered within 6 s", true)
            : new Answer.Failed("the link's query budget did not let the question out"));
  }

  /** A resolver that minimises names asks for every instance's address, and must not wait. */
  private boolean mayBeItsOwnHost(CacheReader reader) {
    Name name = question.name();
    List<CandidateRecord> srvs = reader.set(name, Type.SRV);
    if (!srvs.isEmpty()) {
      return srvs.stream().anyMatch(srv -> ((SRVRecord) srv.record()).getTarget().equals(name));
    }
    return !reader.set(name, Type.TXT).isEmpty()
        || reader.set(DnsSdName.of(name).serviceType(), Type.PTR).stream()
            .anyMatch(ptr -> ((PTRRecord) ptr.record()).getTarget().equals(name));
  }

  /** A link-local AAAA is no reason to give up on the A that is the client's only hope. */
  private boolean hostIsThere(CacheReader reader) {
    Name name = question.name();
    return ProxiedQuestions.isForHost(question)
        && (!reader.set(name, Type.A).isEmpty()
            || reader.set(name, Type.AAAA).stream()
                .anyMatch(item -> question.type() != Type.A || isUsable(item.record())));
  }

  private boolean isUsable(Record address) {
    return link.addresses().objection(Device.address(address), client.sameRealm()).isEmpty();
  }

  private Optional<Answer> withRecords(
      CacheReader reader, VisibilityFilter filter, List<CandidateRecord> items) {
    Querier querier = reader.querier;
    long now = clock.now();
    long readyAt = now;
    boolean gathers = needsGathering(items);
    long wholeUntil = gathers ? link.queries.gathered.wholeUntil(question) : Long.MAX_VALUE;
    if (wholeUntil <= now) {
      LinkQuestion asked = ask(querier);
      readyAt = asked.refused() ? now : gathering.plan(asked, now, link.gatherMillis());
      if (gathering.isComplete(now)) {
        long firstExpiry = items.stream().mapToLong(CandidateRecord::expiresAt).min().orElseThrow();
        wholeUntil = Math.min(now + GatheredBrowses.WHOLE_MILLIS, firstExpiry);
        link.queries.gathered.add(querier, question, wholeUntil);
      }
    }
    if (gathers && wholeUntil > now) {
      wholeUntil = link.queries.gathered.polled(querier, question, client.address());
    }
    if (readyAt <= now) {
      stopAsking();
    }
    boolean following = followUp(querier, items);
    following |= followAlias(reader, items);
    List<CandidateRecord> usable = items.stream().filter(CandidateRecord::usable).toList();
    boolean shortAnswer = reader.consulted().size() <= ConsultedNames.MAX_BOUNDED_NAMES;
    if (waitUntil(readyAt <= now && following ? deadline() : readyAt)
        && (shortAnswer || longLists.admit(this, question))) {
      return Optional.empty();
    }
    link.counters.suppressed(items);
    reader.keepConfirmed(client.address(), interest -> interest.askedAt(now));
    return Optional.of(
        usable.isEmpty() ? suppressed(items) : found(reader, filter, usable, wholeUntil));
  }

  /** Whether the cache may hold only a part of the set. */
  private boolean needsGathering(List<CandidateRecord> items) {
    boolean shared = ProxiedQuestions.isShared(question) || !items.get(0).unique();
    return shared && link.gatherMillis() > 0 && !isWatched.test(question);
  }

  /**
   * Asks for what the undecided items lack, and says whether any of it is worth waiting for. Those
   * that are shown all the same are made usable.
   */
  private boolean followUp(Querier querier, List<CandidateRecord> items) {
    boolean replyIsDue = false;
    boolean replyMayCome = false;
    for (int i = 0; i < items.size(); i++) {
      if (items.get(i).verdict() instanceof Undecided undecided) {
        Stage stage = follow(querier, undecided);
        if (undecided.isShownAt(stage)) {
          items.set(i, items.get(i).with(RecordVerdict.USABLE));
        } else {
          replyIsDue |= stage == Stage.FRESH;
          replyMayCome |=
              undecided.need().nameUnknown() && (stage == Stage.OVERDUE || stage == Stage.LATE);
        }
      }
    }
    return replyIsDue || (replyMayCome && items.stream().noneMatch(CandidateRecord::usable));
  }

  /** A stub resolver does not follow an alias by itself. */
  private boolean followAlias(CacheReader reader, List<CandidateRecord> items) {
    int type = question.type();
    if (items.get(items.size() - 1).record() instanceof CNAMERecord alias
        && type != Type.CNAME
        && type != Type.ANY
        && alias.getTarget().subdomain(Names.LOCAL)
        && reader.setOrAlias(alias.getTarget(), type).isEmpty()
        && !reader.denies(alias.getTarget(), type)) {
      Need target = new Need(alias.getTarget(), List.of(type), false);
      return follow(reader.querier, new Undecided(target, alias, "")) == Stage.FRESH;
    }
    return false;
  }

  private Stage follow(Querier querier, Undecided undecided) {
    Progress progress = link.queries.followUps.follow(querier, undecided, client.address());
    progress.interest().askedAt(clock.now());
    return progress.stage();
  }

  private Answer suppressed(List<CandidateRecord> items) {
    // Nearly every host has a link-local AAAA, and leaving it out is nothing to report.
    return new Answer.NoData(items.get(0).verdict().reason(), question.type() != Type.AAAA);
  }

  private Answer found(
      CacheReader reader, VisibilityFilter filter, List<CandidateRecord> usable, long wholeUntil) {
    AnswerBuilder answers =
        new AnswerBuilder(reader, filter, link.translator(request.zone()), clock.now());
    Query query = request.query();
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
        link.cache.changes.unchangedUntil(ConsultedNames.bounded(reader.consulted()), until));
  }

  private LinkQuestion ask(Querier querier) {
    if (asking == null) {
      asking = new LinkQuestion(clock, querier, question, client.address(), this::refresh);
    }
    return asking;
  }

  private void stopAsking() {
    if (asking != null) {
      asking.cancel();
    }
  }

  private long deadline() {
    return startedAt + LinkQuestion.LIMIT_MILLIS;
  }

  /** Looks again at that time or at a change. False if the time, or the deadline, has come. */
  private boolean waitUntil(long time) {
    long delay = Math.min(time, deadline()) - clock.now();
    if (delay <= 0) {
      return false;
    }
    timer.cancel();
    timer = clock.after(delay, this::refresh);
    timerAt = clock.now() + delay;
    if (!waiting) {
      waiting = true;
      link.cache.add(this);
      link.counters.waiting++;
    }
    return true;
  }

  private void finish(Answer answer) {
    link.counters.answered(answer, waiting);
    cancel();
    reply.accept(answer);
  }
}
