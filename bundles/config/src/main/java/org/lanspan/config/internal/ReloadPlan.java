package org.lanspan.config.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Share;

/**
 * Orders the writes to Config Admin by which a reload replaces one configuration with another.
 * Clients and links that go leave under the old rules, and those that come arrive under the new, so
 * nobody sees what neither grants. In between, grants come before withdrawals, so nobody who stays
 * loses what both grant.
 */
final class ReloadPlan {
  private static final String DNS = "org.lanspan.dns";
  private static final String VISIBLE_TO = "visible_to";
  private static final List<String> SERVED = List.of("allow", "forwarder");
  private static final List<String> LOCATION = List.of("interface", "relay");

  /** No section's name can end so. */
  private static final String TEMPORARY_COPY = "+next";

  private final Map<String, Map<String, Object>> held;
  private final Map<String, Map<String, Object>> next;
  private final List<ReloadStep> steps = new ArrayList<>();

  private ReloadPlan(Map<String, Map<String, Object>> old, Map<String, Map<String, Object>> next) {
    this.held = new HashMap<>(old);
    this.next = next;
  }

  /** Takes the properties by PID. */
  static List<ReloadStep> between(
      Map<String, Map<String, Object>> old, Map<String, Map<String, Object>> next) {
    ReloadPlan plan = new ReloadPlan(old, next);
    plan.depart();
    plan.changeRules();
    plan.differing(pid -> true).forEach(plan::bringUpToDate);
    return plan.steps;
  }

  private void depart() {
    boolean several = differing(pid -> true).size() > 1;
    List<String> leaving =
        differing(pid -> !isShare(pid) && (!next.containsKey(pid) || (several && moves(pid))));
    leaving.forEach(this::delete);
    if (several && held.containsKey(DNS)) {
      keepOnlyClientsThatStay();
    }
    boolean rulesOrSourcesFollow =
        !differing(pid -> changesARule(pid) || !held.containsKey(pid)).isEmpty();
    awaitDelivery();
    if (rulesOrSourcesFollow && leaving.stream().anyMatch(ReloadPlan::isLink)) {
      steps.add(new ReloadStep.ForgetDeparted());
    }
  }

  private void keepOnlyClientsThatStay() {
    Map<String, Object> narrowed = new HashMap<>(held.getOrDefault(DNS, Map.of()));
    for (String option : SERVED) {
      List<Prefix> before = prefixes(value(held, DNS, option));
      List<Prefix> both = new ArrayList<>();
      for (Prefix kept : prefixes(value(next, DNS, option))) {
        before.stream()
            .filter(kept::overlaps)
            .forEach(old -> both.add(old.length() > kept.length() ? old : kept));
      }
      if (!both.containsAll(before)) {
        narrowed.put(option, both.stream().map(Prefix::toString).toList());
      }
    }
    put(DNS, narrowed);
  }

  private void changeRules() {
    differing(pid -> isShare(pid) && !held.containsKey(pid)).forEach(this::bringUpToDate);
    Predicate<String> altered = pid -> held.containsKey(pid) && next.containsKey(pid);
    if (differing(altered.and(this::changesARule)).size() > 1) {
      // A client may pass from one rule to another, so both forms of a share hold for a moment.
      differing(altered.and(ReloadPlan::isShare))
          .forEach(pid -> put(pid + TEMPORARY_COPY, next.getOrDefault(pid, Map.of())));
    }
    differing(altered.and(pid -> !isShare(pid) && !pid.equals(DNS))).forEach(this::bringUpToDate);
    // A share takes effect as it is written, and every other section later.
    awaitDelivery();
    differing(altered.and(ReloadPlan::isShare)).forEach(this::bringUpToDate);
    differing(ReloadPlan::isShare).forEach(this::delete);
  }

  private boolean changesARule(String pid) {
    return isShare(pid)
        || (held.containsKey(pid) && next.containsKey(pid) && differs(pid, VISIBLE_TO));
  }

  private boolean moves(String pid) {
    boolean relayed = !value(next, pid, "relay").equals(List.of());
    return isLink(pid)
        && held.containsKey(pid)
        && (LOCATION.stream().anyMatch(option -> differs(pid, option))
            || (relayed && differs(pid, "id")));
  }

  private boolean differs(String pid, String option) {
    return !value(held, pid, option).equals(value(next, pid, option));
  }

  /** The PIDs that are not yet as they will be. */
  private List<String> differing(Predicate<String> test) {
    Set<String> pids = new TreeSet<>(held.keySet());
    pids.addAll(next.keySet());
    return pids.stream()
        .filter(pid -> !Objects.equals(held.get(pid), next.get(pid)))
        .filter(test)
        .toList();
  }

  private void bringUpToDate(String pid) {
    put(pid, next.getOrDefault(pid, Map.of()));
  }

  private void put(String pid, Map<String, Object> properties) {
    if (!properties.equals(held.put(pid, properties))) {
      steps.add(new ReloadStep.Put(pid, properties));
    }
  }

  private void delete(String pid) {
    held.remove(pid);
    steps.add(new ReloadStep.Delete(pid));
  }

  private void awaitDelivery() {
    if (!steps.isEmpty()) {
      steps.add(new ReloadStep.AwaitDelivery());
    }
  }

  private static Object value(Map<String, Map<String, Object>> all, String pid, String option) {
    return all.getOrDefault(pid, Map.of()).getOrDefault(option, List.of());
  }

  /** Another adapter may have written them, and what is no prefix serves nobody. */
  private static List<Prefix> prefixes(Object value) {
    Collection<?> entries = value instanceof Collection<?> many ? many : List.of(value);
    return Audience.parse(entries.stream().map(String::valueOf).toList()).prefixes();
  }

  private static boolean isShare(String pid) {
    return pid.startsWith(Share.FACTORY_PID + "~");
  }

  private static boolean isLink(String pid) {
    return pid.startsWith(LinkService.FACTORY_PID + "~");
  }
}
