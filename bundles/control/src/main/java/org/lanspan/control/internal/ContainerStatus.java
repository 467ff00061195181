package org.lanspan.control.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.service.component.runtime.dto.UnsatisfiedReferenceDTO;

/**
 * Makes a status item for each OSGi bundle, with those of its components that are configured but
 * not working.
 */
record ContainerStatus(
    BundleContext context, ServiceComponentRuntime components, ConfigurationAdmin admin) {

  List<StatusItem> items() {
    List<StatusItem> items = new ArrayList<>();
    for (Bundle bundle : context.getBundles()) {
      StatusItem.Builder item =
          StatusItem.of("bundle", String.valueOf(bundle.getSymbolicName()))
              .fact("version", bundle.getVersion().toString());
      state(bundle).addTo(item);
      if (bundle.getState() == Bundle.ACTIVE) {
        components.getComponentDescriptionDTOs(bundle).forEach(each -> addProblems(each, item));
      } else if (bundle.getBundleId() != 0) {
        item.problem("not running; it is " + state(bundle).word());
      }
      items.add(item.build());
    }
    items.addAll(unreadConfigurations());
    return items;
  }

  private List<StatusItem> unreadConfigurations() {
    Set<String> read = new HashSet<>();
    for (ComponentDescriptionDTO component : components.getComponentDescriptionDTOs()) {
      read.addAll(List.of(component.configurationPid));
      if (component.properties.get(StatusSource.READS_PID) instanceof String pid) {
        read.add(pid);
      }
    }
    if (context.getServiceReference(Policy.class) != null) {
      // It reads them from Config Admin itself.
      read.add(Share.FACTORY_PID);
    }
    String problem = "has no effect: its bundle is stopped, or not in this feature";
    return configurations().stream()
        .filter(pid -> !read.contains(pid.split("~", 2)[0]))
        .map(pid -> StatusItem.of("config", pid).problem(problem).build())
        .toList();
  }

  /** Their PIDs, with the factory's PID before a tilde. */
  private List<String> configurations() {
    try {
      Configuration[] all = admin.listConfigurations("(service.pid=org.lanspan.*)");
      return all == null ? List.of() : Stream.of(all).map(ContainerStatus::pid).toList();
    } catch (IOException | InvalidSyntaxException | IllegalStateException e) {
      // One was deleted meanwhile, or the store is unreadable, which its writer reports.
      return List.of();
    }
  }

  private static String pid(Configuration configuration) {
    String pid = configuration.getPid();
    String factory = configuration.getFactoryPid();
    return factory == null || !pid.startsWith(factory + ".")
        ? pid
        : factory + "~" + pid.substring(factory.length() + 1);
  }

  private void addProblems(ComponentDescriptionDTO description, StatusItem.Builder item) {
    for (ComponentConfigurationDTO each : components.getComponentConfigurationDTOs(description)) {
      Object pid = each.properties == null ? null : each.properties.get("service.pid");
      String name = simpleName(description.name) + (pid == null ? "" : " of " + pid);
      if (each.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
        item.problem(name + " failed to start: " + rootCause(String.valueOf(each.failure)));
      } else if (each.state == ComponentConfigurationDTO.UNSATISFIED_REFERENCE) {
        for (UnsatisfiedReferenceDTO missing : each.unsatisfiedReferences) {
          item.problem(name + " waits for the service " + service(description, missing));
        }
      }
    }
  }

  private static String service(
      ComponentDescriptionDTO component, UnsatisfiedReferenceDTO missing) {
    return Stream.of(component.references)
        .filter(reference -> reference.name.equals(missing.name))
        .map(reference -> simpleName(reference.interfaceName))
        .findAny()
        .orElse(missing.name);
  }

  private static String rootCause(String stackTrace) {
    String innermost = stackTrace.replaceFirst("(?s)^.*Caused by: ", "");
    return innermost.lines().findFirst().orElse("");
  }

  private static String simpleName(String className) {
    return className.substring(className.lastIndexOf('.') + 1);
  }

  private static ItemState.Bundle state(Bundle bundle) {
    return switch (bundle.getState()) {
      case Bundle.ACTIVE -> ItemState.Bundle.ACTIVE;
      case Bundle.STARTING -> ItemState.Bundle.STARTING;
      case Bundle.STOPPING -> ItemState.Bundle.STOPPING;
      case Bundle.RESOLVED -> ItemState.Bundle.STOPPED;
      default -> ItemState.Bundle.UNRESOLVED;
    };
  }
}
