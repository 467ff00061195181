package org.lanspan.config.internal;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationListener;

/**
 * Waits until Config Admin has delivered every earlier change to the components. It delivers events
 * later but in order, so it has once an event that was caused afterwards arrives.
 */
final class ConfigEventBarrier {
  private static final String MARKER = "lanspan.delivery";
  private static final int TIMEOUT_SECONDS = 30;

  private ConfigEventBarrier() {}

  static void await(BundleContext context, ConfigurationAdmin admin)
      throws IOException, InterruptedException {
    CountDownLatch arrived = new CountDownLatch(1);
    Configuration marker = admin.getConfiguration(MARKER);
    ServiceRegistration<ConfigurationListener> listener =
        context.registerService(
            ConfigurationListener.class,
            event -> {
              if (event.getPid().equals(MARKER)) {
                arrived.countDown();
              }
            },
            null);
    try {
      marker.delete();
      if (!arrived.await(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
        throw new IOException("a component has not taken it within " + TIMEOUT_SECONDS + " s");
      }
    } finally {
      listener.unregister();
    }
  }
}
