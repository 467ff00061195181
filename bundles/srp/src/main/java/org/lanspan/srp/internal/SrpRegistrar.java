package org.lanspan.srp.internal;

import java.net.InetAddress;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Client;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.Registry;
import org.lanspan.srp.internal.registry.RegistryChange;
import org.lanspan.srp.internal.store.DurableRegistry;
import org.lanspan.srp.internal.store.Journal;
import org.lanspan.srp.internal.store.JournalWriteQueue;
import org.lanspan.srp.internal.update.RegistrarSettings;
import org.lanspan.srp.internal.update.RegistrationProxies;
import org.lanspan.srp.internal.update.RejectionLog;
import org.lanspan.srp.internal.update.UpdateProcessor;
import org.lanspan.srp.internal.zone.RegistryZone;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * The SRP registrar (RFC 9665): joins the registry to its storage, its zone and the handling of
 * updates.
 */
final class SrpRegistrar implements Registrar, UpdateProcessor.Context {
  final RegistryZone zone;
  final UpdateProcessor updates;

  private final Scheduler clock;
  private final Registry registry = new Registry();
  private final DurableRegistry durable;
  private final RegistrationProxies proxies;
  private final RejectionLog rejections;
  private final List<MulticastLink> links = new ArrayList<>();
  private final Map<Name, String> conflicts = new LinkedHashMap<>();

  /** The worker queues for its signature checks and disk writes. */
  record Lanes(Worker.Lane signatures, Worker.Lane disk) {
    static Lanes of(Worker worker) {
      return new Lanes(
          worker.lane("srp_signatures", UpdateProcessor.MAX_PENDING), worker.lane("srp_disk", 2));
    }

    void close() {
      signatures.close();
      disk.close();
    }
  }

  SrpRegistrar(
      Scheduler clock,
      MemoryBudget memory,
      InstantSource wallClock,
      Lanes lanes,
      Journal journal,
      Journal.Opened opened,
      RegistrarSettings settings) {
    this.clock = clock;
    JournalWriteQueue store = new JournalWriteQueue(clock, lanes.disk(), journal, opened, registry);
    durable = new DurableRegistry(clock, memory, registry, store);
    zone = new RegistryZone(clock, registry, settings, wallClock.instant().getEpochSecond());
    proxies = new RegistrationProxies(clock);
    rejections = new RejectionLog(clock);
    updates =
        new UpdateProcessor(
            clock, memory, wallClock, lanes.signatures(), this, durable, proxies, rejections);
    registry.listen((name, before, after) -> conflicts.remove(name));
    registry.listen(proxies);
    registry.apply(new RegistryChange(opened.hosts(), List.of()));
  }

  /** Stops all work, and gives what is to be stored last. */
  List<RegisteredHost> stop() {
    durable.stop();
    proxies.close();
    zone.close();
    return hosts();
  }

  void add(MulticastLink link) {
    links.add(link);
  }

  void add(RegistrationProxy proxy) {
    proxies.add(proxy, this);
  }

  void remove(MulticastLink link) {
    links.remove(link);
  }

  void remove(RegistrationProxy proxy) {
    proxies.remove(proxy);
  }

  List<RegisteredHost> hosts() {
    return List.copyOf(registry.hosts());
  }

  /** Frees a name as the operator typed it. */
  void release(Name typed, Runnable done, Consumer<String> failed) {
    RegistrationDomains known =
        domains().orElse(new RegistrationDomains(RegistrationDomains.DEFAULT, Name.root));
    durable.release(known.resolve(typed).orElse(typed), done, failed);
  }

  List<StatusItem> status(Optional<String> configurationProblem) {
    StatusItem.Builder status = StatusItem.of("srp", "registrar");
    domains().ifPresent(known -> status.fact("zone", Names.text(known.zone())));
    if (!zone.visibleTo().isEmpty()) {
      status.fact("visible_to", zone.visibleTo().toString());
    }
    configurationProblem.ifPresent(status::problem);
    if (zone.lacksName()) {
      status.problem("the domain is too long for a zone below it; set 'zone'");
    }
    conflicts.forEach((host, reason) -> status.problem(conflictText(host, reason)));
    durable.report(status);
    updates.report(status);
    rejections.report(status);
    status.counter("reviews_overdue", proxies.overdue());
    return Stream.concat(Stream.of(status.build()), rejections.items().stream()).toList();
  }

  @Override
  public RegistrarSettings settings() {
    return zone.settings();
  }

  @Override
  public Optional<RegistrationDomains> domains() {
    return zone.domains();
  }

  @Override
  public boolean allowsUdp(InetAddress source) {
    // The rules still have the subnets of a link that is down, which may lie within an allowed one.
    Map<String, List<Prefix>> subnets = new HashMap<>(zone.rules().subnets());
    subnets.keySet().removeAll(settings().allowUdp().links());
    for (MulticastLink link : links) {
      if (link.state() instanceof LinkState.Up up) {
        subnets.put(link.linkName(), up.prefixes());
      }
    }
    return settings().allowUdp().match(new Client(source, true), subnets).isPresent();
  }

  @Override
  public List<Registration> registrations() {
    return registry.hosts().stream()
        .filter(host -> host.lease().running())
        .map(RegisteredHost::registration)
        .toList();
  }

  @Override
  public void conflict(Name host, String reason) {
    if (running(host).isPresent() && conflicts.put(host, reason) == null) {
      rejections.log("SRP: " + conflictText(host, reason));
    }
  }

  @Override
  public void withdraw(Name host, String reason) {
    RegisteredHost known = running(host).orElse(null);
    if (known != null) {
      String name = RegistrationDomains.text(host);
      rejections.log("SRP: the lease of " + name + " ends early: " + reason);
      clock.after(0, () -> durable.withdraw(known));
    }
  }

  private Optional<RegisteredHost> running(Name name) {
    return registry.host(name).filter(host -> host.lease().running());
  }

  private static String conflictText(Name host, String reason) {
    return RegistrationDomains.text(host) + " is in conflict: " + reason;
  }
}
