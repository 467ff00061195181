package org.lanspan.relay.client.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.crypto.PeerCertificates;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** Offers a {@link RelayedLink} for each configured link that names a relay. */
@Component(
    immediate = true,
    configurationPid = LinkService.FACTORY_PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = RelayedLinkComponent.Config.class, factory = true)
public final class RelayedLinkComponent implements StatusSource {
  /** The options of a link that is behind a relay. */
  @ObjectClassDefinition(name = "Lanspan link: behind a relay")
  @FileSection("link")
  public @interface Config {
    @AttributeDefinition(
        description = "The [relay](relay.md) that the link is behind, in place of an interface.",
        required = false)
    @FileOption(kind = TextKind.ENDPOINT)
    String relay() default "";

    @AttributeDefinition(
        description =
            "The number by which a proxy asks a relay for the link. Give the same on both.",
        required = false,
        min = "1")
    @FileOption(quietWithoutBundle = true)
    int id();

    @AttributeDefinition(
        description = "The relay's certificate, or several. Its key must be that of one of them.",
        required = false)
    @FileOption(kind = TextKind.CERTIFICATES, quietWithoutBundle = true)
    String relay__certificate() default "";

    @AttributeDefinition(
        description = "In place of `relay_certificate`: checks the relay by PKIX, for this name.",
        required = false)
    @FileOption(kind = TextKind.HOST_NAME, quietWithoutBundle = true)
    String relay__name() default "";

    @AttributeDefinition(
        description = "The authorities trusted for `relay_name`.",
        required = false)
    @FileOption(
        kind = TextKind.CERTIFICATES,
        unset = "the Java runtime's roots",
        quietWithoutBundle = true)
    String relay__ca() default "";
  }

  private record RemoteLink(RelayEndpoint relay, long id) {}

  private final EventLoop loop;
  private final RelayConnections relays;
  private final BundleContext context;
  private final String name;
  private @Nullable RemoteLink remote;
  private @Nullable ServiceRegistration<MulticastLink> registration;
  private volatile @Nullable RelayedLink link;
  private volatile String problem = "";

  @Activate
  public RelayedLinkComponent(
      @Reference EventLoop loop,
      @Reference RelaysComponent shared,
      BundleContext context,
      Config config,
      Map<String, Object> properties) {
    this.loop = loop;
    this.relays = shared.relays;
    this.context = context;
    this.name = LinkService.nameIn(properties);
    configure(config);
  }

  @Modified
  void configure(Config config) {
    try {
      moveTo(config.relay().isEmpty() ? null : read(config));
      problem = "";
    } catch (RuntimeException e) {
      moveTo(null);
      problem = "cannot use its relay: " + e.getMessage();
    }
  }

  @Deactivate
  void deactivate() {
    moveTo(null);
  }

  @Override
  public List<StatusItem> status() {
    RelayedLink open = link;
    if (open != null) {
      return List.of(open.status());
    }
    return problem.isEmpty()
        ? List.of()
        : List.of(ItemState.Link.DOWN.addTo(StatusItem.of("link", name)).problem(problem).build());
  }

  private void moveTo(@Nullable RemoteLink next) {
    if (Objects.equals(next, remote)) {
      return;
    }
    if (registration != null) {
      registration.unregister();
      registration = null;
    }
    RelayedLink old = link;
    link = null;
    remote = null;
    if (old != null) {
      loop.run(() -> relays.close(old));
    }
    if (next != null) {
      RelayedLink opened = loop.call(() -> relays.open(name, next.relay(), next.id()));
      link = opened;
      remote = next;
      registration = context.registerService(MulticastLink.class, opened, null);
    }
  }

  private static RemoteLink read(Config config) {
    if (config.id() < 1) {
      throw new IllegalArgumentException("it needs the id that the link has there");
    }
    boolean pinned = config.relay__name().isEmpty();
    if (pinned == config.relay__certificate().isEmpty()) {
      throw new IllegalArgumentException("it needs either relay_certificate or relay_name");
    }
    String source = pinned ? config.relay__certificate() : config.relay__ca();
    PeerCertificates certificates =
        source.isEmpty() ? new PeerCertificates(List.of()) : PeerCertificates.read(source);
    return new RemoteLink(
        new RelayEndpoint(
            Addresses.parseEndpoint(config.relay()), config.relay__name(), certificates),
        config.id());
  }
}
