package org.lanspan.share.internal.source;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Rules;
import org.lanspan.dnssd.AddressFilter;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Offers a link's mDNS cache as the source of shared records, with the {@link SourceSearches} that
 * ask that link for more. It outlasts the link's querier.
 */
public final class LinkSource implements RecordSource {
  /** The records of one set arrive within this time (RFC 6762 §10.2). */
  private static final long BURST_MILLIS = 1000;

  /** More of one name are a flood, and would be parsed again at each of its packets. */
  private static final int MAX_RECORDS = 64;

  private final String linkName;
  private final Scheduler clock;
  private final SourceSearches searches;
  private final List<Listener> listeners = new ArrayList<>();
  @Nullable Querier querier;
  private List<Cancellable> attachments = List.of();
  private boolean suppressUnusable = true;

  public LinkSource(String linkName, Scheduler clock) {
    this.linkName = linkName;
    this.clock = clock;
    this.searches = new SourceSearches(clock, this);
  }

  /** Says whether it is another than before. */
  public boolean setQuerier(@Nullable Querier next) {
    if (Objects.equals(next, querier)) {
      return false;
    }
    querier = next;
    attach();
    return true;
  }

  public void setSuppressUnusable(boolean suppress) {
    suppressUnusable = suppress;
  }

  public boolean isInUse() {
    return !listeners.isEmpty();
  }

  /**
   * Of an old and a new set of addresses, gives the new, though the cache has both for a second.
   */
  @Override
  public List<Record> find(Name name, int type) {
    List<CachedRecord> confirmed =
        cached(name, type).stream().filter(it -> it.confirmedUntil() > clock.now()).toList();
    Map<Integer, Long> lastHeardByType = new HashMap<>(2);
    confirmed.forEach(it -> lastHeardByType.merge(it.type(), it.heardAt(), Math::max));
    return confirmed.stream()
        .filter(
            it ->
                !it.unique()
                    || lastHeardByType.getOrDefault(it.type(), 0L) - it.heardAt() <= BURST_MILLIS)
        .limit(MAX_RECORDS)
        .map(CachedRecord::record)
        .toList();
  }

  @Override
  public long confirmedUntil(Record record) {
    return querier == null
        ? Scheduler.NEVER
        : querier.find(record).map(CachedRecord::confirmedUntil).orElse(Scheduler.NEVER);
  }

  @Override
  public boolean knows(Name name, int type) {
    return !cached(name, type).isEmpty();
  }

  @Override
  public boolean denies(Name name, int type) {
    return querier != null && querier.denies(name, type);
  }

  @Override
  public Stream<Record> all() {
    return querier == null ? Stream.empty() : querier.all().stream().map(CachedRecord::record);
  }

  @Override
  public AddressFilter addressFilter(Rules rules) {
    List<Prefix> own = rules.subnets().getOrDefault(linkName, List.of());
    return new AddressFilter(linkName, own, rules.subnets(), suppressUnusable);
  }

  @Override
  public Cancellable observe(Listener listener) {
    listeners.add(listener);
    if (listeners.size() == 1) {
      attach();
    }
    return () -> {
      if (listeners.remove(listener) && listeners.isEmpty()) {
        attach();
      }
    };
  }

  @Override
  public Optional<SourceSearches> searches() {
    return Optional.of(searches);
  }

  List<CachedRecord> cached(Name name, int type) {
    return querier == null ? List.of() : querier.lookup(name, type);
  }

  /** Listens to the link exactly while a route depends on it. */
  private void attach() {
    attachments.forEach(Cancellable::cancel);
    searches.clear();
    attachments =
        querier == null || listeners.isEmpty()
            ? List.of()
            : List.of(querier.observe(new Observer()), querier.listen());
  }

  private final class Observer implements Querier.Observer {
    @Override
    public void recordsChanged(Set<Name> names) {
      listeners.forEach(listener -> listener.changed(names));
    }

    @Override
    public void heard(List<Record> records, Querier.Occasion occasion) {
      searches.heard(records);
      listeners.forEach(listener -> listener.heard(records, occasion));
    }

    @Override
    public void goodbye(Record record) {
      searches.goodbye(record);
      listeners.forEach(listener -> listener.goodbye(record));
    }

    @Override
    public void linkChanged(LinkState state) {}
  }
}
