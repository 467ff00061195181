package org.lanspan.policy.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.Names;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;

/**
 * Builds the {@link Rules} of who may see what from the shares and the links' subnets, and gives
 * each change to their followers.
 */
final class RulePublisher implements Policy {
  private static final Logger LOG = LoggerFactory.getLogger(RulePublisher.class);

  final LinkSubnets subnets;
  private final List<Consumer<Rules>> followers = new CopyOnWriteArrayList<>();
  private final List<Share> shares = new ArrayList<>();
  private final List<StatusItem> rejected = new ArrayList<>();
  private Rules rules = Rules.NONE;

  RulePublisher(Scheduler clock) {
    subnets = new LinkSubnets(clock, this::publish);
  }

  /** Takes every share's properties, by its name. */
  void configure(Map<String, Map<String, Object>> configurations) {
    shares.clear();
    rejected.clear();
    for (var share : new TreeMap<>(configurations).entrySet()) {
      try {
        shares.add(ShareSettings.read(share.getKey(), share.getValue()));
      } catch (IllegalArgumentException e) {
        String problem = "it shows nothing: " + e.getMessage();
        rejected.add(StatusItem.of("share", share.getKey()).problem(problem).build());
      }
    }
    publish();
  }

  @Override
  public Cancellable follow(Consumer<Rules> follower) {
    followers.add(follower);
    follower.accept(rules);
    return () -> followers.remove(follower);
  }

  List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>();
    shares.forEach(share -> items.add(describe(share)));
    items.addAll(rejected);
    items.addAll(SubnetOverlaps.among(rules.subnets()));
    return items;
  }

  /** Followers keep the last rules, and must not see them fall apart as the links are unbound. */
  void close() {
    followers.clear();
    subnets.close();
  }

  private void publish() {
    Rules next = new Rules(subnets.byLink(), shares);
    if (next.equals(rules)) {
      return;
    }
    rules = next;
    for (Consumer<Rules> follower : followers) {
      try {
        if (followers.contains(follower)) {
          follower.accept(next);
        }
      } catch (RuntimeException e) {
        LOG.error("A user of the policy failed", e);
      }
    }
  }

  private static StatusItem describe(Share share) {
    Stream<String> types =
        share.types().stream()
            .map(type -> Names.text(Names.move(type, Names.LOCAL, Name.root).orElse(type)));
    return StatusItem.of("share", share.name())
        .fact("from", share.from())
        .fact("to", share.to().toString())
        .fact("types", share.types().isEmpty() ? "all" : types.collect(Collectors.joining(", ")))
        .fact("names", share.names().isEmpty() ? "all" : String.join(", ", share.names()))
        .build();
  }
}
