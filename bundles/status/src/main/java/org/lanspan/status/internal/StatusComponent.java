package org.lanspan.status.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.control.Options;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.status.Inspector;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.status.internal.http.HttpResponse;
import org.lanspan.status.internal.http.HttpServer;
import org.lanspan.wire.Listeners;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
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

/**
 * Runs the HTTP server of the {@link StatusPages} while there is a {@code config status} section.
 */
@Component(
    immediate = true,
    service = {},
    configurationPid = "org.lanspan.status",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = StatusComponent.Config.class)
public final class StatusComponent implements StatusSource {
  private static final String LISTEN = "127.0.0.1:8053";

  /** Describes the options, which are read as text to name a bad value in status. */
  @ObjectClassDefinition(
      name = "Lanspan status page",
      description = "Turns on the [status page and `/metrics`](status.md).")
  @FileSection("status")
  public @interface Config {
    @AttributeDefinition(description = "Where to serve HTTP.", required = false)
    @FileOption(kind = TextKind.ENDPOINT)
    String[] listen() default LISTEN;

    @AttributeDefinition(description = "Who may read it, besides loopback.", required = false)
    @FileOption(kind = TextKind.PREFIX, unset = "the listening address's subnet")
    String[] allow();

    @AttributeDefinition(
        description = "Names by which it may be reached, besides addresses and `localhost`.",
        required = false)
    @FileOption(kind = TextKind.HOST_NAME)
    String[] hostname();
  }

  private final EventLoop loop;
  private final ExecutorService reportingThread = BackgroundResponses.thread("lanspan-status");
  private final ExecutorService askingThread = BackgroundResponses.thread("lanspan-status-why");
  private final BackgroundResponses asking;
  private final CounterHistory history;
  private final StatusPages pages;
  private final HttpServer server;
  private final Listeners listeners;
  private PageAccessControl access = new PageAccessControl(List.of(), List.of());
  private List<String> problems = List.of();
  private long refused;
  private @Nullable ServiceRegistration<StatusSource> registration;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  private volatile @Nullable Inspector inspector;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<StatusSource> sources = new CopyOnWriteArrayList<>();

  @Activate
  public StatusComponent(@Reference EventLoop loop) {
    this.loop = loop;
    asking = new BackgroundResponses(askingThread, loop);
    history = new CounterHistory(loop, () -> StatusReport.collect(sources).items());
    pages =
        new StatusPages(
            loop, () -> inspector, history, new BackgroundResponses(reportingThread, loop), asking);
    server = new HttpServer(loop, HttpServer.TIMEOUT_MILLIS);
    listeners = new Listeners(loop, "HTTP", Listeners::machineAddresses, this::bind, bound -> {});
  }

  @Activate
  void activate(BundleContext context, Map<String, Object> properties) {
    loop.run(history::start);
    configure(properties);
    // By hand: as a declared service it would form a cycle with its own references, and
    // Declarative Services would keep a note of that, with this bundle's classes, for ever.
    registration = context.registerService(StatusSource.class, this, null);
  }

  @Modified
  void configure(Map<String, Object> properties) {
    Options options = new Options(properties);
    List<InetSocketAddress> listen =
        properties.containsKey("listen")
            ? options.all("listen", Addresses::parseEndpoint)
            : List.of(Addresses.parseEndpoint(LISTEN));
    List<Prefix> allow = options.all("allow", Prefix::parse);
    List<String> hostnames =
        options.all("hostname", name -> name.toLowerCase(Locale.ROOT).replaceFirst("\\.$", ""));
    // A mistake must not leave the list empty, which would open the page to the whole subnet.
    boolean closed = allow.isEmpty() && properties.containsKey("allow");
    loop.run(
        () -> {
          access =
              new PageAccessControl(closed ? List.of(Prefix.parse("127.0.0.1")) : allow, hostnames);
          problems = options.problems();
          listeners.configure(listen);
        });
  }

  @Deactivate
  void deactivate() {
    if (registration != null) {
      registration.unregister();
    }
    loop.run(
        () -> {
          listeners.configure(List.of());
          server.closeConnections();
          history.stop();
          pages.close();
        });
    reportingThread.shutdownNow();
    askingThread.shutdownNow();
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item =
        server
            .describe(StatusItem.of("server", "status"))
            .counter("refused", refused)
            .counter("questions_over_limit", asking.overloaded);
    problems.forEach(item::problem);
    return Stream.concat(Stream.of(item.build()), listeners.status().stream()).toList();
  }

  private Cancellable bind(InetSocketAddress endpoint) throws IOException {
    List<Prefix> neighbours = subnetOf(endpoint.getAddress());
    return server.listen(
        endpoint,
        (request, client, reply) -> {
          HttpResponse refusal = access.refusal(request.host(), client, neighbours).orElse(null);
          if (refusal == null) {
            pages.answer(request, client, reply);
          } else {
            refused++;
            reply.accept(refusal);
          }
        });
  }

  private static List<Prefix> subnetOf(InetAddress own) throws IOException {
    return Stream.ofNullable(NetworkInterface.getByInetAddress(own))
        .flatMap(device -> device.getInterfaceAddresses().stream())
        .filter(address -> address.getAddress().equals(own))
        .map(address -> new Prefix(own, address.getNetworkPrefixLength()))
        .toList();
  }
}
