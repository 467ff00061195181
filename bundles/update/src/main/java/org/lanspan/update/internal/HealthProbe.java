package org.lanspan.update.internal;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/**
 * Takes a {@link HealthSnapshot} by examining every bundle and component. As a service, it is
 * always wired to the bundles that run now.
 */
@Component(property = HealthSnapshot.PROBE + "=1")
public final class HealthProbe implements Supplier<Map<String, List<String>>> {
  private final BundleContext context;
  private final ServiceComponentRuntime components;

  @Activate
  public HealthProbe(BundleContext context, @Reference ServiceComponentRuntime components) {
    this.context = context;
    this.components = components;
  }

  @Override
  public Map<String, List<String>> get() {
    HealthSnapshot health = new HealthSnapshot();
    for (Bundle bundle : context.getBundles()) {
      if (bundle.getState() == Bundle.ACTIVE) {
        examine(bundle, health);
      } else if (bundle.adapt(BundleStartLevel.class).isPersistentlyStarted()) {
        health.failed().add(bundle.getSymbolicName() + " did not start");
      }
    }
    new ServiceHealthCheck(context).examine(health);
    return health.asMap();
  }

  private void examine(Bundle bundle, HealthSnapshot health) {
    Collection<ComponentDescriptionDTO> described = components.getComponentDescriptionDTOs(bundle);
    if (described.isEmpty() && bundle.getHeaders("").get("Service-Component") != null) {
      health.failed().add("no component of " + bundle.getSymbolicName() + " can be read");
    }
    for (ComponentDescriptionDTO description : described) {
      for (ComponentConfigurationDTO each : components.getComponentConfigurationDTOs(description)) {
        Object pid = each.properties == null ? null : each.properties.get("service.pid");
        String name = description.name + (pid == null ? "" : " of " + pid);
        if (each.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
          health.failed().add(name + " failed to start: " + cause(String.valueOf(each.failure)));
        } else if (each.state == ComponentConfigurationDTO.UNSATISFIED_REFERENCE) {
          Stream.of(each.unsatisfiedReferences)
              .forEach(missing -> health.waiting().add(name + " waits for " + missing.name));
        } else if (each.state == ComponentConfigurationDTO.SATISFIED && description.immediate) {
          health.waiting().add(name + " is not active");
        } else if (each.state == ComponentConfigurationDTO.ACTIVE && description.immediate) {
          // Not by its own name, which a later version may change.
          health.working().add("the work of " + bundle.getSymbolicName());
        }
      }
    }
  }

  /** The innermost exception of a printed stack trace. */
  private static String cause(String trace) {
    return trace
        .lines()
        .reduce((found, line) -> line.startsWith("Caused by: ") ? line.split(": ", 2)[1] : found)
        .orElse("");
  }
}
