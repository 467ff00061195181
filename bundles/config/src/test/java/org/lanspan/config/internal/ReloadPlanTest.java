package org.lanspan.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Prefix;

/** Plays reloads on a model in which interface N has the subnet 10.N.0.0/16. */
class ReloadPlanTest {
  private static final String DNS = "org.lanspan.dns";
  private static final String LINK = "org.lanspan.link~";
  private static final String SHARE = "org.lanspan.share~";
  private static final List<String> LINKS = List.of("a", "b", "c");
  private static final List<String> TYPES = List.of("x", "y");
  private static final List<String> SUBNETS = List.of("10.0.0.0/16", "10.4.0.0/16", "10.0.0.0/8");
  private static final int PLACES = 5;

  private record View(int client, Object source, String type) {}

  private final Random random = new Random(1);

  @Test
  void noMomentShowsWhatNeitherFileDoes() {
    for (int round = 0; round < 2000; round++) {
      Map<String, Map<String, Object>> old = file(true);
      Map<String, Map<String, Object>> next = file(true);
      Set<View> either = views(old, Set.of());
      either.addAll(views(next, Set.of()));
      for (Set<View> moment : play(old, next)) {
        assertThat(either.containsAll(moment)).as("%s to %s", old, next).isTrue();
      }
    }
  }

  @Test
  void whileTheLinksStayNoMomentHidesWhatBothFilesShow() {
    for (int round = 0; round < 2000; round++) {
      Map<String, Map<String, Object>> old = file(false);
      Map<String, Map<String, Object>> next = file(false);
      Set<View> both = views(old, Set.of());
      both.retainAll(views(next, Set.of()));
      for (Set<View> moment : play(old, next)) {
        assertThat(moment.containsAll(both)).as("%s to %s", old, next).isTrue();
      }
    }
  }

  @Test
  void oneChangedSectionIsOneWriteAndNoneIsNone() {
    Map<String, Map<String, Object>> old = Map.of(LINK + "a", Map.of("interface", 1));
    Map<String, Object> moved = Map.of("interface", 2);
    assertThat(ReloadPlan.between(old, old)).isEmpty();
    assertThat(ReloadPlan.between(old, Map.of(LINK + "a", moved)))
        .containsExactly(new ReloadStep.Put(LINK + "a", moved), new ReloadStep.AwaitDelivery());
  }

  /** Shares act at once. Other writes act in order, at any time up to the next wait. */
  private List<Set<View>> play(
      Map<String, Map<String, Object>> old, Map<String, Map<String, Object>> next) {
    Map<String, Map<String, Object>> state = new HashMap<>(old);
    Set<Object> lingering = new HashSet<>();
    List<ReloadStep> undelivered = new ArrayList<>();
    List<Set<View>> moments = new ArrayList<>();
    List<ReloadStep> steps = new ArrayList<>(ReloadPlan.between(old, next));
    steps.add(new ReloadStep.AwaitDelivery());
    for (ReloadStep step : steps) {
      if (pid(step).startsWith(SHARE)) {
        apply(step, state, lingering);
        moments.add(views(state, lingering));
      } else if (step instanceof ReloadStep.ForgetDeparted) {
        lingering.clear();
      } else {
        undelivered.add(step);
      }
      while (!undelivered.isEmpty()
          && (step instanceof ReloadStep.AwaitDelivery || random.nextBoolean())) {
        apply(undelivered.remove(0), state, lingering);
        moments.add(views(state, lingering));
      }
    }
    assertThat(state).isEqualTo(next);
    return moments;
  }

  private static void apply(
      ReloadStep step, Map<String, Map<String, Object>> state, Set<Object> lingering) {
    if (step instanceof ReloadStep.Put put) {
      state.put(put.pid(), put.properties());
    } else if (step instanceof ReloadStep.Delete delete) {
      lingering.add(state.remove(delete.pid()).get("interface"));
    }
  }

  private static String pid(ReloadStep step) {
    if (step instanceof ReloadStep.Put put) {
      return put.pid();
    }
    return step instanceof ReloadStep.Delete delete ? delete.pid() : "";
  }

  /** The lingering interfaces are no links any more, yet their clients are still served. */
  private static Set<View> views(Map<String, Map<String, Object>> state, Set<Object> lingering) {
    Set<View> views = new HashSet<>();
    for (int client = 0; client < PLACES; client++) {
      boolean served =
          lingering.contains(client)
              || takesIn(LINKS, client, state)
              || takesIn(state.getOrDefault(DNS, Map.of()).get("allow"), client, state);
      for (String link : LINKS) {
        for (String type : TYPES) {
          if (served && state.containsKey(LINK + link) && shows(link, type, client, state)) {
            views.add(new View(client, state.get(LINK + link).get("interface"), type));
          }
        }
      }
    }
    return views;
  }

  private static boolean shows(
      String link, String type, int client, Map<String, Map<String, Object>> state) {
    Object visibleTo = state.get(LINK + link).get("visible_to");
    return visibleTo == null
        || takesIn(visibleTo, client, state)
        || state.values().stream()
            .filter(share -> link.equals(share.get("from")) && type.equals(share.get("type")))
            .anyMatch(share -> takesIn(share.get("to"), client, state));
  }

  private static boolean takesIn(
      Object audience, int client, Map<String, Map<String, Object>> state) {
    Prefix subnet = Prefix.parse("10." + client + ".0.0/16");
    return audience instanceof List<?> entries
        && entries.stream()
            .map(String::valueOf)
            .anyMatch(
                entry ->
                    entry.contains("/")
                        ? Prefix.parse(entry).overlaps(subnet)
                        : Integer.valueOf(client)
                            .equals(state.getOrDefault(LINK + entry, Map.of()).get("interface")));
  }

  private Map<String, Map<String, Object>> file(boolean linksVary) {
    List<Integer> places = new ArrayList<>(List.of(0, 1, 2, 3));
    List<String> links = LINKS;
    if (linksVary) {
      Collections.swap(places, random.nextInt(4), random.nextInt(4));
      links = LINKS.subList(0, 2 + random.nextInt(2));
    }
    List<String> audiences = new ArrayList<>(links);
    audiences.addAll(SUBNETS);
    Map<String, Map<String, Object>> file = new HashMap<>();
    for (String link : links) {
      Map<String, Object> options = new HashMap<>(Map.of("interface", places.remove(0)));
      if (random.nextInt(3) > 0) {
        options.put("visible_to", List.of(any(audiences)));
      }
      file.put(LINK + link, options);
    }
    for (int share = random.nextInt(4); share > 0; share--) {
      file.put(
          SHARE + share,
          Map.of("from", any(links), "to", List.of(any(audiences)), "type", any(TYPES)));
    }
    if (random.nextBoolean()) {
      file.put(DNS, Map.of("allow", List.of(any(SUBNETS))));
    }
    return file;
  }

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
