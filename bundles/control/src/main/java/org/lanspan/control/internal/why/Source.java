package org.lanspan.control.internal.why;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Suppression;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;

/** What one {@link Catalog} held at one moment, as far as there was room. */
public final class Source {
  /** For all sources together. The status page has no room for more. */
  static final int MAX_INSTANCES = 2400;

  final String name;
  final Audience visibleTo;

  /** In order of type and name. */
  final List<Instance> instances;

  /** How many more it lists. */
  final int leftOut;

  /** Whether it has no record at all. */
  final boolean silent;

  private final Suppression suppression;
  private final Map<Name, List<InetAddress>> hosts;

  Source(
      String name,
      Audience visibleTo,
      Suppression suppression,
      List<Instance> instances,
      Map<Name, List<InetAddress>> hosts,
      int leftOut,
      boolean silent) {
    this.name = name;
    this.visibleTo = visibleTo;
    this.suppression = suppression;
    this.instances = instances;
    this.hosts = hosts;
    this.leftOut = leftOut;
    this.silent = silent;
  }

  /**
   * A crowded catalog leaves each of the later ones its part, and keeps what fits best.
   *
   * @param onLoop runs one catalog's copying on the event loop
   */
  public static List<Source> copy(
      List<Catalog> catalogs, Optional<Wanted> wanted, Function<Supplier<Source>, Source> onLoop) {
    Function<Instance, Wanted.Fit> fit =
        instance -> wanted.map(it -> it.fit(instance)).orElse(Wanted.Fit.NONE);
    List<Source> sources = new ArrayList<>();
    int room = MAX_INSTANCES;
    for (Catalog catalog : catalogs) {
      int part = room / (catalogs.size() - sources.size());
      Source source = onLoop.apply(() -> Excerpt.of(catalog, fit, part));
      room -= Math.max(source.instances.size(), source.hosts.size());
      sources.add(source);
    }
    return sources;
  }

  Optional<SRVRecord> srv(Name instance) {
    Instance key = new Instance(instance, false, Optional.empty(), List.of(), false);
    int at = Collections.binarySearch(instances, key, Comparator.comparing(Instance::name));
    return at < 0 ? Optional.empty() : instances.get(at).srv();
  }

  List<InetAddress> addresses(Name host) {
    return hosts.getOrDefault(host, List.of());
  }

  /** The addresses that a client on another link is given. */
  List<InetAddress> usable(Instance instance, boolean sameRealm) {
    return instance.addresses().stream()
        .filter(address -> suppression.objection(address, sameRealm).isEmpty())
        .toList();
  }

  /** What keeps the service from every such client on another link, whatever the rules. */
  Optional<Flaw> flaw(Instance instance, boolean sameRealm) {
    if (instance.srv().isEmpty()) {
      return Optional.of(new Flaw(Cause.UNRESOLVED, "its device does not tell its host and port"));
    } else if (!instance.listed()) {
      return Optional.of(new Flaw(Cause.NOT_LISTED, "its device has withdrawn it from browsing"));
    } else if (instance.outside() || !usable(instance, sameRealm).isEmpty()) {
      return Optional.empty();
    } else if (instance.addresses().isEmpty()) {
      return Optional.of(
          new Flaw(Cause.UNRESOLVED, "no address of " + instance.host() + " was heard"));
    }
    List<String> kinds =
        instance.addresses().stream()
            .flatMap(address -> suppression.objection(address, sameRealm).stream())
            .distinct()
            .toList();
    String reason = instance.host() + " has only " + String.join(" and ", kinds) + " addresses";
    return Optional.of(new Flaw(Cause.UNUSABLE_ADDRESSES, reason));
  }

  /** Why a service is of no use on other links. */
  record Flaw(Cause cause, String reason) {}
}
