package org.lanspan.proxy.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.policy.Suppression;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.zone.Zone;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.service.CurrentService;
import org.lanspan.wire.Names;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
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
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Runs a {@link ProxyZone} for each configured link, and is that link's {@link Catalog}. */
@Component(
    immediate = true,
    configurationPid = LinkService.FACTORY_PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>='org.lanspan.api.zone.Zone'")
@Designate(ocd = ProxyComponent.Config.class, factory = true)
public final class ProxyComponent implements Catalog, StatusSource {
  /** The link's options that concern its zones. */
  @ObjectClassDefinition(name = "Lanspan link: zones")
  @FileSection("link")
  public @interface Config {
    @AttributeDefinition(
        description = "The zone of the link's services. It may hold spaces and any UTF-8.",
        required = false)
    @FileOption(kind = TextKind.NAME, derived = "<name>.<domain>")
    String zone() default "";

    @AttributeDefinition(description = "The zone of the link's hosts.", required = false)
    @FileOption(kind = TextKind.HOST_NAME, derived = "<name>.<domain>")
    String host__zone() default "";

    @AttributeDefinition(
        description =
            "How long a first browse collects answers: from its question, and for up to 100 ms"
                + " from the first response if that ends later. `0` answers at the first response,"
                + " as RFC 8766 §5.6 says.",
        required = false,
        min = "0",
        max = "" + ZoneSettings.MAX_GATHER_MILLIS)
    int gather__ms() default ZoneSettings.GATHER_MILLIS;

    @AttributeDefinition(
        description =
            "Leaves out addresses that the client cannot use, and services that have no other.",
        required = false)
    boolean suppress__unusable() default true;

    @AttributeDefinition(
        description = "Leaves out the TXT keys of printers that a client can learn by IPP.",
        required = false)
    boolean trim__printer__txt() default false;

    @AttributeDefinition(
        description = "Also lists the browse domains by multicast on this link.",
        required = false)
    boolean announce__domains() default false;

    @AttributeDefinition(
        description = "Other proxies of this link, listed in the zones' NS records.",
        required = false)
    @FileOption(kind = TextKind.HOST_NAME)
    String[] fellow() default {};

    @AttributeDefinition(
        description = "Who may read the link's zones. Others see only what a share shows them.",
        required = false)
    @FileOption(kind = TextKind.LINK_OR_PREFIX, unset = "every client served")
    String[] visible__to() default {};
  }

  private final EventLoop loop;
  private final String name;
  private final ProxyZone zone;
  private final CurrentService<Querier> querier;
  private final CurrentService<Responder> responder;
  private final CurrentService<Policy> policy;
  private @Nullable String problem;
  private Cancellable registration = Cancellable.DONE;

  @Activate
  public ProxyComponent(
      @Reference EventLoop loop,
      @Reference MemoryBudget memory,
      Config config,
      Map<String, Object> properties) {
    this.loop = loop;
    this.name = LinkService.nameIn(properties);
    this.zone = new ProxyZone(name, loop, memory, ZoneSettings.DEFAULT);
    querier = new CurrentService<>(zone::setQuerier);
    responder = new CurrentService<>(zone::setResponder);
    policy = CurrentService.subscribing(it -> it.follow(zone::setRules));
    configure(config);
  }

  /** Follows the first binds, so that no query meets a zone that lacks its rules. */
  @Activate
  void activate(BundleContext context) {
    registration = context.registerService(Zone.class, zone, null)::unregister;
  }

  @Modified
  void configure(Config config) {
    loop.run(
        () -> {
          zone.setVisibleTo(Audience.parse(List.of(config.visible__to())));
          ZoneSettings settings;
          try {
            settings = settingsOf(config);
          } catch (RuntimeException e) {
            problem = "the zone's options are not applied: " + e.getMessage();
            return;
          }
          problem = null;
          zone.configure(settings);
        });
  }

  @Deactivate
  void deactivate() {
    registration.cancel();
    loop.run(
        () -> {
          List.of(querier, responder, policy).forEach(CurrentService::close);
          zone.close();
        });
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addQuerier(Querier added) {
    if (added.linkName().equals(name)) {
      loop.run(() -> querier.add(added));
    }
  }

  void removeQuerier(Querier removed) {
    if (removed.linkName().equals(name)) {
      loop.run(() -> querier.remove(removed));
    }
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addResponder(Responder added) {
    if (added.linkName().equals(name)) {
      loop.run(() -> responder.add(added));
    }
  }

  void removeResponder(Responder removed) {
    if (removed.linkName().equals(name)) {
      loop.run(() -> responder.remove(removed));
    }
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
  public String linkName() {
    return name;
  }

  @Override
  public Audience visibleTo() {
    return zone.visibleTo();
  }

  @Override
  public Stream<Record> records(int type) {
    return Stream.ofNullable(querier.get())
        .flatMap(it -> it.all().stream())
        .filter(cached -> type == Type.ANY || cached.type() == type)
        .map(CachedRecord::record);
  }

  @Override
  public Suppression suppression() {
    return zone.link.addresses();
  }

  @Override
  public List<StatusItem> status() {
    List<StatusItem> items = zone.status();
    if (problem != null) {
      items.add(StatusItem.of("zone", name).problem(problem).build());
    }
    return items;
  }

  private static ZoneSettings settingsOf(Config config) {
    return new ZoneSettings(
        Optional.of(config.zone()).filter(text -> !text.isEmpty()).map(Names::parse),
        Optional.of(config.host__zone()).filter(text -> !text.isEmpty()).map(Names::parse),
        config.gather__ms(),
        config.suppress__unusable(),
        config.trim__printer__txt(),
        config.announce__domains(),
        Arrays.stream(config.fellow()).map(Names::parse).toList());
  }
}
