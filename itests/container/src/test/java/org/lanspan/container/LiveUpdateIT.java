package org.lanspan.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.awaitility.Awaitility;
import org.junit.Before;
import org.junit.Test;

/** Bundles are replaced while queries flow. */
public class LiveUpdateIT extends FelixTestBase {
  private static final int RATE = 20;

  private AnsweringLink link;

  @Before
  public void addLink() throws Exception {
    link = gateway.addLink("iot", Map.of());
  }

  @Test
  public void updatingProxyLosesNoQuery() throws Exception {
    updateUnderLoad("proxy");
  }

  @Test
  public void updatingRatelimitLosesNoQueryAndKeepsTheLimit() throws Exception {
    updateUnderLoad("ratelimit");

    assertThat(link.mostQueriesInASecond()).isBetween(2L, (long) RATE);
  }

  @Test
  public void updatingMdnsLosesNoQuery() throws Exception {
    updateUnderLoad("mdns");
  }

  @Test
  public void theCacheOutlastsAnUpdateOfProxy() throws Exception {
    int queries = link.queries();

    gateway.update("proxy");

    assertThat(gateway.client.addresses("first.iot.home.arpa.")).hasSize(1);
    assertThat(link.queries()).isEqualTo(queries);
  }

  @Test
  public void withoutRatelimitQueriesWaitForIt() throws Exception {
    int queries = link.queries();
    FutureTask<List<String>> waiting =
        new FutureTask<>(() -> gateway.client.addresses("new.iot.home.arpa."));

    gateway.bundle("ratelimit").stop();
    try {
      new Thread(waiting).start();
      Awaitility.await()
          .during(Duration.ofMillis(500))
          .until(() -> !waiting.isDone() && link.queries() == queries);
    } finally {
      gateway.bundle("ratelimit").start();
    }

    assertThat(waiting.get()).containsExactly(link.deviceAddress());
  }

  private void updateUnderLoad(String bundle) throws Exception {
    try (ContinuousQueries flow = new ContinuousQueries(gateway.client, link)) {
      flow.awaitNewNames(30);
      for (int i = 0; i < 3; i++) {
        gateway.update(bundle);
        flow.awaitNewNames(30);
      }
    }
  }
}
