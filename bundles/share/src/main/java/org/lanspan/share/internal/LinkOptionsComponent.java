package org.lanspan.share.internal;

import java.util.Map;
import org.lanspan.api.link.LinkService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/**
 * The OSGi component that passes a link's {@code suppress_unusable} option to {@link ShareRoutes}.
 * The proxy declares the option.
 */
@Component(
    immediate = true,
    service = {},
    configurationPid = LinkService.FACTORY_PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class LinkOptionsComponent {
  /** The link's options that concern its shares. */
  public @interface Config {
    boolean suppress__unusable() default true;
  }

  private final ShareComponent shares;
  private final String link;

  @Activate
  public LinkOptionsComponent(
      @Reference ShareComponent shares, Config config, Map<String, Object> properties) {
    this.shares = shares;
    this.link = LinkService.nameIn(properties);
    configure(config);
  }

  /** The option outlasts this component, lest an update of the bundle bring goodbyes. */
  @Modified
  void configure(Config config) {
    shares.setSuppressUnusable(link, config.suppress__unusable());
  }
}
