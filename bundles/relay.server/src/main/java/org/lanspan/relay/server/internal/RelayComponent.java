package org.lanspan.relay.server.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.stream.Identity;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.TlsStreams;
import org.lanspan.api.stream.Trust;
import org.lanspan.relay.server.internal.ClientComponent.Result;
import org.lanspan.wire.Listeners;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** Runs the {@link RelayServer} on the configured endpoints. */
@Component(
    immediate = true,
    configurationPid = "org.lanspan.relay",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = RelayComponent.Config.class)
public final class RelayComponent implements StatusSource {
  /** The room beyond congestion is for responses and link reports, which are never dropped. */
  private static final StreamOptions OPTIONS =
      new StreamOptions(3 * RelaySession.CONGESTED_BYTES, 15_000);

  /** Where proxies reach this relay. */
  @ObjectClassDefinition(
      name = "Lanspan relay",
      description = "Lends this box's links to proxies elsewhere: see [relays](relay.md).")
  @FileSection("relay")
  public @interface Config {
    @AttributeDefinition(description = "Where proxies connect, by TLS 1.3.")
    @FileOption(kind = TextKind.ENDPOINT)
    String[] listen() default {};
  }

  private final EventLoop loop;
  private final RelayServer relay;
  private final Listeners listeners;
  private final Set<ClientComponent> clients = new LinkedHashSet<>();
  private final Set<LinkIdComponent> links = new LinkedHashSet<>();
  private volatile String problem = "";

  @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
  private volatile @Nullable Identity identity;

  @Activate
  public RelayComponent(@Reference EventLoop loop, @Reference TlsStreams tls) {
    this.loop = loop;
    relay = new RelayServer(loop);
    Streams streams =
        tls.with(new Tls(this::credentials, (Trust.Check) this::verify, Tls.Version.TLS_1_3));
    listeners =
        new Listeners(
            loop,
            "relay",
            Listeners::machineAddresses,
            endpoint -> streams.listen(endpoint, OPTIONS, relay::accept),
            bound -> {});
  }

  /** Not in the constructor: the clients are bound by now, so that none is refused at the start. */
  @Activate
  @Modified
  void configure(Config config) {
    try {
      List<InetSocketAddress> endpoints =
          Stream.of(config.listen()).map(Addresses::parseEndpoint).toList();
      problem = endpoints.isEmpty() ? "it listens nowhere: add a listen address" : "";
      loop.run(() -> listeners.configure(endpoints));
    } catch (IllegalArgumentException e) {
      problem = "listen is ignored: " + e.getMessage();
    }
  }

  @Deactivate
  void deactivate() {
    loop.run(
        () -> {
          listeners.configure(List.of());
          relay.close();
          links.clear();
        });
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC, updated = "addClient")
  void addClient(ClientComponent client) {
    changeClients(() -> clients.add(client));
  }

  void removeClient(ClientComponent client) {
    changeClients(() -> clients.remove(client));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC, updated = "addLinkId")
  void addLinkId(LinkIdComponent link) {
    changeLinkIds(() -> links.add(link));
  }

  void removeLinkId(LinkIdComponent link) {
    changeLinkIds(() -> links.remove(link));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addLink(MulticastLink link) {
    loop.run(() -> relay.links.services.add(link));
  }

  void removeLink(MulticastLink link) {
    loop.run(() -> relay.links.services.remove(link));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addLimiter(RateLimiter limiter) {
    loop.run(() -> relay.links.limiters.add(limiter));
  }

  void removeLimiter(RateLimiter limiter) {
    loop.run(() -> relay.links.limiters.remove(limiter));
  }

  @Override
  public List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>(listeners.status());
    items.addAll(relay.status());
    if (!problem.isEmpty()) {
      items.add(StatusItem.of("server", "relay").problem(problem).build());
    }
    for (ClientComponent client : clients) {
      Result result = client.result();
      if (result.client() == null) {
        items.add(StatusItem.of("relay_client", result.name()).problem(result.problem()).build());
      }
    }
    return items;
  }

  private void changeClients(Runnable change) {
    loop.run(
        () -> {
          change.run();
          relay.setClients(
              clients.stream().map(it -> it.result().client()).filter(Objects::nonNull).toList());
        });
  }

  private void changeLinkIds(Runnable change) {
    loop.run(
        () -> {
          change.run();
          Map<String, Long> ids = new TreeMap<>();
          links.forEach(link -> link.id().ifPresent(id -> ids.put(link.name(), id)));
          relay.setLinkIds(ids);
        });
  }

  private void verify(List<X509Certificate> chain, InetSocketAddress remote)
      throws CertificateException {
    relay.identify(chain.get(0), remote.getAddress());
  }

  private Identity.Credentials credentials() throws IOException {
    Identity own = identity;
    if (own == null) {
      throw new IOException("the identity bundle is not running");
    }
    return own.credentials();
  }
}
