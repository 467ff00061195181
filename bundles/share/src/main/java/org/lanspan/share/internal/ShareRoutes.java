package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.service.ServicesByKey;
import org.lanspan.share.internal.route.ClientLink;
import org.lanspan.share.internal.route.ShareRoute;
import org.lanspan.share.internal.source.LinkSource;
import org.lanspan.share.internal.source.RecordSource;
import org.lanspan.share.internal.source.RegistrySource;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;

/** Keeps a {@link ShareRoute} for each pair of links that a configured share joins. */
final class ShareRoutes {
  /** For all routes together, in equal parts. */
  static final long MAX_BYTES = 4 << 20;

  /** A question that comes this soon after a gateway's may be that one, brought by a reflector. */
  static final long ECHO_MILLIS = 300;

  private static final int MAX_ECHOES = 1024;

  private record Pair(String from, String to) {}

  final RegistrySource registry;
  private final Scheduler clock;
  private final MemoryBudget memory;
  private final ServicesByKey<String, Querier> queriers =
      new ServicesByKey<>(Querier::linkName, this::useQuerier);
  private final ServicesByKey<String, Lender> lenders =
      new ServicesByKey<>(Lender::linkName, this::useLender);
  private final Map<String, Cancellable> observations = new HashMap<>();
  private final Map<String, ClientLink> clientLinks = new HashMap<>();
  private final Map<String, LinkSource> sources = new HashMap<>();
  private final Map<Pair, ShareRoute> routes = new LinkedHashMap<>();
  private final Set<String> unsuppressed = new HashSet<>();
  private final RecentKeys<Question> gatewayQuestions;
  private Rules rules = Rules.NONE;

  ShareRoutes(Scheduler clock, MemoryBudget memory) {
    this.clock = clock;
    this.memory = memory;
    this.registry = new RegistrySource(clock);
    this.gatewayQuestions = new RecentKeys<>(clock, ECHO_MILLIS, MAX_ECHOES);
  }

  void setRules(Rules next) {
    rules = next;
    updateRoutes();
  }

  /** Takes a link's {@code suppress_unusable}. */
  void setSuppressUnusable(String link, boolean suppress) {
    if (suppress ? unsuppressed.remove(link) : unsuppressed.add(link)) {
      updateRoutes();
    }
  }

  void add(Querier querier) {
    queriers.add(querier);
  }

  void remove(Querier querier) {
    queriers.remove(querier);
  }

  void addLender(Lender lender) {
    lenders.add(lender);
  }

  void removeLender(Lender lender) {
    lenders.remove(lender);
  }

  /** Says no goodbye: the devices are still there, and a successor answers for them. */
  void close() {
    routes.values().forEach(route -> route.close(false));
    routes.clear();
    lenders.close();
    clientLinks.values().forEach(ClientLink::close);
    clientLinks.clear();
    queriers.close();
    observations.values().forEach(Cancellable::cancel);
  }

  List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>();
    for (Pair pair : pairs()) {
      StatusItem.Builder item = StatusItem.of("sharing", pair.from() + " to " + pair.to());
      item.fact("from", pair.from()).fact("to", pair.to());
      ShareRoute route = routes.get(pair);
      if (route == null || !exists(pair.from())) {
        item.problem("one of the links does not exist, or the mdns bundle is not running");
      }
      if (route != null) {
        route.describe(item);
      }
      items.add(item.build());
    }
    return items;
  }

  private void useQuerier(String link, @Nullable Querier next) {
    Optional.ofNullable(observations.remove(link)).ifPresent(Cancellable::cancel);
    if (next != null) {
      observations.put(link, next.observe(new LinkObserver(link)));
    }
    updateRoutes();
  }

  private void useLender(String link, @Nullable Lender next) {
    Optional.ofNullable(clientLinks.remove(link)).ifPresent(ClientLink::close);
    if (next != null) {
      clientLinks.put(link, new ClientLink(clock, next));
    }
    updateRoutes();
  }

  /** A route outlasts its source's querier, so that its rule's end still brings the goodbyes. */
  private void updateRoutes() {
    Set<Pair> pairs = pairs();
    for (Pair pair : List.copyOf(routes.keySet())) {
      ShareRoute route = Objects.requireNonNull(routes.get(pair));
      boolean stillShared = pairs.contains(pair);
      if (!stillShared || !route.leadsTo(clientLinks.get(pair.to()))) {
        routes.remove(pair);
        route.close(!stillShared);
      }
    }
    sources.values().removeIf(source -> !source.isInUse());
    sources.forEach(
        (link, source) -> {
          if (configure(link, source)) {
            learnAgain(pair -> pair.from().equals(link));
          }
        });
    for (Pair pair : pairs) {
      ClientLink clients = clientLinks.get(pair.to());
      if (clients != null && !routes.containsKey(pair) && exists(pair.from())) {
        routes.put(
            pair,
            new ShareRoute(
                clock, memory, source(pair.from()), clients, gatewayQuestions::contains));
      }
    }
    routes.values().forEach(route -> route.setRules(rules, MAX_BYTES / pairs.size()));
  }

  private void learnAgain(Predicate<Pair> affected) {
    routes.forEach(
        (pair, route) -> {
          if (affected.test(pair)) {
            route.learnAgain();
          }
        });
  }

  private Set<Pair> pairs() {
    Set<Pair> pairs = new LinkedHashSet<>();
    for (Share share : rules.shares()) {
      share.to().links().stream()
          .filter(to -> !to.equals(share.from()))
          .forEach(to -> pairs.add(new Pair(share.from(), to)));
    }
    return pairs;
  }

  private boolean exists(String source) {
    return source.equals(Share.REGISTRAR) || queriers.get(source) != null;
  }

  private RecordSource source(String name) {
    if (name.equals(Share.REGISTRAR)) {
      return registry;
    }
    LinkSource source = sources.computeIfAbsent(name, link -> new LinkSource(link, clock));
    configure(name, source);
    return source;
  }

  /** Says whether it has another querier than before. */
  private boolean configure(String link, LinkSource source) {
    source.setSuppressUnusable(!unsuppressed.contains(link));
    return source.setQuerier(queriers.get(link));
  }

  private final class LinkObserver implements Querier.Observer {
    private final String link;

    LinkObserver(String link) {
      this.link = link;
    }

    @Override
    public void gatewayAsked(Question question) {
      gatewayQuestions.add(question);
    }

    @Override
    public void linkResumed() {
      Optional.ofNullable(clientLinks.get(link)).ifPresent(ClientLink::resumed);
      learnAgain(pair -> pair.from().equals(link) || pair.to().equals(link));
    }

    @Override
    public void recordsChanged(Set<Name> names) {}

    @Override
    public void linkChanged(LinkState state) {}
  }
}
