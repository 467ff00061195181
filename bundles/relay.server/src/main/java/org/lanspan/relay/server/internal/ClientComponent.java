package org.lanspan.relay.server.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.crypto.PeerCertificates;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** Reads one {@code relay_client} configuration for the {@link RelayComponent}. */
@Component(
    service = ClientComponent.class,
    configurationPid = ClientComponent.PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = ClientComponent.Config.class, factory = true)
public final class ClientComponent {
  static final String PID = "org.lanspan.relay_client";

  /** A proxy that may use this relay. */
  @ObjectClassDefinition(
      name = "Lanspan relay client",
      description = "One section for each proxy that may use this relay.")
  @FileSection("relay_client")
  public @interface Config {
    @AttributeDefinition(
        description = "The proxy's certificate, or several. Its key must be that of one of them.")
    @FileOption(kind = TextKind.CERTIFICATES)
    String certificate() default "";

    @AttributeDefinition(description = "Where it may connect from.")
    @FileOption(kind = TextKind.PREFIX)
    String[] address() default {};

    @AttributeDefinition(description = "The links that it may use. Each needs an `id`.")
    @FileOption(kind = TextKind.LINK_WITH_ID)
    String[] link() default {};
  }

  /** A client, or why there is none. */
  record Result(String name, @Nullable AllowedClient client, String problem) {}

  private volatile Result result;

  @Activate
  public ClientComponent(Config config, Map<String, Object> properties) {
    result = read(config, properties);
  }

  @Modified
  void configure(Config config, Map<String, Object> properties) {
    result = read(config, properties);
  }

  Result result() {
    return result;
  }

  private static Result read(Config config, Map<String, Object> properties) {
    String pid = String.valueOf(properties.get("service.pid"));
    String name = pid.startsWith(PID) ? pid.substring(PID.length() + 1) : pid;
    try {
      if (config.certificate().isEmpty() || config.address().length == 0) {
        throw new IllegalArgumentException("it needs a certificate and an address");
      }
      AllowedClient client =
          new AllowedClient(
              name,
              PeerCertificates.read(config.certificate()),
              Stream.of(config.address()).map(Prefix::parse).toList(),
              new LinkedHashSet<>(List.of(config.link())));
      return new Result(name, client, "");
    } catch (RuntimeException e) {
      return new Result(name, null, "it may not connect: " + e.getMessage());
    }
  }
}
