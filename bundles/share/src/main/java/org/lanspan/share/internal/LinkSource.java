package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Rules;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** A link's cache. It never holds what a gateway has lent to the link. */
record LinkSource(Querier link, Scheduler clock) implements Source {
  /** How long a flushed record stays beside its successor (RFC 6762 §10.2). */
  private static final long FLUSH_MILLIS = 1000;

  @Override
  public List<Record> lookup(Name name, int type) {
    List<CachedRecord> all = link.lookup(name, type);
    List<CachedRecord> staying =
        all.stream().filter(it -> it.expiresAt() - clock.now() > FLUSH_MILLIS).toList();
    return (type == Type.PTR || staying.isEmpty() ? all : staying)
        .stream().map(CachedRecord::record).toList();
  }

  @Override
  public Set<Name> names() {
    return link.all().stream().map(CachedRecord::name).collect(Collectors.toSet());
  }

  /**
   * An address of another of our links shows that a reflector has brought the record here. One of
   * no link passes: a Thread border router advertises its mesh's devices.
   */
  @Override
  public boolean passes(InetAddress address, Rules rules) {
    if (address.isLinkLocalAddress()) {
      return false;
    }
    if (isIn(link.linkState().prefixes(), address)) {
      return true;
    }
    return !address.isLoopbackAddress()
        && !address.isAnyLocalAddress()
        && !address.isMulticastAddress()
        && rules.subnets().entrySet().stream()
            .noneMatch(it -> !it.getKey().equals(link.linkName()) && isIn(it.getValue(), address));
  }

  @Override
  public Cancellable observe(Querier.Observer observer) {
    Cancellable observation = link.observe(observer);
    Cancellable listening = link.listen();
    return () -> {
      observation.cancel();
      listening.cancel();
    };
  }

  @Override
  public Optional<Querier> querier() {
    return Optional.of(link);
  }

  private static boolean isIn(List<Prefix> prefixes, InetAddress address) {
    return prefixes.stream().anyMatch(prefix -> prefix.contains(address));
  }
}
