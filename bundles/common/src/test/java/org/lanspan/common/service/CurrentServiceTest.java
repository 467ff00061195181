package org.lanspan.common.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CurrentServiceTest {
  private final List<String> events = new ArrayList<>();
  private final CurrentService<String> policy =
      CurrentService.subscribing(
          service -> {
            events.add("follow " + service);
            return () -> events.add("cancel " + service);
          });

  @Test
  void aSuccessorThatComesEarlyIsUsedOnceItsPredecessorHasLeft() {
    policy.add("old");
    policy.add("new");
    assertThat(policy.get()).isEqualTo("old");
    policy.remove("old");
    assertThat(events).containsExactly("follow old", "cancel old", "follow new");
  }

  @Test
  void removingAnotherServiceLeavesTheSubscription() {
    policy.add("used");
    policy.add("other");
    policy.remove("other");
    policy.remove("never added");
    assertThat(events).containsExactly("follow used");
  }

  @Test
  void nothingIsSubscribedToAfterTheClose() {
    policy.add("old");
    policy.add("new");
    policy.close();
    policy.remove("old");
    assertThat(events).containsExactly("follow old", "cancel old");
  }

  @Test
  void eachKeyHasItsOwnService() {
    ServicesByKey<Character, String> services =
        new ServicesByKey<>(name -> name.charAt(0), (key, next) -> events.add(key + "=" + next));
    List.of("a1", "a2", "b1").forEach(services::add);
    assertThat(services.all()).containsExactly("a1", "b1");
    List.of("a1", "b1", "a2").forEach(services::remove);
    assertThat(events).containsExactly("a=a1", "b=b1", "a=a2", "b=null", "a=null");
    assertThat(services.isEmpty()).isTrue();
  }
}
