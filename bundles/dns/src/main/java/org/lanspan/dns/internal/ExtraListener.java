package org.lanspan.dns.internal;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.lanspan.api.control.Options;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds listening addresses to the DNS server from a configuration of their own, for a writer such
 * as {@code hncp} that does not own {@code org.lanspan.dns}.
 */
@Component(
    service = ExtraListener.class,
    configurationPid = "org.lanspan.dns.listener",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = ExtraListener.Config.class, factory = true)
public final class ExtraListener {
  private static final Logger LOG = LoggerFactory.getLogger(ExtraListener.class);

  /** Describes the option. */
  @ObjectClassDefinition(name = "Lanspan DNS server: further listeners")
  public @interface Config {
    @AttributeDefinition(description = "Addresses and ports for UDP and TCP")
    String[] listen();
  }

  final List<InetSocketAddress> endpoints;

  @Activate
  public ExtraListener(Map<String, Object> properties) {
    Options options = new Options(properties);
    endpoints = options.all("listen", DnsSettings::endpoint);
    options
        .problems()
        .forEach(problem -> LOG.error("{}: {}", properties.get("service.pid"), problem));
  }
}
