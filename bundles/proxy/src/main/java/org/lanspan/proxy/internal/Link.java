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
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Watcher;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Visibility;
import org.lanspan.dnssd.Visibility.Route;
import org.lanspan.wire.Names;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Starts the queries and watches of one link, and holds what they have in common. */
final class Link implements LinkCache.Dependent {
  /** For each kind of fact that spares the link a query. */
  static final int MAX_REMEMBERED = 1024;

  static final Answer NEVER_EXISTS =
      new Answer.NoData("no device has such a record at such a name", false);

  final Scheduler clock;
  final LinkCache cache;
  final RecordRefresher refresher;
  final FollowUpQueries followUps;
  final PlainBrowses plainBrowses;
  final Watches watches;
  final SharedTypeBrowser sharedTypes;
  final Tally tally = new Tally();
  final LongWaits longWaits = new LongWaits();
  final GatheredSets gathered;

  /** Types that a host has been found to lack. */
  final RecentKeys<Question> absent;

  private final HostIndex hosts;
  private AddressFilter addresses;
  private Settings settings = Settings.DEFAULT;
  private ZoneNames names = new ZoneNames(Names.LOCAL, Names.LOCAL);

  Link(Scheduler clock, AddressFilter addresses, Consumer<LinkState> stateChanged) {
    this.addresses = addresses;
    this.clock = clock;
    this.cache = new LinkCache(clock, stateChanged);
    this.gathered = new GatheredSets(clock);
    this.absent = new RecentKeys<>(clock, Answers.MAX_TTL * 1000, MAX_REMEMBERED);
    this.hosts = new HostIndex(cache);
    this.plainBrowses = new PlainBrowses(clock, hosts);
    this.refresher = new RecordRefresher(this);
    this.followUps = new FollowUpQueries(this);
    this.watches = new Watches(this);
    this.sharedTypes = new SharedTypeBrowser(this);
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
    CacheReader reader = reader(querier);
    Name name = question.get().name();
    for (Item item : filter(subject, reader).apply(name, reader.set(name, given.getType()))) {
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

  AddressFilter addresses() {
    return addresses;
  }

  void setAddresses(AddressFilter next) {
    addresses = next;
  }

  Visibility visibility(Subject subject) {
    return new Visibility(
        subject.sight(),
        addresses,
        subject.sameRealm() ? Route.UNICAST : Route.UNICAST_OTHER_REALM);
  }

  CacheReader reader(Querier querier) {
    return new CacheReader(querier, refresher, clock.now());
  }

  VisibilityFilter filter(Subject subject, CacheReader reader) {
    return new VisibilityFilter(visibility(subject), reader, hosts, followUps);
  }

  void close() {
    followUps.restart();
    refresher.restart();
    cache.close();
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
  public void resumed() {
    restart();
  }

  @Override
  public void restart() {
    gathered.clear();
    absent.clear();
    sharedTypes.forget();
  }
}
