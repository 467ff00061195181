package org.lanspan.hncp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.status.StatusItem;

class PlanProgressTest {
  private static final ConfigurationPlan PLAN =
      ConfigurationPlan.of(HncpAssignmentTest.of("eth1=eth1.r2.home."), Map.of());
  private static final StatusItem LINK = item("link", "hncp-eth1", "state", "up").build();
  private static final StatusItem ZONE = item("zone", "hncp-eth1", "zone", "eth1.r2.home").build();
  private static final StatusItem LISTENER =
      item("listener", "127.0.0.2:54", "state", "listening").build();

  @Test
  void itIsDoneOnceLinkZoneAndListenerAreThere() {
    assertThat(towards(PLAN, LINK, ZONE, LISTENER).awaited()).isEmpty();
    assertThat(towards(PLAN, ZONE, LISTENER).awaited())
        .containsExactly("eth1=eth1.r2.home does not answer");
    assertThat(towards(PLAN, LINK, ZONE).awaited())
        .containsExactly("nothing listens on 127.0.0.2:54");
  }

  @Test
  void theOldNameOfAZoneDoesNotCount() {
    assertThat(
            towards(PLAN, LINK, item("zone", "hncp-eth1", "zone", "eth1.r1.home").build(), LISTENER)
                .awaited())
        .hasSize(1);
  }

  @Test
  void theReasonIsPassedOn() {
    StatusItem denied =
        item("listener", "127.0.0.2:54", "state", "waiting").problem("Permission denied").build();

    assertThat(towards(PLAN, LINK, ZONE, denied).awaited())
        .containsExactly("nothing listens on 127.0.0.2:54: Permission denied");
  }

  @Test
  void aMissingInterfaceIsOnlyAWarning() {
    PlanProgress progress =
        towards(
            PLAN,
            item("link", "hncp-eth1", "state", "down").problem("no such interface").build(),
            ZONE,
            LISTENER);

    assertThat(progress.awaited()).isEmpty();
    assertThat(progress.warnings()).containsExactly("eth1 is down: no such interface");
  }

  @Test
  void aWildcardIsMetByAnyAddressWithItsPort() {
    ConfigurationPlan everywhere =
        ConfigurationPlan.of(
            HncpAssignment.of(Optional.of("::"), Optional.empty(), List.of("eth1=eth1.r2.home")),
            Map.of());

    assertThat(towards(everywhere, LINK, ZONE, LISTENER).awaited()).isEmpty();
    assertThat(
            towards(
                    everywhere,
                    LINK,
                    ZONE,
                    item("listener", "127.0.0.1:5354", "state", "listening").build())
                .awaited())
        .hasSize(1);
  }

  @Test
  void stopWaitsUntilTheZonesAreGone() {
    assertThat(
            new PlanProgress(PLAN, ConfigurationPlan.NOTHING, new StatusReport(List.of(ZONE)))
                .awaited())
        .containsExactly("eth1=eth1.r2.home is still served");
    assertThat(
            new PlanProgress(PLAN, ConfigurationPlan.NOTHING, new StatusReport(List.of()))
                .awaited())
        .isEmpty();
  }

  private static PlanProgress towards(ConfigurationPlan plan, StatusItem... items) {
    return new PlanProgress(ConfigurationPlan.NOTHING, plan, new StatusReport(List.of(items)));
  }

  private static StatusItem.Builder item(String kind, String name, String key, String value) {
    return StatusItem.of(kind, name).fact(key, value);
  }
}
