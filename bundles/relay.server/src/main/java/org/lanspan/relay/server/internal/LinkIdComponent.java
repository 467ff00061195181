package org.lanspan.relay.server.internal;

import java.util.Map;
import java.util.OptionalLong;
import org.lanspan.api.link.LinkService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/**
 * Reads from a link's configuration the Link Identifier under which the relay offers it. It is not
 * loaded unless there is a relay to ask for it.
 */
@Component(
    service = LinkIdComponent.class,
    configurationPid = LinkService.FACTORY_PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = LinkIdComponent.Config.class, factory = true)
public final class LinkIdComponent {
  /** Metatype for a relay that lacks relay.client, which declares these options for the file. */
  @ObjectClassDefinition(name = "Lanspan link: lending")
  public @interface Config {
    @AttributeDefinition(
        description = "The number by which proxies ask for it",
        required = false,
        min = "1")
    int id();

    @AttributeDefinition(description = "A link behind a relay is not lent on", required = false)
    String relay() default "";
  }

  private final String name;
  private volatile OptionalLong id = OptionalLong.empty();

  @Activate
  public LinkIdComponent(Config config, Map<String, Object> properties) {
    name = LinkService.nameIn(properties);
    configure(config);
  }

  @Modified
  void configure(Config config) {
    try {
      boolean served = config.relay().isEmpty() && config.id() > 0;
      id = served ? OptionalLong.of(config.id()) : OptionalLong.empty();
    } catch (RuntimeException notANumber) {
      // Each client that is granted the link reports that it has no id.
      id = OptionalLong.empty();
    }
  }

  String name() {
    return name;
  }

  OptionalLong id() {
    return id;
  }
}
