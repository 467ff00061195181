package org.lanspan.proxy.internal.watch;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;
import org.lanspan.common.service.ResumableWatcher.LastAnswer;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.Visibility;
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.cache.ConsultedNames;
import org.lanspan.proxy.internal.cache.WithdrawnRecords;
import org.lanspan.proxy.internal.link.ProxiedLink;
import org.lanspan.proxy.internal.link.ScopedQuestion;
import org.lanspan.proxy.internal.link.VisibilityFilter;
import org.lanspan.proxy.internal.querying.CacheReader;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.proxy.internal.querying.ClientInterest;
import org.lanspan.proxy.internal.querying.FollowUpQueries.Progress;
import org.lanspan.proxy.internal.querying.FollowUpQueries.Stage;
import org.lanspan.proxy.internal.querying.RecordRefresher;
import org.lanspan.proxy.internal.querying.RecordVerdict;
import org.lanspan.proxy.internal.querying.RecordVerdict.Undecided;
import org.lanspan.proxy.internal.querying.SingleQuery;
import org.lanspan.proxy.internal.translate.RecordTranslator;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Keeps one mDNS question open and its translated answer current, for any number of DNS Push or LLQ
 * subscribers.
 */
final class ContinuousQuery implements CacheNotifier.Listener {
  /** How long what was shown stays while the link is down. */
  static final long DOWN_HOLD_MILLIS = 30_000;

  private static final long RETRY_MILLIS = 1000;

  /** Short enough to fall in the second half of a PTR's life, when its owner answers again. */
  private static final long BROWSE_MILLIS = 600_000;

  private final ProxiedLink link;
  final ScopedQuestion scoped;
  private final Question question;
  private final InetAddress client;
  private final Consumer<List<Record>> publish;
  private final HeldRecords held;
  private final SingleQuery repeat;
  private @Nullable Inquiry inquiry;
  private Cancellable timer = Cancellable.DONE;
  private Cancellable nextBrowse = Cancellable.DONE;
  private ConsultedNames consulted = ConsultedNames.NONE;
  private List<Record> local = List.of();
  private List<Record> shown = List.of();
  private @Nullable RecordTranslator translatedBy;
  private List<ClientInterest> interests = List.of();
  private long firstSentAt = Long.MAX_VALUE;

  ContinuousQuery(
      ProxiedLink link, ScopedQuestion scoped, InetAddress client, Consumer<List<Record>> publish) {
    this.link = link;
    this.scoped = scoped;
    this.question = scoped.question();
    this.client = client;
    this.publish = publish;
    this.held = new HeldRecords(link.clock);
    this.repeat = new SingleQuery(link.clock);
  }

  /** False if the link has no room for the question. */
  boolean start() {
    Querier querier = link.cache.querier();
    if (querier != null && !ask(querier)) {
      return false;
    }
    link.cache.add(this);
    refresh();
    return true;
  }

  void stop() {
    link.cache.remove(this);
    timer.cancel();
    stopAsking();
    setInterests(List.of());
  }

  List<Record> shown() {
    return shown;
  }

  LastAnswer lastAnswer() {
    return new LastAnswer(question, scoped.sight(), local, held.deadlines());
  }

  /** Holds what a subscriber has from another zone or under other rules, as after an outage. */
  void resumeFrom(LastAnswer last) {
    Set<Record> all = new LinkedHashSet<>(local);
    if (last.question().equals(question)
        && all.addAll(last.records().stream().filter(it -> staysVisible(it, last)).toList())) {
      held.hold(all, last.heldUntil());
      refresh();
    }
  }

  /** Under other rules only a name can say so, as the cache may know nothing yet. */
  private boolean staysVisible(Record record, LastAnswer last) {
    Name name = record instanceof PTRRecord ptr ? ptr.getTarget() : record.getName();
    return last.sight().equals(scoped.sight())
        || link.visibility(scoped).seesWholeSource()
        || (DnsSdName.kindOf(name) == DnsSdName.Kind.INSTANCE
            && record.getType() != Type.CNAME
            && scoped.sight().shows(name));
  }

  /** Whether the link has had the time to answer it. */
  boolean hasGathered() {
    return firstSentAt <= link.clock.now() - link.gatherMillis();
  }

  @Override
  public void changed(Set<Name> names) {
    if (consulted.includesAny(names)) {
      refresh();
    }
  }

  @Override
  public void restart() {
    stopAsking();
    Querier querier = link.cache.querier();
    held.hold(local, Map.of());
    if (querier != null && querier.linkState() instanceof LinkState.Down) {
      held.extend(DOWN_HOLD_MILLIS);
    }
    refresh();
  }

  @Override
  public void resumed() {
    held.hold(local, Map.of());
    held.extend(RecordRefresher.GRACE_MILLIS);
    browseSharedTypes();
    refresh();
  }

  @Override
  public void withdrawn(WithdrawnRecords withdrawals) {
    if (held.release(withdrawals)) {
      refresh();
    }
  }

  @Override
  public void refresh() {
    timer.cancel();
    Querier querier = link.cache.querier();
    List<Record> records = new ArrayList<>();
    boolean retry = querier != null && !ask(querier);
    if (querier != null && querier.linkState() instanceof LinkState.Up) {
      retry |= read(querier, records);
      if (!held.records().isEmpty()) {
        repeat.send(querier, question, client);
      }
    }
    Set<Record> stillHeld = held.records();
    boolean holding = !stillHeld.isEmpty();
    if (holding) {
      Set<Record> both = new LinkedHashSet<>(records);
      both.addAll(stillHeld);
      records = List.copyOf(both);
    }
    if (retry || holding) {
      long delay = holding ? Math.min(RETRY_MILLIS, held.millisLeft()) : RETRY_MILLIS;
      timer = link.clock.after(delay, this::refresh);
    }
    RecordTranslator translator = link.translator(scoped.zone());
    // Most changes are of the SRVs and addresses behind the set, and leave it as it is.
    if (translator.equals(translatedBy) && isSame(records, local)) {
      return;
    }
    local = records;
    translatedBy = translator;
    List<Record> translated = translate(records, translator);
    if (!isSame(translated, shown)) {
      shown = translated;
      publish.accept(translated);
    }
  }

  /** Collects what is to be shown, and says whether something could not be asked for. */
  private boolean read(Querier querier, List<Record> records) {
    CacheReader reader = link.queries.reader(querier);
    // RFC 8765 §6.3.1: an alias is reported, and not followed.
    Name name = question.name();
    List<CandidateRecord> items =
        link.filter(link.visibility(scoped), reader)
            .apply(name, reader.setOrAlias(name, question.type()));

    List<ClientInterest> wanted = new ArrayList<>();
    List<CandidateRecord> judged = new ArrayList<>(items.size());
    Set<Record> before = null;
    boolean deferred = false;
    for (CandidateRecord item : items) {
      held.release(item);
      boolean shows = item.usable();
      if (item.verdict() instanceof Undecided undecided) {
        Progress progress = link.queries.followUps.follow(querier, undecided, client);
        Stage stage = progress.stage();
        wanted.add(progress.interest());
        deferred |= stage == Stage.DEFERRED;
        before = before == null ? new HashSet<>(local) : before;
        // A service does not blink while the address of its new host is asked for.
        shows =
            undecided.isShownAt(stage) || (stage != Stage.SILENT && before.contains(item.record()));
      }
      if (shows) {
        records.add(item.record());
      }
      judged.add(shows ? item.with(RecordVerdict.USABLE) : item);
    }
    reader.keepConfirmed(client, wanted::add);
    setInterests(wanted);
    link.counters.noteHidden(judged);
    consulted = ConsultedNames.of(reader.consulted());
    return deferred;
  }

  private void setInterests(List<ClientInterest> next) {
    next.forEach(ClientInterest::subscribe);
    interests.forEach(ClientInterest::unsubscribe);
    interests = next;
  }

  private List<Record> translate(List<Record> records, RecordTranslator translator) {
    List<Record> translated = new ArrayList<>(records.size());
    for (Record record : records) {
      Name owner =
          Names.move(record.getName(), Names.LOCAL, scoped.zone()).orElse(record.getName());
      translator.record(record, owner, record.getTTL()).ifPresent(translated::add);
    }
    return List.copyOf(translated);
  }

  private boolean ask(Querier querier) {
    if (!link.visibility(scoped).mayShow(DnsSdName.of(question.name()))) {
      return true;
    }
    if (inquiry == null) {
      browseSharedTypes();
      Runnable sent = () -> firstSentAt = Math.min(firstSentAt, link.clock.now());
      inquiry = querier.ask(question, client, sent).orElse(null);
    }
    return inquiry != null;
  }

  /** Nobody else may be asking for the services through which the answer is visible. */
  private void browseSharedTypes() {
    nextBrowse.cancel();
    Visibility visibility = link.visibility(scoped);
    if (VisibilityFilter.needsServices(visibility, question.name())) {
      nextBrowse = link.clock.after(BROWSE_MILLIS, this::browseSharedTypes);
      link.sharedTypes.runFor(visibility, question.name(), client);
    }
  }

  private void stopAsking() {
    repeat.cancel();
    nextBrowse.cancel();
    if (inquiry != null) {
      inquiry.cancel();
      inquiry = null;
    }
    firstSentAt = Long.MAX_VALUE;
  }

  private static boolean isSame(List<Record> one, List<Record> other) {
    if (!one.equals(other)) {
      return false;
    }
    for (int i = 0; i < one.size(); i++) {
      if (one.get(i).getTTL() != other.get(i).getTTL()) {
        return false;
      }
    }
    return true;
  }
}
