package org.lanspan.proxy.internal;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Suppression;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Watcher;
import org.lanspan.proxy.internal.Reading.Item;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Starts the queries and watches of one link, and holds what they have in common. */
final class Link implements LinkCache.Dependent {
  private static final Answer NEVER_EXISTS =
      new Answer.NoData("no device has such a record at such a name", false);

  final Scheduler clock;
  final LinkCache cache;
  final Chases chases;
  final Watches watches;
  final Survey survey;
  final Tally tally = new Tally();
  final LongWaits longWaits = new LongWaits();

  /** Shared sets that the cache holds whole. */
  final Memo<Question> gathered;

  /** Types that a host has been found to lack. */
  final Memo<Question> absent;

  /** Whether an answer has been made ahead of its time. */
  boolean rehearsed;

  private final HostIndex hosts;
  private Settings settings = Settings.DEFAULT;
  private ZoneNames names = new ZoneNames(Names.LOCAL, Names.LOCAL);

  Link(Scheduler clock, Consumer<LinkState> stateChanged) {
    this.clock = clock;
    this.cache = new LinkCache(clock, stateChanged);
    this.gathered = new Memo<>(clock);
    this.absent = new Memo<>(clock);
    this.chases = new Chases(clock, cache);
    this.watches = new Watches(this);
    this.survey = new Survey(this);
    this.hosts = new HostIndex(cache);
    cache.add(this);
  }

  void configure(Settings nextSettings, ZoneNames nextNames) {
    settings = nextSettings;
    names = nextNames;
  }

  Cancellable answer(Request request, Consumer<Answer> reply) {
    int asked = request.query().type();
    // RFC 8766 §5.5.3.
    Optional<Question> question = request.onLink(asked == Type.NSEC ? Type.ANY : asked);
    if (question.isEmpty()) {
      tally.answered(NEVER_EXISTS, false);
      reply.accept(NEVER_EXISTS);
      return Cancellable.DONE;
    }
    Lookup lookup = new Lookup(this, request, question.get(), reply);
    lookup.refresh();
    return lookup;
  }

  Cancellable watch(Request request, Watcher watcher) {
    Optional<Question> question = request.onLink(request.query().type());
    if (question.isEmpty()) {
      watcher.changed(List.of());
      return Cancellable.DONE;
    }
    return watches.watch(() -> request.subject(question.get()), request.query().client(), watcher);
  }

  /** Doubts the cached record that the client was given as this one. */
  void reconfirm(Request request, Record given) {
    Querier querier = cache.querier();
    Optional<Question> question = request.onLink(given.getType());
    if (querier == null || question.isEmpty()) {
      return;
    }
    Subject subject = request.subject(question.get());
    Reading reading = new Reading(querier, Reach.EVERYTHING);
    Name name = question.get().name();
    for (Item item : sieve(subject, reading).apply(name, reading.set(name, given.getType()))) {
      if (translator(subject)
          .record(item.record(), given.getName(), 0)
          .equals(Optional.of(given))) {
        querier.reconfirm(item.record(), request.query().client().address());
      }
    }
  }

  int gatherMillis() {
    return settings.gatherMillis();
  }

  Reach reach(Subject subject) {
    return reach(settings, subject.sameRealm());
  }

  Suppression suppression() {
    Settings now = settings;
    Querier querier = cache.querier();
    List<Prefix> prefixes = querier == null ? List.of() : querier.linkState().prefixes();
    return (address, sameRealm) -> reach(now, sameRealm).objection(address, prefixes);
  }

  private static Reach reach(Settings settings, boolean sameRealm) {
    if (!settings.suppressUnusable()) {
      return Reach.EVERYTHING;
    }
    return sameRealm ? Reach.SAME_REALM : Reach.OTHER_REALM;
  }

  Sieve sieve(Subject subject, Reading reading) {
    return new Sieve(subject.sight(), reading, hosts);
  }

  /** Only an answer from the rich-text zone names anything in it (RFC 8766 §5.5). */
  Translator translator(Subject subject) {
    Name services = subject.zone().equals(names.services()) ? names.services() : names.hosts();
    return new Translator(services, names.hosts(), settings.trimPrinterTxt());
  }

  @Override
  public void changed(Set<Name> changed) {}

  @Override
  public void refresh() {}

  @Override
  public void restart() {
    gathered.clear();
    absent.clear();
    survey.forget();
  }
}
