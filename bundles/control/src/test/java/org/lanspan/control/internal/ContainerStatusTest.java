package org.lanspan.control.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lanspan.api.status.StatusItem;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;

class ContainerStatusTest {
  @Test
  void aShareHasAnEffectExactlyWhileThereIsAPolicy() {
    Map<String, Object> framework = new HashMap<>(Map.of("getBundles", new Bundle[0]));
    Configuration[] share = {stub(Configuration.class, Map.of("getPid", "org.lanspan.share~tv"))};
    ContainerStatus status =
        new ContainerStatus(
            stub(BundleContext.class, framework),
            stub(ServiceComponentRuntime.class, Map.of("getComponentDescriptionDTOs", List.of())),
            stub(ConfigurationAdmin.class, Map.of("listConfigurations", share)));
    assertThat(status.items()).map(StatusItem::name).containsExactly("org.lanspan.share~tv");

    framework.put("getServiceReference", stub(ServiceReference.class, Map.of()));
    assertThat(status.items()).isEmpty();
  }

  private static <T> T stub(Class<T> type, Map<String, ?> resultsByMethod) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> resultsByMethod.get(method.getName())));
  }
}
