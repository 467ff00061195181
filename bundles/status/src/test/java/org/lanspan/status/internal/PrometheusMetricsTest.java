package org.lanspan.status.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.api.status.StatusItem;

class PrometheusMetricsTest {
  @Test
  void seriesOfAMetricStandTogetherUnderItsType() {
    String text =
        PrometheusMetrics.of(
            List.of(
                StatusItem.of("link", "iot").fact("state", "up").counter("packets_in", 7).build(),
                StatusItem.of("link", "lan").counter("packets_in", 0).problem("down").build()));

    assertThat(text)
        .contains(
            """
            # TYPE lanspan_link_packets_in_total counter
            lanspan_link_packets_in_total{name="iot"} 7
            lanspan_link_packets_in_total{name="lan"} 0
            """,
            """
            # TYPE lanspan_link_up gauge
            lanspan_link_up{name="iot"} 1
            lanspan_link_up{name="lan"} 0
            """,
            "\nlanspan_problems 1\n");
  }

  @Test
  void nameCannotLeaveItsLabel() {
    assertThat(
            PrometheusMetrics.of(List.of(StatusItem.of("x.y", "a\"}\n\\").gauge("n", 1).build())))
        .contains("lanspan_x_y_n{name=\"a\\\"}\\n\\\\\"} 1\n");
  }

  @Test
  void whatAClientNamesMakesNoSeries() {
    assertThat(
            PrometheusMetrics.of(List.of(StatusItem.of("unanswered", "q").gauge("age", 1).build())))
        .doesNotContain("unanswered");
  }
}
