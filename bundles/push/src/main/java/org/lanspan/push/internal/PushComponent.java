package org.lanspan.push.internal;

import java.util.List;
import java.util.function.IntSupplier;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.server.ProtocolOffer;
import org.lanspan.api.server.Session;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.zone.Authority;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.service.CurrentService;
import org.lanspan.wire.dso.DsoMessage;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The OSGi component that plugs a {@link PushServer} into the DNS server's TLS connections. */
@Component(immediate = true, configurationPid = "org.lanspan.dns")
@Designate(ocd = PushComponent.Config.class)
public final class PushComponent implements SessionHandler, ProtocolOffer, StatusSource {
  /** The server's options that concern DNS Push. */
  @ObjectClassDefinition(name = "Lanspan DNS server: Push")
  @FileSection("dns")
  public @interface Config {
    @AttributeDefinition(
        description = "How many of those may be DNS Push sessions.",
        required = false,
        min = "1",
        max = "4096")
    int max__push__sessions() default PushServer.MAX_SESSIONS;

    @AttributeDefinition(
        description = "DNS Push subscriptions in all.",
        required = false,
        min = "1",
        max = "65536")
    int max__push__subscriptions() default PushServer.MAX_SUBSCRIPTIONS;
  }

  private final EventLoop loop;
  private final PushServer server;
  private final CurrentService<Authority> authority;
  private boolean misconfigured;

  @Activate
  public PushComponent(@Reference EventLoop loop, @Reference MemoryBudget memory, Config config) {
    this.loop = loop;
    server = new PushServer(loop, memory);
    authority = new CurrentService<>(next -> server.authority = next);
    configure(config);
  }

  @Modified
  void configure(Config config) {
    loop.run(
        () -> {
          misconfigured = false;
          server.sessions.setMax(limit(config::max__push__sessions, PushServer.MAX_SESSIONS));
          server.subscriptions.setMax(
              limit(config::max__push__subscriptions, PushServer.MAX_SUBSCRIPTIONS));
        });
  }

  @Deactivate
  void deactivate() {
    loop.run(server::close);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addAuthority(Authority added) {
    loop.run(() -> authority.add(added));
  }

  void removeAuthority(Authority removed) {
    loop.run(() -> authority.remove(removed));
  }

  @Override
  public int opcode() {
    return DsoMessage.OPCODE;
  }

  @Override
  public Listener open(Session session) {
    return server.open(session);
  }

  @Override
  public String service() {
    return PushTlv.SERVICE;
  }

  @Override
  public Transport transport() {
    return Transport.TLS;
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item = server.describe();
    if (misconfigured) {
      item.problem("a max_push option is not a number from 1 up, so its default applies");
    }
    return List.of(item.build());
  }

  private int limit(IntSupplier option, int fallback) {
    int value;
    try {
      value = option.getAsInt();
    } catch (RuntimeException e) {
      value = 0;
    }
    misconfigured |= value < 1;
    return value < 1 ? fallback : value;
  }
}
