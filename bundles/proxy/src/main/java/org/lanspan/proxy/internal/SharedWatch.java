package org.lanspan.proxy.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.zone.Client;
import org.lanspan.proxy.internal.Chases.Stage;
import org.lanspan.proxy.internal.Reading.Item;
import org.lanspan.proxy.internal.Verdict.Undecided;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** One continuous question on the link and its answer, for any number of watchers. */
final class SharedWatch implements LinkCache.Dependent {
  /** How long what was shown stays while an emptied cache fills: time for two queries. */
  static final long HOLD_MILLIS = 2000;

  private static final long RETRY_MILLIS = 1000;

  /** Short enough to fall in the second half of a PTR's life, when its owner answers again. */
  private static final long SURVEY_MILLIS = 600_000;

  private final Link link;
  private final Subject subject;
  private final Client client;
  private final Consumer<List<Record>> publish;
  private @Nullable Inquiry inquiry;
  private Cancellable alarm = Cancellable.DONE;
  private Cancellable nextSurvey = Cancellable.DONE;
  private Footprint consulted = Footprint.NONE;
  private List<Record> local = List.of();
  private List<Record> shown = List.of();
  private @Nullable Translator shownBy;
  private long holdUntil = Scheduler.NEVER;
  private long firstSentAt = Long.MAX_VALUE;

  SharedWatch(Link link, Subject subject, Client client, Consumer<List<Record>> publish) {
    this.link = link;
    this.subject = subject;
    this.client = client;
    this.publish = publish;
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
    alarm.cancel();
    stopAsking();
  }

  List<Record> shown() {
    return shown;
  }

  /** Whether the link has had the time to answer it. */
  boolean hasGathered() {
    return firstSentAt <= link.clock.now() - link.gatherMillis();
  }

  @Override
  public void changed(Set<Name> names) {
    if (consulted.touches(names)) {
      refresh();
    }
  }

  @Override
  public void restart() {
    stopAsking();
    holdUntil = link.clock.now() + HOLD_MILLIS;
    refresh();
  }

  @Override
  public void refresh() {
    alarm.cancel();
    Querier querier = link.cache.querier();
    List<Record> records = new ArrayList<>();
    boolean retry = querier != null && !ask(querier);
    if (querier != null && querier.linkState() instanceof LinkState.Up) {
      retry |= read(querier, records);
    }
    long holdFor = holdUntil - link.clock.now();
    if (holdFor > 0) {
      Set<Record> both = new LinkedHashSet<>(records);
      both.addAll(local);
      records = List.copyOf(both);
    }
    if (retry || holdFor > 0) {
      alarm = link.clock.after(retry ? RETRY_MILLIS : holdFor, this::refresh);
    }
    Translator translator = link.translator(subject);
    // Most changes are of the SRVs and addresses behind the set, and leave it as it is.
    if (translator.equals(shownBy) && isSame(records, local)) {
      return;
    }
    local = records;
    shownBy = translator;
    List<Record> translated = translate(records, translator);
    if (!isSame(translated, shown)) {
      shown = translated;
      publish.accept(translated);
    }
  }

  /** Collects what is to be shown, and says whether something could not be asked for. */
  private boolean read(Querier querier, List<Record> records) {
    Reading reading = new Reading(querier, link.reach(subject));
    // RFC 8765 §6.3.1: an alias is reported, and not followed.
    Name name = subject.question().name();
    List<Item> items =
        link.sieve(subject, reading)
            .apply(name, reading.setOrAlias(name, subject.question().type()));

    Set<Record> before = null;
    boolean deferred = false;
    for (Item item : items) {
      if (item.usable()) {
        records.add(item.record());
      } else if (item.verdict() instanceof Undecided undecided) {
        Stage stage = link.chases.follow(querier, undecided, client.address());
        deferred |= stage == Stage.DEFERRED;
        before = before == null ? new HashSet<>(local) : before;
        // A service does not blink each time its SRV or address has to be asked for again.
        if (stage != Stage.SILENT && before.contains(item.record())) {
          records.add(item.record());
        }
      }
    }
    link.tally.noteHidden(items);
    consulted = Footprint.of(reading.consulted());
    return deferred;
  }

  private List<Record> translate(List<Record> records, Translator translator) {
    List<Record> translated = new ArrayList<>(records.size());
    for (Record record : records) {
      Name owner =
          Names.move(record.getName(), Names.LOCAL, subject.zone()).orElse(record.getName());
      translator.record(record, owner, record.getTTL()).ifPresent(translated::add);
    }
    return List.copyOf(translated);
  }

  private boolean ask(Querier querier) {
    if (!Sieve.mayShow(subject.sight(), subject.question())) {
      return true;
    }
    if (inquiry == null) {
      survey();
      inquiry =
          querier
              .ask(
                  subject.question(),
                  client.address(),
                  () -> firstSentAt = Math.min(firstSentAt, link.clock.now()))
              .orElse(null);
    }
    return inquiry != null;
  }

  /** Nobody else may be asking for the services through which the answer is visible. */
  private void survey() {
    nextSurvey.cancel();
    if (Sieve.needsServices(subject)) {
      nextSurvey = link.clock.after(SURVEY_MILLIS, this::survey);
      link.survey.runFor(subject, client);
    }
  }

  private void stopAsking() {
    nextSurvey.cancel();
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
