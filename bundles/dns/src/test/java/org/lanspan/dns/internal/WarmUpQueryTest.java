package org.lanspan.dns.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.testkit.VirtualClock;
import org.xbill.DNS.Section;

final class WarmUpQueryTest {
  @Test
  void itGoesAllTheWayToAnAnswerAndLeavesNothingBehind() {
    VirtualClock clock = new VirtualClock();
    List<byte[]> responses = new ArrayList<>();

    WarmUpQuery.run(clock, (to, id, message) -> responses.add(message));

    assertThat(responses).hasSize(1);
    assertThat(DnsServerFixture.lines(DnsServerFixture.parse(responses.get(0)), Section.ANSWER))
        .containsExactly("home.arpa. 10 NS lanspan.home.arpa.");
    assertThat(clock.pendingTimers()).isZero();
  }
}
