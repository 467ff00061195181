package org.lanspan.proxy.internal.link;

import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Share;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.Visibility;
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.cache.ConsultedNames;
import org.lanspan.proxy.internal.querying.BackgroundQueries;
import org.lanspan.proxy.internal.querying.CacheReader;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.proxy.internal.querying.GatheredBrowses;
import org.lanspan.proxy.internal.querying.LinkQuestion;
import org.lanspan.proxy.internal.querying.RecordVerdict.Need;
import org.lanspan.proxy.internal.querying.RecordVerdict.Undecided;
import org.lanspan.wire.Names;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Type;

/**
 * Browses the service types that are shared with a client who asks for a host by name, as a saved
 * print queue does. Until a service of the host is in the cache, the host is hidden.
 */
public final class SharedTypeBrowser {
  /** Time for the list of types, their instances and those SRVs. */
  public static final long MILLIS = 1500;

  public static final int MAX_TYPES = 64;

  private static final int QUERIES = 2;

  private final ProxiedLink link;
  private final RecentKeys<Name> browsed;

  SharedTypeBrowser(ProxiedLink link) {
    this.link = link;
    this.browsed =
        new RecentKeys<>(
            link.clock, GatheredBrowses.WHOLE_MILLIS, BackgroundQueries.MAX_REMEMBERED);
  }

  public void runFor(Visibility visibility, Name asked, InetAddress client) {
    if (VisibilityFilter.needsServices(visibility, asked)) {
      for (Share share : visibility.shares()) {
        if (share.types().isEmpty()) {
          browse(Names.TYPE_LIST, client);
        }
        share.types().forEach(type -> browse(type, client));
      }
    }
  }

  void forget() {
    browsed.clear();
  }

  private void browse(Name name, InetAddress client) {
    Querier querier = link.cache.querier();
    if (querier != null && !browsed.contains(name)) {
      browsed.add(name);
      Browse browse = new Browse(querier, name, client);
      link.cache.add(browse);
      browse.refresh();
    }
  }

  /** Follows the PTRs of one name for as long as a query would wait. */
  private final class Browse implements CacheNotifier.Listener {
    private final Querier querier;
    private final Name name;
    private final InetAddress client;
    private final LinkQuestion asking;
    private final Cancellable timer;
    private final Set<Name> types = new HashSet<>();
    private ConsultedNames consulted = ConsultedNames.NONE;
    private int queries;

    Browse(Querier querier, Name name, InetAddress client) {
      this.querier = querier;
      this.name = name;
      this.client = client;
      this.asking =
          new LinkQuestion(link.clock, querier, new Question(name, Type.PTR), client, this::sent);
      this.timer = link.clock.after(LinkQuestion.LIMIT_MILLIS, this::restart);
    }

    @Override
    public void changed(Set<Name> names) {
      if (consulted.includesAny(names)) {
        refresh();
      }
    }

    /** A host is known only by its SRV, so that is sought even if nothing is suppressed. */
    @Override
    public void refresh() {
      CacheReader reader = link.queries.reader(querier);
      for (CandidateRecord item : reader.set(name, Type.PTR)) {
        Name target = ((PTRRecord) item.record()).getTarget();
        askAgainBy(item.expiresAt());
        if (DnsSdName.of(name).lists(target)) {
          List<CandidateRecord> srvs = reader.set(target, Type.SRV);
          srvs.forEach(srv -> askAgainBy(srv.expiresAt()));
          if (srvs.isEmpty()) {
            Need srv = new Need(target, List.of(Type.SRV), true);
            link.queries.followUps.follow(querier, new Undecided(srv, item.record(), ""), client);
          }
        } else if (name.equals(Names.TYPE_LIST) && DnsSdName.of(target).isBrowseName()) {
          if (types.size() < MAX_TYPES && types.add(target)) {
            browse(target, client);
          }
        }
      }
      consulted = ConsultedNames.bounded(reader.consulted());
    }

    /** What was learnt lasts no longer than its TTL. The list of types leads to every type. */
    private void askAgainBy(long expiry) {
      browsed.forgetBy(name, expiry);
      browsed.forgetBy(Names.TYPE_LIST, expiry);
    }

    /** Whoever needs the browse starts it again. */
    @Override
    public void restart() {
      asking.cancel();
      timer.cancel();
      link.cache.remove(this);
    }

    private void sent() {
      if (++queries == QUERIES) {
        asking.cancel();
      }
    }
  }
}
