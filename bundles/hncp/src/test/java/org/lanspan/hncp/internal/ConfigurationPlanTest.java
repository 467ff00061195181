package org.lanspan.hncp.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.Map;
import org.junit.jupiter.api.Test;

class ConfigurationPlanTest {
  private static final HncpAssignment TWO =
      HncpAssignmentTest.of("eth1=eth1.r1.home.", "eth0.2=eth0_2.r1.home.");
  private static final String SECOND = "org.lanspan.link~hncp-eth0.2";

  @Test
  void eachLinkIsAConfigurationAndTheListenerComesLast() {
    assertThat(ConfigurationPlan.of(TWO, Map.of()).configurations())
        .containsExactly(
            entry(
                "org.lanspan.link~hncp-eth1",
                Map.of("interface", "eth1", "zone", "eth1.r1.home", "host_zone", "eth1.r1.home")),
            entry(
                SECOND,
                Map.of(
                    "interface",
                    "eth0.2",
                    "zone",
                    "eth0_2.r1.home",
                    "host_zone",
                    "eth0_2.r1.home")),
            entry("org.lanspan.dns.listener~hncp", Map.of("listen", "127.0.0.2:54")));
  }

  @Test
  void anInterfaceThatTheFileHasGetsNoSecondLink() {
    ConfigurationPlan plan =
        ConfigurationPlan.of(TWO, Map.of("org.lanspan.link~lan", Map.of("interface", "eth1")));

    assertThat(plan.configurations()).containsOnlyKeys(SECOND, ConfigurationPlan.LISTENER);
    assertThat(plan.conflicts())
        .containsExactly(
            "eth1=eth1.r1.home is not served: the interface belongs to link 'lan'; remove that link, or set its zone to 'eth1.r1.home'");
  }

  @Test
  void aLinkOfTheFileThatHasTheZoneServesIt() {
    ConfigurationPlan plan =
        ConfigurationPlan.of(
            TWO,
            Map.of(
                "org.lanspan.dns",
                Map.of("domain", "R1.home"),
                "org.lanspan.link~eth1",
                Map.of("interface", "eth1")));

    assertThat(plan.configurations()).containsOnlyKeys(SECOND, ConfigurationPlan.LISTENER);
    assertThat(plan.served())
        .extracting(ConfigurationPlan.Served::by)
        .containsExactly("eth1", "hncp-eth0.2");
    assertThat(plan.conflicts()).isEmpty();
  }

  @Test
  void aZoneOrNameThatIsTakenIsLeftAlone() {
    ConfigurationPlan plan =
        ConfigurationPlan.of(
            TWO,
            Map.of(
                "org.lanspan.link~attic",
                Map.of("relay", "192.168.1.2:1917", "host_zone", "eth1.r1.home"),
                SECOND,
                Map.of("interface", "eth9")));

    assertThat(plan.configurations()).containsOnlyKeys(ConfigurationPlan.LISTENER);
    assertThat(plan.conflicts())
        .hasSize(2)
        .allMatch(conflict -> conflict.contains("has that zone or name"));
  }

  /** hnetd makes one label of {@code eth0.2} and {@code eth0-2}. */
  @Test
  void ofTwoInterfacesWithOneZoneTheFirstIsServed() {
    ConfigurationPlan plan =
        ConfigurationPlan.of(
            HncpAssignmentTest.of("eth0.2=eth0_2.r1.home.", "eth0-2=eth0_2.r1.home."), Map.of());

    assertThat(plan.configurations()).containsOnlyKeys(SECOND, ConfigurationPlan.LISTENER);
    assertThat(plan.conflicts()).singleElement().asString().startsWith("eth0-2=");
  }
}
