package org.lanspan.proxy.internal.querying;

import java.net.InetAddress;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.DnsSdName.Kind;
import org.lanspan.proxy.internal.cache.ServicesByHost;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/**
 * Sends a browse that is alone in its packet and has no known answers, as the last way to reach a
 * silent service. Some devices answer nothing else.
 */
public final class PlainBrowses {
  /** Every device of the type answers, so it is kept rare. */
  private static final long REST_MILLIS = 4000;

  private final Scheduler clock;
  private final ServicesByHost hosts;
  private final RecentKeys<Name> browsed;

  PlainBrowses(Scheduler clock, ServicesByHost hosts) {
    this.clock = clock;
    this.hosts = hosts;
    this.browsed = new RecentKeys<>(clock, REST_MILLIS, BackgroundQueries.MAX_REMEMBERED);
  }

  /** Browses the type whose answer would hold the records of this name, if it has any instance. */
  public void askFor(Querier querier, Name name, InetAddress client) {
    DnsSdName service = DnsSdName.of(name);
    if (service.kind() == Kind.HOST && !hosts.servicesOf(name).isEmpty()) {
      service = DnsSdName.of(hosts.servicesOf(name).get(0).getName());
    }
    if (!service.hasServiceType()) {
      return;
    }
    Name type = service.isBrowseName() ? service.name() : service.serviceType();
    if (!browsed.contains(type) && !querier.lookup(type, Type.PTR).isEmpty()) {
      browsed.add(type);
      new SingleQuery(clock).sendPlainly(querier, new Question(type, Type.PTR), client);
    }
  }
}
