package org.lanspan.srp.internal;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.server.OpcodeHandler;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.ProtocolOffer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Zone;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.osgi.StateFolders;
import org.lanspan.common.service.CurrentService;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.store.Journal;
import org.lanspan.srp.internal.store.JournalDisk;
import org.lanspan.srp.internal.zone.RegistryZone;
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
import org.osgi.service.metatype.annotations.Designate;
import org.xbill.DNS.Name;
import org.xbill.DNS.Opcode;

/** Runs the {@link SrpRegistrar} while {@code config srp} exists. */
@Component(
    immediate = true,
    service = {SrpComponent.class, OpcodeHandler.class, StatusSource.class},
    configurationPid = Registrar.PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = SrpConfig.class)
public final class SrpComponent implements OpcodeHandler, StatusSource {
  private static final long RELEASE_SECONDS = 30;

  private final EventLoop loop;
  private final SrpRegistrar.Lanes lanes;
  private final Journal journal;
  private final SrpRegistrar engine;
  private final CurrentService<Policy> policy;
  private final List<ServiceRegistration<?>> services = new ArrayList<>();
  private Optional<String> problem = Optional.empty();

  @Activate
  public SrpComponent(
      @Reference EventLoop loop,
      @Reference Worker worker,
      @Reference MemoryBudget memory,
      BundleContext context) {
    this.loop = loop;
    lanes = SrpRegistrar.Lanes.of(worker);
    InstantSource wallClock = InstantSource.system();
    journal = new Journal(folder(context).resolve("registrations"), new JournalDisk(), wallClock);
    Journal.Opened opened = journal.open(loop.now());
    engine =
        loop.call(
            () ->
                new SrpRegistrar(
                    loop, memory, wallClock, lanes, journal, opened, SrpConfigReader.CLOSED));
    policy = CurrentService.subscribing(it -> it.follow(engine.zone::setRules));
  }

  @Activate
  void activate(BundleContext context, SrpConfig config) {
    configure(config);
    services.add(context.registerService(Zone.class, engine.zone, null));
    services.add(context.registerService(Catalog.class, engine.zone, null));
    Offer tcp = new Offer("_dnssd-srp._tcp", Transport.TCP, engine.zone);
    Offer tls = new Offer("_dnssd-srp-tls._tcp", Transport.TLS, engine.zone);
    services.add(context.registerService(ProtocolOffer.class, tcp, null));
    services.add(context.registerService(ProtocolOffer.class, tls, null));
  }

  @Modified
  void configure(SrpConfig config) {
    loop.run(
        () -> {
          // Apart from the rest, so that a mistake there does not open the zone.
          engine.zone.setVisibleTo(Audience.parse(SrpConfigReader.list(config.visible__to())));
          try {
            engine.zone.configure(SrpConfigReader.of(config));
            problem = Optional.empty();
          } catch (RuntimeException e) {
            problem = Optional.of("the configuration is not applied: " + e.getMessage());
          }
        });
  }

  @Deactivate
  void deactivate() {
    services.forEach(ServiceRegistration::unregister);
    loop.run(policy::close);
    List<RegisteredHost> hosts = loop.call(engine::stop);
    lanes.disk().drain();
    loop.run(lanes::close);
    journal.stop(hosts, loop.now());
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLink(MulticastLink link) {
    loop.run(() -> engine.add(link));
  }

  void removeLink(MulticastLink link) {
    loop.run(() -> engine.remove(link));
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addProxy(RegistrationProxy proxy) {
    loop.run(() -> engine.add(proxy));
  }

  void removeProxy(RegistrationProxy proxy) {
    loop.run(() -> engine.remove(proxy));
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addPolicy(Policy added) {
    loop.run(() -> policy.add(added));
  }

  /** The last rules hold until a successor gives others. */
  void removePolicy(Policy removed) {
    loop.run(() -> policy.remove(removed));
  }

  @Override
  public int opcode() {
    return Opcode.UPDATE;
  }

  @Override
  public boolean welcomes(InetAddress stranger) {
    return engine.allowsUdp(stranger);
  }

  @Override
  public Cancellable handle(byte[] request, Peer peer, Consumer<byte[]> reply) {
    return engine.updates.handle(request, peer, reply);
  }

  @Override
  public List<StatusItem> status() {
    return engine.status(problem);
  }

  /** Not for the loop. */
  RegistryListing listing() {
    return loop.call(() -> new RegistryListing(engine.hosts(), loop.now()));
  }

  /** Waits until the name is free on disk too, and otherwise gives the reason. Not for the loop. */
  Optional<String> release(Name name) throws InterruptedException {
    CompletableFuture<Optional<String>> result = new CompletableFuture<>();
    loop.run(
        () ->
            engine.release(
                name,
                () -> result.complete(Optional.empty()),
                reason -> result.complete(Optional.of(reason))));
    try {
      return result.get(RELEASE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      return Optional.of("the registrar did not answer; see 'lanspan srp list'");
    }
  }

  public static Path folder(BundleContext context) {
    return StateFolders.of(context).resolve("srp");
  }

  private record Offer(String service, Transport transport, RegistryZone zone)
      implements ProtocolOffer {
    @Override
    public boolean offeredAt(Apex apex) {
      return zone.domains().filter(known -> known.all().contains(apex.name())).isPresent();
    }

    @Override
    public boolean registers() {
      return true;
    }
  }
}
