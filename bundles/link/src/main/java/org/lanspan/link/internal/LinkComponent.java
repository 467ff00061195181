package org.lanspan.link.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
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

/**
 * Offers a {@link LocalLink} for each configured link that names an interface. It registers the
 * service itself, because a link that names a relay is another bundle's to offer.
 */
@Component(
    immediate = true,
    configurationPid = LinkService.FACTORY_PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = LinkComponent.Config.class, factory = true)
public final class LinkComponent implements StatusSource {
  /** The link's options that concern its sockets. */
  @ObjectClassDefinition(
      name = "Lanspan link: interface",
      description =
          "One section for each network whose devices are to be discoverable. A section with no"
              + " name takes its interface's. Reverse zones follow from the link's prefixes.")
  @FileSection("link")
  public @interface Config {
    @AttributeDefinition(
        description = "The network device. It need not exist yet.",
        required = false)
    @FileOption(
        kind = TextKind.INTERFACE,
        requiredUnless = {"network", "relay"})
    String $interface() default "";

    @AttributeDefinition(
        description =
            "A logical name from `/etc/config/network`, such as `lan`, in place of `interface`."
                + " The link follows it from device to device. Only with the [OpenWrt"
                + " package](install.md).",
        required = false)
    @FileOption(kind = TextKind.NETWORK)
    String network() default "";

    @AttributeDefinition(
        description =
            "Also hears what the link's hosts send to port 5353 of this box's addresses on the"
                + " interface, for a device that never replies by multicast. Another mDNS daemon on"
                + " the box then misses those packets. A sender outside the link's subnets is"
                + " counted in `off_link_packets`. For a link behind a relay, set it on the relay.",
        required = false)
    boolean unicast__replies() default false;
  }

  private final EventLoop loop;
  private final InterfacePoller poller;
  private final BundleContext context;
  private final LocalLink link;
  private @Nullable ServiceRegistration<MulticastLink> registration;
  private Cancellable following = Cancellable.DONE;
  private String device = "";
  private volatile String whyUnused = "";
  private volatile boolean relayedWithUnicast;

  @Activate
  public LinkComponent(
      @Reference EventLoop loop,
      @Reference InterfacePoller poller,
      BundleContext context,
      Config config,
      Map<String, Object> properties) {
    this.loop = loop;
    this.poller = poller;
    this.context = context;
    MdnsSocket.Opener opener =
        (index, address, heard) -> new NioMdnsSocket(loop, index, address, heard);
    this.link = new LocalLink(LinkService.nameIn(properties), loop, opener);
    configure(config, properties);
  }

  @Modified
  void configure(Config config, Map<String, Object> properties) {
    boolean relayed = !properties.getOrDefault("relay", "").toString().isEmpty();
    whyUnused = whyUnused(config, relayed);
    boolean unicastReplies = config.unicast__replies();
    relayedWithUnicast = relayed && unicastReplies;
    loop.run(() -> link.hearUnicast(unicastReplies));
    use(relayed ? "" : config.$interface());
  }

  @Deactivate
  void deactivate() {
    use("");
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item = StatusItem.of("link", link.linkName());
    if (!device.isEmpty()) {
      link.describe(item.fact("interface", device));
    } else if (!isOfferedByAnother()) {
      ItemState.Link.DOWN.addTo(item).problem(whyUnused);
    } else if (relayedWithUnicast) {
      item.problem("unicast_replies has no effect behind a relay: set it on the relay's own link");
    } else {
      return List.of();
    }
    return List.of(item.build());
  }

  private static String whyUnused(Config config, boolean relayed) {
    if (relayed) {
      return "its relay is not in use: is the relay.client bundle running?";
    }
    return config.network().isEmpty()
        ? "it has neither an interface nor a relay"
        : "network '"
            + config.network()
            + "' has no device: it is down, or not in /etc/config/network";
  }

  private boolean isOfferedByAnother() {
    try {
      return context.getServiceReferences(MulticastLink.class, null).stream()
          .anyMatch(this::hasThisName);
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException("there is no filter to be wrong", e);
    }
  }

  private boolean hasThisName(ServiceReference<MulticastLink> reference) {
    MulticastLink other = context.getService(reference);
    context.ungetService(reference);
    return other != null && other.linkName().equals(link.linkName());
  }

  private void use(String name) {
    if (name.isEmpty() && registration != null) {
      registration.unregister();
      registration = null;
    }
    loop.run(() -> follow(name));
    if (!name.isEmpty() && registration == null) {
      registration = context.registerService(MulticastLink.class, link, null);
    }
  }

  private void follow(String name) {
    if (name.equals(device)) {
      return;
    }
    device = name;
    following.cancel();
    link.closeSockets();
    following = name.isEmpty() ? Cancellable.DONE : poller.follow(name, link::update);
  }
}
