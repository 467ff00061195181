package org.lanspan.dns.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.reload.SuccessorWait;
import org.lanspan.api.server.Admission;
import org.lanspan.api.server.OpcodeHandler;
import org.lanspan.api.server.OptionHandler;
import org.lanspan.api.server.ProtocolOffer;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Signer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.stream.Identity;
import org.lanspan.api.stream.Streams;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.TlsStreams;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Authority;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.Zone;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.options.DnsDefaults;
import org.lanspan.dns.internal.access.ClientAccess;
import org.lanspan.dns.internal.io.UdpSockets;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.dns.internal.transport.DnsConnectionTable;
import org.lanspan.dns.internal.zone.ForwardingListFile;
import org.lanspan.wire.Listeners;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Runs the unicast {@link DnsServer} in OSGi, with its sockets, configuration and services. */
@Component(immediate = true, configurationPid = "org.lanspan.dns")
@Designate(ocd = DnsComponent.Config.class)
public final class DnsComponent implements Authority, Admission, StatusSource, SuccessorWait {
  private static final String NO_IDENTITY = "TLS needs the identity bundle, which is not running";

  /**
   * Describes the options. {@link DnsSettings} reads them as text, to name a bad value in status.
   */
  @ObjectClassDefinition(
      name = "Lanspan DNS server",
      description = "The unicast server. It runs with these defaults if the section is absent.")
  @FileSection("dns")
  public @interface Config {
    @AttributeDefinition(
        description =
            "Where to answer by UDP and TCP. IPv6 is written `[fd00::1]:5300`. `0.0.0.0` means"
                + " each IPv4 address and `[::]` each address, as they come and go.")
    @FileOption(kind = TextKind.ENDPOINT)
    String[] listen() default DnsSettings.LISTEN;

    @AttributeDefinition(
        description = "Where to answer by [DNS over TLS](security.md#tls).",
        required = false)
    @FileOption(kind = TextKind.ENDPOINT)
    String[] listen__tls();

    @AttributeDefinition(
        description = "The parent of the zones, and where browse domains are listed.")
    @FileOption(kind = TextKind.HOST_NAME)
    String domain() default DnsDefaults.DOMAIN;

    @AttributeDefinition(
        description =
            "The server's name in NS, SOA and SRV records. It must be outside every link's zones.",
        required = false)
    @FileOption(kind = TextKind.HOST_NAME, derived = DnsDefaults.HOST_LABEL + ".<domain>")
    String hostname();

    @AttributeDefinition(description = "The SOA mailbox, with a dot for the `@`.", required = false)
    @FileOption(kind = TextKind.MAILBOX, derived = "hostmaster.<domain>")
    String contact();

    @AttributeDefinition(
        description =
            "Clients served besides loopback and the links' own subnets. Others get REFUSED.",
        required = false)
    @FileOption(kind = TextKind.PREFIX)
    String[] allow();

    @AttributeDefinition(
        description =
            "Resolvers that, like loopback, are served and may [name their"
                + " clients](resolvers.md#naming-the-client). One that names nobody sees only links"
                + " without `visible_to`.",
        required = false)
    @FileOption(kind = TextKind.PREFIX)
    String[] forwarder();

    @AttributeDefinition(
        description =
            "Clients that cannot reach this site's private addresses, and so are not told them.",
        required = false)
    @FileOption(kind = TextKind.PREFIX)
    String[] other__realm();

    @AttributeDefinition(
        description = "Further browse domains to list, such as another proxy's zones.",
        required = false)
    @FileOption(kind = TextKind.NAME)
    String[] browse__domain();

    @AttributeDefinition(description = "Connections open at once.", min = "1", max = "4096")
    int max__connections() default DnsSettings.MAX_CONNECTIONS;
  }

  private final EventLoop loop;
  private final Streams streams;
  private final UdpSockets udp;
  private final DnsServer server;
  private final Listeners listeners;
  private final Listeners tlsListeners;
  private final Cancellable zoneFile;
  private final List<ExtraListener> extras = new ArrayList<>();

  /** The endpoints of {@code listen}; null while the server is not active. */
  private @Nullable List<InetSocketAddress> endpoints;

  @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
  private volatile @Nullable Identity identity;

  /** Serves handshakes while the identity bundle is being replaced. */
  private volatile Identity.@Nullable Credentials lastCredentials;

  @Activate
  public DnsComponent(
      @Reference EventLoop loop,
      @Reference Streams streams,
      @Reference TlsStreams tls,
      @Reference Worker worker,
      @Reference MemoryBudget memory,
      Map<String, Object> properties) {
    this.loop = loop;
    this.streams = streams;
    udp = new UdpSockets(loop);
    server = loop.call(() -> new DnsServer(loop, memory, DnsSettings.of(properties)));
    listeners =
        new Listeners(
            loop,
            "UDP and TCP",
            Listeners::machineAddresses,
            this::bind,
            bound -> server.listening(bound, Transport.UDP, Transport.TCP));
    Streams secured = tls.with(Tls.server(this::credentials));
    tlsListeners =
        new Listeners(
            loop,
            "TLS",
            Listeners::machineAddresses,
            endpoint -> listen(secured, endpoint, Transport.TLS),
            bound -> server.listening(bound, Transport.TLS));
    String file = System.getProperty(ForwardingListFile.PROPERTY);
    zoneFile =
        file == null
            ? Cancellable.DONE
            : loop.call(
                () -> new ForwardingListFile(loop, worker, Path.of(file), server::zoneList));
    loop.execute(() -> WarmUpQuery.run(loop, (to, id, response) -> {}));
  }

  /** Activation follows the first binds, so no query arrives before the zones that exist. */
  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    DnsSettings settings = DnsSettings.of(properties);
    loop.run(
        () -> {
          server.configure(settings);
          endpoints = settings.listen();
          bindAll();
          tlsListeners.configure(settings.listenTls());
        });
  }

  @Deactivate
  void deactivate() {
    loop.run(
        () -> {
          zoneFile.cancel();
          server.close();
          endpoints = null;
          listeners.configure(List.of());
          tlsListeners.configure(List.of());
        });
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addExtraListener(ExtraListener extra) {
    loop.run(
        () -> {
          extras.add(extra);
          bindAll();
        });
  }

  void removeExtraListener(ExtraListener extra) {
    loop.run(
        () -> {
          extras.remove(extra);
          bindAll();
        });
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addZone(Zone zone) {
    loop.run(() -> server.zones.add(zone));
  }

  void removeZone(Zone zone) {
    loop.run(() -> server.zones.remove(zone));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addLink(MulticastLink link) {
    loop.run(() -> server.access.add(link));
  }

  void removeLink(MulticastLink link) {
    loop.run(() -> server.access.remove(link));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addOpcodeHandler(OpcodeHandler handler) {
    loop.run(() -> server.dispatcher.opcodes.add(handler));
  }

  void removeOpcodeHandler(OpcodeHandler handler) {
    loop.run(() -> server.remove(handler));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addOptionHandler(OptionHandler handler) {
    loop.run(() -> server.dispatcher.options.add(handler));
  }

  void removeOptionHandler(OptionHandler handler) {
    loop.run(() -> server.dispatcher.options.remove(handler));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addSessionHandler(SessionHandler handler) {
    loop.run(() -> server.connections.sessions.add(handler));
  }

  void removeSessionHandler(SessionHandler handler) {
    loop.run(() -> server.remove(handler));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addOffer(ProtocolOffer offer) {
    loop.run(() -> server.add(offer));
  }

  void removeOffer(ProtocolOffer offer) {
    loop.run(() -> server.remove(offer));
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addSigner(Signer signer) {
    loop.run(() -> server.add(signer));
  }

  void removeSigner(Signer signer) {
    loop.run(() -> server.remove(signer));
  }

  @Override
  public List<Apex> apexes() {
    return server.authority.apexes();
  }

  @Override
  public List<Apex> apexes(Client client) {
    return server.authority.apexes(client);
  }

  @Override
  public Optional<Client> admit(InetAddress address) {
    ClientAccess.Requester requester = server.access.requester(address);
    return requester.served() ? Optional.of(requester.client()) : Optional.empty();
  }

  @Override
  public Optional<Apex> apexOf(Name name) {
    return server.authority.apexOf(name);
  }

  @Override
  public Cancellable answer(Query query, Consumer<Answer> reply) {
    return server.authority.answer(query, reply);
  }

  @Override
  public Cancellable watch(Query query, Watcher watcher) {
    return server.authority.watch(query, watcher);
  }

  @Override
  public void reconfirm(Record record, Client client) {
    server.authority.reconfirm(record, client);
  }

  @Override
  public void forgetDeparted() {
    loop.run(server::forgetDeparted);
  }

  @Override
  public List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>(listeners.status());
    for (StatusItem listener : tlsListeners.status()) {
      items.add(listener);
      if (identity == null) {
        items.add(StatusItem.of(listener.kind(), listener.name()).problem(NO_IDENTITY).build());
      }
    }
    items.addAll(server.status());
    return items;
  }

  private void bindAll() {
    if (endpoints != null) {
      List<InetSocketAddress> all = new ArrayList<>(endpoints);
      extras.forEach(extra -> all.addAll(extra.endpoints));
      listeners.configure(all);
    }
  }

  /** UDP and TCP together or neither, since a truncated answer sends the client to TCP. */
  private Cancellable bind(InetSocketAddress endpoint) throws IOException {
    Cancellable datagrams = udp.bind(endpoint, sender -> server.datagrams(endpoint, sender));
    try {
      Cancellable connections = listen(streams, endpoint, Transport.TCP);
      return () -> {
        datagrams.cancel();
        connections.cancel();
      };
    } catch (IOException | RuntimeException e) {
      datagrams.cancel();
      throw e;
    }
  }

  private Cancellable listen(Streams on, InetSocketAddress endpoint, Transport transport)
      throws IOException {
    Cancellable acceptor =
        on.listen(
            endpoint,
            DnsConnectionTable.OPTIONS,
            stream -> server.connections.accept(stream, transport));
    String name = Listeners.name(endpoint);
    return () -> {
      acceptor.cancel();
      server.connections.shutDown(connection -> Listeners.name(connection.local()).equals(name));
    };
  }

  private Identity.Credentials credentials() throws IOException {
    Identity current = identity;
    Identity.Credentials credentials = current == null ? lastCredentials : current.credentials();
    if (credentials == null) {
      throw new IOException(NO_IDENTITY);
    }
    lastCredentials = credentials;
    return credentials;
  }
}
