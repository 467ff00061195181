package org.lanspan.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.cert.X509Certificate;
import java.util.Map;
import org.junit.Test;
import org.lanspan.api.stream.Identity;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.SynchronousBundleListener;
import org.xbill.DNS.Type;

/** A bundle is replaced under an open DNS Push subscription, and the answer changes in the gap. */
public class SubscriptionUpdateIT extends FelixTestBase {
  @Test
  public void subscriptionSurvivesUpdatesOfProxy() throws Exception {
    updateWhileSubscribed("proxy");
  }

  @Test
  public void subscriptionSurvivesUpdatesOfMdns() throws Exception {
    updateWhileSubscribed("mdns");
  }

  private void updateWhileSubscribed(String name) throws Exception {
    LoopbackDnsClient tls = LoopbackDnsClient.ofFreePort();
    gateway.configureServer(
        Map.of("listen", gateway.client.endpoint(), "listen_tls", tls.endpoint()));
    AnsweringLink link = gateway.addLink("iot", Map.of());
    eventually(
        () ->
            assertThat(gateway.client.lookup("_dns-push-tls._tcp.iot.home.arpa.", Type.SRV))
                .hasSize(1));
    X509Certificate server = gateway.service(Identity.class).credentials().chain().get(0);
    Bundle updated = gateway.bundle(name);
    SynchronousBundleListener inTheGap =
        event -> {
          if (event.getBundle().equals(updated) && event.getType() == BundleEvent.UPDATED) {
            link.renumber("tv.local.");
          }
        };
    BundleContext context = FrameworkUtil.getBundle(getClass()).getBundleContext();
    context.addBundleListener(inTheGap);
    try (OpenPushSubscription subscriber =
        new OpenPushSubscription(tls.port(), server, "tv.iot.home.arpa.")) {
      subscriber.awaitOnly("192.168.1.20");
      for (int host = 21; host <= 23; host++) {
        gateway.update(name);
        subscriber.awaitOnly("192.168.1." + host);
      }
      link.renumber("tv.local.");
      subscriber.awaitOnly("192.168.1.24");
    } finally {
      context.removeBundleListener(inTheGap);
    }
  }
}
