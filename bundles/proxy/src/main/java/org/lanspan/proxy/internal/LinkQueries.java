package org.lanspan.proxy.internal;

import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;

/** Groups the mDNS queries that the proxy makes on one link beside its clients' own questions. */
final class LinkQueries {
  /** For each kind of fact that spares the link a query. */
  static final int MAX_REMEMBERED = 1024;

  final Scheduler clock;
  final LinkCache cache;
  final RecordRefresher refresher;
  final FollowUpQueries followUps;
  final PlainBrowses plainBrowses;
  final GatheredSets gathered;

  LinkQueries(Scheduler clock, LinkCache cache, HostIndex hosts) {
    this.clock = clock;
    this.cache = cache;
    this.gathered = new GatheredSets(clock);
    this.plainBrowses = new PlainBrowses(clock, hosts);
    this.refresher = new RecordRefresher(this);
    this.followUps = new FollowUpQueries(this);
  }

  CacheReader reader(Querier querier) {
    return new CacheReader(querier, refresher, clock.now());
  }
}
