package org.lanspan.policy.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Registers the {@link Policy} service, which gives the rules of who may see what. It reads the
 * shares from Config Admin itself: with a component for each, they would come one by one after an
 * update, and clients be refused meanwhile.
 */
@Component(immediate = true, property = StatusSource.READS_PID + "=" + Share.FACTORY_PID)
public final class PolicyComponent
    implements Policy, StatusSource, SynchronousConfigurationListener {
  private final EventLoop loop;
  private final ConfigurationAdmin admin;
  private final RulePublisher publisher;
  private final Map<MulticastLink, Cancellable> attachments = new HashMap<>();

  @Activate
  public PolicyComponent(@Reference EventLoop loop, @Reference ConfigurationAdmin admin) {
    this.loop = loop;
    this.admin = admin;
    this.publisher = new RulePublisher(loop);
    readShares("");
  }

  @Deactivate
  void deactivate() {
    loop.run(
        () -> {
          attachments.values().forEach(Cancellable::cancel);
          attachments.clear();
          publisher.close();
        });
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLink(MulticastLink link) {
    loop.run(
        () -> {
          attachments.put(
              link, link.attach(state -> publisher.subnets.update(link.linkName(), state)));
          publisher.subnets.update(link.linkName(), link.state());
        });
  }

  void removeLink(MulticastLink link) {
    loop.run(
        () -> {
          Cancellable attachment = attachments.remove(link);
          if (attachment != null) {
            attachment.cancel();
            publisher.subnets.lost(link.linkName());
          }
        });
  }

  @Override
  public void configurationEvent(ConfigurationEvent event) {
    if (Share.FACTORY_PID.equals(event.getFactoryPid())) {
      readShares(event.getType() == ConfigurationEvent.CM_DELETED ? event.getPid() : "");
    }
  }

  @Override
  public Cancellable follow(Consumer<Rules> follower) {
    return publisher.follow(follower);
  }

  @Override
  public List<StatusItem> status() {
    return publisher.status();
  }

  private synchronized void readShares(String deletedPid) {
    Map<String, Map<String, Object>> shares = new HashMap<>();
    for (Configuration configuration : list()) {
      try {
        String pid = configuration.getPid();
        Dictionary<String, Object> properties = configuration.getProperties();
        if (properties != null && !pid.equals(deletedPid)) {
          shares.put(pid.substring(pid.indexOf('~') + 1), FrameworkUtil.asMap(properties));
        }
      } catch (IllegalStateException deletedMeanwhile) {
        // Its own event follows.
      }
    }
    loop.run(() -> publisher.configure(shares));
  }

  private List<Configuration> list() {
    try {
      Configuration[] found =
          admin.listConfigurations("(service.factoryPid=" + Share.FACTORY_PID + ")");
      return found == null ? List.of() : List.of(found);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
