package org.lanspan.sleep.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.common.osgi.StateFolders;
import org.lanspan.common.service.ServicesByKey;
import org.lanspan.sleep.internal.linux.NetRawCapability;
import org.lanspan.sleep.internal.linux.PacketSocketThreads;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the {@link SleepProxy} while {@code sleep_proxy} names a link and the privilege is there.
 */
@Component(
    immediate = true,
    configurationPid = Registrar.PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = SleepComponent.Config.class)
public final class SleepComponent implements StatusSource {
  private static final Logger LOG = LoggerFactory.getLogger(SleepComponent.class);

  /** The registrar's option that concerns sleep. */
  @ObjectClassDefinition(name = "Lanspan SRP: sleep proxy")
  @FileSection("srp")
  public @interface Config {
    @AttributeDefinition(
        description =
            "Links on which the gateway [stands in for sleeping hosts](sleep.md). It needs"
                + " `CAP_NET_RAW`.",
        required = false)
    @FileOption(kind = TextKind.LINK)
    String[] sleep__proxy() default {};
  }

  private record Running(
      SleepProxy proxy, PacketSocketThreads sockets, AddressProofFile file, Worker.Lane lane) {}

  private final EventLoop loop;
  private final Worker worker;
  private final BundleContext context;
  private final ServicesByKey<String, MulticastLink> links =
      new ServicesByKey<>(MulticastLink::linkName, (name, next) -> chooseLinks());
  private List<String> names = List.of();
  private Optional<String> missingPrivilege = Optional.empty();
  private @Nullable Running running;
  private @Nullable ServiceRegistration<RegistrationProxy> registration;

  @Activate
  public SleepComponent(
      @Reference EventLoop loop, @Reference Worker worker, BundleContext context) {
    this.loop = loop;
    this.worker = worker;
    this.context = context;
  }

  @Activate
  @Modified
  void configure(Config config) {
    List<String> wanted = List.of(config.sleep__proxy());
    Optional<String> missing = wanted.isEmpty() ? Optional.empty() : NetRawCapability.problem();
    missing.ifPresent(LOG::warn);
    loop.run(
        () -> {
          names = wanted;
          missingPrivilege = missing;
          chooseLinks();
        });
    if (wanted.isEmpty() || missing.isPresent()) {
      stop();
    } else if (registration == null) {
      start();
    }
  }

  @Deactivate
  void stop() {
    Running ending = running;
    if (registration == null || ending == null) {
      return;
    }
    registration.unregister();
    registration = null;
    loop.run(
        () -> {
          running = null;
          ending.proxy().close();
          ending.file().stop();
        });
    ending.lane().drain();
    loop.run(
        () -> {
          ending.lane().close();
          ending.file().close();
        });
    ending.sockets().close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLink(MulticastLink link) {
    loop.run(() -> links.add(link));
  }

  void removeLink(MulticastLink link) {
    loop.run(() -> links.remove(link));
  }

  @Override
  public List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>();
    for (String name : names) {
      StatusItem.Builder item = StatusItem.of("sleep_proxy", name);
      missingPrivilege.ifPresent(item::problem);
      if (running != null) {
        if (!running.proxy().describe(name, item)) {
          item.problem("no link named " + name + " is running");
        }
        running.file().problem().ifPresent(item::problem);
      }
      items.add(item.build());
    }
    if (running != null) {
      items.addAll(running.proxy().sleepers());
    }
    return items;
  }

  private void start() {
    Path path = StateFolders.of(context).resolve("sleep/proofs");
    Worker.Lane lane = worker.lane("sleep_disk", 2);
    AddressProofFile file = new AddressProofFile(loop, lane, path);
    AddressProofs proofs = new AddressProofs(file.read(), file::write);
    if (proofs.unreadableLines() > 0) {
      LOG.warn(
          "{} lines of {} cannot be read; their hosts are served from their next update",
          proofs.unreadableLines(),
          path);
    }
    PacketSocketThreads sockets = new PacketSocketThreads(loop);
    SleepProxy proxy = new SleepProxy(loop, sockets, proofs);
    loop.run(
        () -> {
          running = new Running(proxy, sockets, file, lane);
          chooseLinks();
        });
    registration = context.registerService(RegistrationProxy.class, proxy, null);
  }

  private void chooseLinks() {
    if (running != null) {
      running
          .proxy()
          .setLinks(links.all().stream().filter(link -> names.contains(link.linkName())).toList());
    }
  }
}
