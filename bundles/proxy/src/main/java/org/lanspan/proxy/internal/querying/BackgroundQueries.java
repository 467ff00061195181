package org.lanspan.proxy.internal.querying;

import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.cache.ServicesByHost;

/**
 * Groups the mDNS queries that the proxy makes on one link by itself: refreshes, follow-ups and
 * repeated browses.
 */
public final class BackgroundQueries {
  /** For each kind of fact that spares the link a query. */
  public static final int MAX_REMEMBERED = 1024;

  final Scheduler clock;
  final CacheNotifier cache;
  public final RecordRefresher refresher;
  public final FollowUpQueries followUps;
  public final PlainBrowses plainBrowses;
  public final GatheredBrowses gathered;

  public BackgroundQueries(
      Scheduler clock, MemoryBudget memory, CacheNotifier cache, ServicesByHost hosts) {
    this.clock = clock;
    this.cache = cache;
    this.gathered = new GatheredBrowses(clock);
    this.plainBrowses = new PlainBrowses(clock, hosts);
    this.refresher = new RecordRefresher(this, memory);
    this.followUps = new FollowUpQueries(this);
  }

  public CacheReader reader(Querier querier) {
    return new CacheReader(querier, refresher, clock.now());
  }
}
