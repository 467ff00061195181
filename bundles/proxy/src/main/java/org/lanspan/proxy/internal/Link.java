package org.lanspan.proxy.internal;

import java.util.Optional;
import java.util.function.Consumer;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Visibility;
import org.lanspan.dnssd.Visibility.Route;
import org.lanspan.wire.Names;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Holds what the one-shot queries and the subscriptions of one proxied link have in common. */
final class Link implements LinkCache.Dependent {
  final Scheduler clock;
  final LinkCache cache;
  final LinkQueries queries;
  final SharedTypeBrowser sharedTypes;
  final Tally tally = new Tally();

  /** Types that a host has been found to lack. */
  final RecentKeys<Question> absent;

  private final HostIndex hosts;
  private AddressFilter addresses;
  private int gatherMillis;
  private Translator translator = new Translator(Names.LOCAL, Names.LOCAL, false);

  Link(Scheduler clock, AddressFilter addresses, Consumer<LinkState> stateChanged) {
    this.addresses = addresses;
    this.clock = clock;
    this.cache = new LinkCache(clock, stateChanged);
    this.absent = new RecentKeys<>(clock, Translator.MAX_TTL * 1000, LinkQueries.MAX_REMEMBERED);
    this.hosts = new HostIndex(cache);
    this.queries = new LinkQueries(clock, cache, hosts);
    this.sharedTypes = new SharedTypeBrowser(this);
    cache.add(this);
  }

  void configure(int nextGatherMillis, Translator next) {
    gatherMillis = nextGatherMillis;
    translator = next;
  }

  /** Doubts the cached record that the client was given as this one. */
  void reconfirm(Request request, Record given) {
    Querier querier = cache.querier();
    Optional<Question> question = request.onLink(given.getType());
    if (querier == null || question.isEmpty()) {
      return;
    }
    Subject subject = request.subject(question.get());
    CacheReader reader = queries.reader(querier);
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
    return gatherMillis;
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

  VisibilityFilter filter(Subject subject, CacheReader reader) {
    return new VisibilityFilter(visibility(subject), reader, hosts, queries.followUps);
  }

  void close() {
    queries.followUps.restart();
    queries.refresher.restart();
    cache.close();
  }

  /** Only an answer from the rich-text zone names anything in it (RFC 8766 §5.5). */
  Translator translator(Subject subject) {
    return subject.zone().equals(translator.services())
        ? translator
        : new Translator(translator.hosts(), translator.hosts(), translator.trimPrinterTxt());
  }

  @Override
  public void resumed() {
    restart();
  }

  @Override
  public void restart() {
    queries.gathered.clear();
    absent.clear();
    sharedTypes.forget();
  }
}
