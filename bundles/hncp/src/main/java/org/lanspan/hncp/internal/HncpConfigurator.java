package org.lanspan.hncp.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.common.osgi.StateFolders;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.ConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the links and the listener that hnetd has assigned (RFC 7788) to Config Admin, again
 * whenever others change theirs. It leaves its configurations in place when it stops, so replacing
 * this bundle disturbs no other.
 */
@Component(
    immediate = true,
    service = {HncpConfigurator.class, ConfigurationListener.class, StatusSource.class})
public final class HncpConfigurator implements ConfigurationListener, StatusSource {
  private static final Logger LOG = LoggerFactory.getLogger(HncpConfigurator.class);
  private static final String WRITER = "lanspan.writer";
  private static final String HNCP = "hncp";

  /** Several bundles read one PID, so a configuration is bound to none of them. */
  private static final String ANY_BUNDLE = "?";

  private final ConfigurationAdmin admin;
  private final AssignmentFile file;
  private Optional<HncpAssignment> assignment = Optional.empty();

  // The loop reads these, and must never wait for the lock.
  private volatile ConfigurationPlan plan = ConfigurationPlan.NOTHING;
  private volatile Optional<String> fileFailure = Optional.empty();
  private volatile Optional<String> adminFailure = Optional.empty();

  @Activate
  public HncpConfigurator(BundleContext context, @Reference ConfigurationAdmin admin) {
    this.admin = admin;
    file = new AssignmentFile(StateFolders.of(context).resolve(HNCP));
  }

  @Activate
  synchronized void restore() {
    try {
      assignment = file.read();
    } catch (IOException e) {
      fileFailure =
          logged("cannot read " + file.path() + ": " + e.getMessage() + "; restart hnetd");
    }
    if (assignment.isPresent()) {
      reconcile();
    }
  }

  /** An event that is already on its way must not write after a successor has. */
  @Deactivate
  synchronized void deactivate() {
    assignment = Optional.empty();
  }

  /** Replaces the assignment. It takes effect even if it cannot be stored. */
  synchronized void assign(Optional<HncpAssignment> next) {
    assignment = next;
    try {
      file.write(next);
      fileFailure = Optional.empty();
    } catch (IOException e) {
      fileFailure =
          logged(
              "cannot write " + file.path() + ", so a restart would undo this: " + e.getMessage());
    }
    reconcile();
  }

  ConfigurationPlan plan() {
    return plan;
  }

  List<String> failures() {
    return Stream.concat(fileFailure.stream(), adminFailure.stream()).toList();
  }

  /** A reload may take one of our interfaces, or free one. */
  @Override
  public synchronized void configurationEvent(ConfigurationEvent event) {
    if (assignment.isPresent()
        && (LinkService.FACTORY_PID.equals(event.getFactoryPid())
            || event.getPid().equals(ConfigurationPlan.DNS))) {
      reconcile();
    }
  }

  @Override
  public List<StatusItem> status() {
    ConfigurationPlan now = plan;
    List<String> failures = failures();
    if (now.listen().isEmpty() && failures.isEmpty()) {
      return List.of();
    }
    StatusItem.Builder item = StatusItem.of(HNCP, "hnetd");
    now.listen().ifPresent(endpoint -> item.fact("listen", Addresses.text(endpoint)));
    item.fact("links", String.join(" ", now.links()));
    now.conflicts().forEach(item::problem);
    failures.forEach(item::problem);
    return List.of(item.build());
  }

  private void reconcile() {
    try {
      List<Configuration> own = new ArrayList<>();
      Map<String, Map<String, Object>> others = new TreeMap<>();
      splitByWriter(own, others);
      ConfigurationPlan next =
          assignment.map(it -> ConfigurationPlan.of(it, others)).orElse(ConfigurationPlan.NOTHING);
      next.conflicts().stream()
          .filter(conflict -> !plan.conflicts().contains(conflict))
          .forEach(conflict -> LOG.warn("{}", conflict));
      plan = next;
      write(own, next.configurations());
      adminFailure = Optional.empty();
    } catch (IOException | InvalidSyntaxException | IllegalStateException e) {
      // The last is of a configuration that was deleted meanwhile, whose event brings us back.
      adminFailure = logged("Config Admin could not store the links: " + e.getMessage());
    }
  }

  private void splitByWriter(List<Configuration> own, Map<String, Map<String, Object>> others)
      throws IOException, InvalidSyntaxException {
    Configuration[] all =
        Objects.requireNonNullElse(admin.listConfigurations(null), new Configuration[0]);
    for (Configuration configuration : all) {
      try {
        Map<String, Object> properties = FrameworkUtil.asMap(configuration.getProperties());
        if (HNCP.equals(properties.get(WRITER))) {
          own.add(configuration);
        } else {
          others.put(configuration.getPid(), properties);
        }
      } catch (IllegalStateException deletedMeanwhile) {
        LOG.debug("a configuration went while it was read", deletedMeanwhile);
      }
    }
  }

  private void write(List<Configuration> own, Map<String, Map<String, Object>> wanted)
      throws IOException {
    for (Configuration old : own) {
      if (!wanted.containsKey(old.getPid())) {
        old.delete();
      }
    }
    for (Map.Entry<String, Map<String, Object>> entry : wanted.entrySet()) {
      String[] pid = entry.getKey().split("~", 2);
      Map<String, Object> properties = new HashMap<>(entry.getValue());
      properties.put(WRITER, HNCP);
      admin
          .getFactoryConfiguration(pid[0], pid[1], ANY_BUNDLE)
          .updateIfDifferent(FrameworkUtil.asDictionary(properties));
    }
  }

  private static Optional<String> logged(String failure) {
    LOG.error("{}", failure);
    return Optional.of(failure);
  }
}
