package org.lanspan.proxy.internal.link;

import java.util.Optional;
import java.util.function.Consumer;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Visibility;
import org.lanspan.dnssd.Visibility.Route;
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.cache.ServicesByHost;
import org.lanspan.proxy.internal.querying.BackgroundQueries;
import org.lanspan.proxy.internal.querying.CacheReader;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.proxy.internal.translate.RecordTranslator;
import org.lanspan.wire.Names;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Holds the cache access, background queries, filter and translator that one link's queries and
 * subscriptions share, and passes on RECONFIRMs.
 */
public final class ProxiedLink implements CacheNotifier.Listener {
  public final Scheduler clock;
  public final CacheNotifier cache;
  public final BackgroundQueries queries;
  public final SharedTypeBrowser sharedTypes;
  public final ZoneCounters counters = new ZoneCounters();

  /** Types that a host has been found to lack. */
  public final RecentKeys<Question> absent;

  private final ServicesByHost hosts;
  private AddressFilter addresses;
  private int gatherMillis;
  private RecordTranslator translator = new RecordTranslator(Names.LOCAL, Names.LOCAL, false);

  public ProxiedLink(
      Scheduler clock,
      MemoryBudget memory,
      AddressFilter addresses,
      Consumer<LinkState> stateChanged) {
    this.addresses = addresses;
    this.clock = clock;
    this.cache = new CacheNotifier(clock, stateChanged);
    this.absent =
        new RecentKeys<>(clock, RecordTranslator.MAX_TTL * 1000, BackgroundQueries.MAX_REMEMBERED);
    this.hosts = new ServicesByHost(cache);
    this.queries = new BackgroundQueries(clock, memory, cache, hosts);
    this.sharedTypes = new SharedTypeBrowser(this);
    cache.add(this);
  }

  public void configure(int nextGatherMillis, RecordTranslator next) {
    gatherMillis = nextGatherMillis;
    translator = next;
  }

  /** Doubts the cached record that the client was given as this one. */
  public void reconfirm(ZoneQuery request, Record given) {
    Querier querier = cache.querier();
    if (querier == null) {
      return;
    }
    CacheReader reader = queries.reader(querier);
    VisibilityFilter filter = filter(visibility(request.scoped()), reader);
    Name name = request.question().name();
    for (CandidateRecord item : filter.apply(name, reader.set(name, given.getType()))) {
      Optional<Record> translated =
          translator(request.zone()).record(item.record(), given.getName(), 0);
      if (translated.equals(Optional.of(given))) {
        querier.reconfirm(item.record(), request.query().client().address());
      }
    }
  }

  public int gatherMillis() {
    return gatherMillis;
  }

  public AddressFilter addresses() {
    return addresses;
  }

  public void setAddresses(AddressFilter next) {
    addresses = next;
  }

  public Visibility visibility(ScopedQuestion scoped) {
    return new Visibility(
        scoped.sight(), addresses, scoped.sameRealm() ? Route.UNICAST : Route.UNICAST_OTHER_REALM);
  }

  public VisibilityFilter filter(Visibility visibility, CacheReader reader) {
    return new VisibilityFilter(visibility, reader, hosts, queries.followUps);
  }

  public void close() {
    queries.followUps.restart();
    queries.refresher.restart();
    cache.close();
  }

  /** Only an answer from the rich-text zone names anything in it (RFC 8766 §5.5). */
  public RecordTranslator translator(Name zone) {
    return zone.equals(translator.services())
        ? translator
        : new RecordTranslator(translator.hosts(), translator.hosts(), translator.trimPrinterTxt());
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
