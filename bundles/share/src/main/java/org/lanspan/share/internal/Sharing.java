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
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.share.internal.route.ClientLink;
import org.lanspan.share.internal.route.Route;
import org.lanspan.share.internal.source.LinkSource;
import org.lanspan.share.internal.source.RegistrySource;
import org.lanspan.share.internal.source.Source;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;

/** Keeps a {@link Route} for each pair of links that the rules join. */
final class Sharing {
  /** For all routes together, in equal parts. */
  static final long MAX_BYTES = 4 << 20;

  /** A question that comes this soon after a gateway's may be that one, brought by a reflector. */
  static final long ECHO_MILLIS = 300;

  private static final int MAX_ECHOES = 1024;

  private record Pair(String from, String to) {}

  final RegistrySource registry;
  private final Scheduler clock;
  private final Map<Querier, Cancellable> queriers = new LinkedHashMap<>();
  private final Map<Lender, ClientLink> lenders = new LinkedHashMap<>();
  private final Map<String, LinkSource> sources = new HashMap<>();
  private final Map<Pair, Route> routes = new LinkedHashMap<>();
  private final Set<String> unsuppressed = new HashSet<>();
  private final RecentKeys<Question> gatewayQuestions;
  private Rules rules = Rules.NONE;

  Sharing(Scheduler clock) {
    this.clock = clock;
    this.registry = new RegistrySource(clock);
    this.gatewayQuestions = new RecentKeys<>(clock, ECHO_MILLIS, MAX_ECHOES);
  }

  void setRules(Rules next) {
    rules = next;
    match();
  }

  /** Takes a link's {@code suppress_unusable}. */
  void setSuppressUnusable(String link, boolean suppress) {
    if (suppress ? unsuppressed.remove(link) : unsuppressed.add(link)) {
      match();
    }
  }

  void add(Querier querier) {
    queriers.put(querier, querier.observe(new LinkObserver(querier.linkName())));
    match();
  }

  void remove(Querier querier) {
    Optional.ofNullable(queriers.remove(querier)).ifPresent(Cancellable::cancel);
    match();
  }

  void addLender(Lender lender) {
    lenders.put(lender, new ClientLink(clock, lender));
    match();
  }

  void removeLender(Lender lender) {
    Optional.ofNullable(lenders.remove(lender)).ifPresent(ClientLink::close);
    match();
  }

  /** Says no goodbye: the devices are still there, and a successor answers for them. */
  void close() {
    routes.values().forEach(route -> route.close(false));
    routes.clear();
    lenders.values().forEach(ClientLink::close);
    lenders.clear();
    queriers.values().forEach(Cancellable::cancel);
    queriers.clear();
  }

  List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>();
    for (Pair pair : pairs()) {
      StatusItem.Builder item = StatusItem.of("sharing", pair.from() + " to " + pair.to());
      item.fact("from", pair.from()).fact("to", pair.to());
      Route route = routes.get(pair);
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

  /** A route outlasts its source's querier, so that its rule's end still brings the goodbyes. */
  private void match() {
    Set<Pair> pairs = pairs();
    for (Pair pair : List.copyOf(routes.keySet())) {
      boolean ruled = pairs.contains(pair);
      if (!ruled || !Objects.requireNonNull(routes.get(pair)).leadsTo(clientLink(pair.to()))) {
        Objects.requireNonNull(routes.remove(pair)).close(!ruled);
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
      ClientLink clients = clientLink(pair.to());
      if (clients != null && !routes.containsKey(pair) && exists(pair.from())) {
        routes.put(
            pair, new Route(clock, source(pair.from()), clients, gatewayQuestions::contains));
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
    return source.equals(Share.REGISTRAR) || named(source, queriers.keySet()).isPresent();
  }

  private Source source(String name) {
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
    return source.setQuerier(named(link, queriers.keySet()).orElse(null));
  }

  private @Nullable ClientLink clientLink(String link) {
    return named(link, lenders.keySet()).map(lenders::get).orElse(null);
  }

  /** The oldest service of the link, since a successor may come before it has left. */
  private static <T extends LinkService> Optional<T> named(String name, Set<T> services) {
    return services.stream().filter(service -> service.linkName().equals(name)).findFirst();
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
      Optional.ofNullable(clientLink(link)).ifPresent(ClientLink::resumed);
      learnAgain(pair -> pair.from().equals(link) || pair.to().equals(link));
    }

    @Override
    public void recordsChanged(Set<Name> names) {}

    @Override
    public void linkChanged(LinkState state) {}
  }
}
