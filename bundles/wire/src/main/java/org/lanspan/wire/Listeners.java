package org.lanspan.wire;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a server bound to each configured address, or to each of the machine's for a wildcard, and
 * retries those that fail. With all bound and no wildcard, it has no timer.
 */
public final class Listeners {
  static final long RETRY_MILLIS = 2000;

  private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

  /** Opens the sockets of one endpoint. */
  public interface Binder {
    Cancellable bind(InetSocketAddress endpoint) throws IOException;
  }

  /** Lists the machine's addresses. */
  public interface Machine {
    List<InetAddress> addresses() throws IOException;
  }

  private final Scheduler clock;
  private final String protocols;
  private final Machine machine;
  private final Binder binder;
  private final Consumer<List<InetSocketAddress>> boundChanged;
  private final Map<String, Listener> listeners = new LinkedHashMap<>();
  private List<InetSocketAddress> configured = List.of();
  private List<InetSocketAddress> bound = List.of();
  private List<InetAddress> addresses = List.of();
  private Cancellable timer = Cancellable.DONE;

  public Listeners(
      Scheduler clock,
      String protocols,
      Machine machine,
      Binder binder,
      Consumer<List<InetSocketAddress>> boundChanged) {
    this.clock = clock;
    this.protocols = protocols;
    this.machine = machine;
    this.binder = binder;
    this.boundChanged = boundChanged;
  }

  public static List<InetAddress> machineAddresses() throws IOException {
    return NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses).toList();
  }

  public void configure(List<InetSocketAddress> endpoints) {
    configured = endpoints;
    reconcile();
  }

  public List<StatusItem> status() {
    return listeners.values().stream().map(Listener::status).toList();
  }

  /** Unlike the endpoint's equality, this tells one link-local address on two interfaces apart. */
  public static String name(InetSocketAddress endpoint) {
    int scope = Addresses.scope(endpoint.getAddress());
    String text = Addresses.text(endpoint);
    return scope == 0 ? text : text.replace("]", "%" + scope + "]");
  }

  private void reconcile() {
    timer.cancel();
    boolean wildcard = configured.stream().anyMatch(e -> e.getAddress().isAnyLocalAddress());
    if (wildcard) {
      readAddresses();
    }
    Map<String, InetSocketAddress> wanted = new LinkedHashMap<>();
    configured.forEach(endpoint -> expand(endpoint).forEach(e -> wanted.put(name(e), e)));
    for (Listener listener : List.copyOf(listeners.values())) {
      if (!wanted.containsKey(listener.name)) {
        listeners.remove(listener.name);
        listener.close();
      }
    }
    wanted.forEach((name, e) -> listeners.computeIfAbsent(name, n -> new Listener(n, e)).open());
    List<InetSocketAddress> now =
        listeners.values().stream().filter(l -> l.sockets != null).map(l -> l.endpoint).toList();
    if (wildcard || now.size() < listeners.size()) {
      timer = clock.after(RETRY_MILLIS, this::reconcile);
    }
    if (!now.equals(bound)) {
      bound = now;
      boundChanged.accept(now);
    }
  }

  private void readAddresses() {
    try {
      addresses = machine.addresses();
    } catch (IOException e) {
      LOG.debug("cannot list the machine's addresses; keeping the last list", e);
    }
  }

  /** A wildcard socket could reply from the wrong address. {@code ::} covers both families. */
  private List<InetSocketAddress> expand(InetSocketAddress endpoint) {
    if (!endpoint.getAddress().isAnyLocalAddress()) {
      return List.of(endpoint);
    }
    List<InetSocketAddress> each = new ArrayList<>();
    for (InetAddress address : addresses) {
      if (address instanceof Inet4Address || !(endpoint.getAddress() instanceof Inet4Address)) {
        each.add(new InetSocketAddress(address, endpoint.getPort()));
      }
    }
    return each.isEmpty() ? List.of(endpoint) : each;
  }

  private final class Listener {
    private final String name;
    private final InetSocketAddress endpoint;
    private @Nullable Cancellable sockets;
    private String failure = "";

    Listener(String name, InetSocketAddress endpoint) {
      this.name = name;
      this.endpoint = endpoint;
    }

    void open() {
      if (sockets != null) {
        return;
      }
      if (endpoint.getAddress().isAnyLocalAddress()) {
        failed("the machine has no address yet");
        return;
      }
      try {
        sockets = binder.bind(endpoint);
        LOG.info("listening on {} for {}", name, protocols);
      } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
        failed(e.getMessage() == null ? e.toString() : e.getMessage());
      }
    }

    private void failed(String reason) {
      if (!reason.equals(failure)) {
        failure = reason;
        LOG.error("{}", problem());
      }
    }

    void close() {
      if (sockets != null) {
        sockets.cancel();
      }
    }

    /** Java gives no error number, but C libraries agree on these words. */
    private boolean inUse() {
      return failure.contains("in use");
    }

    private String problem() {
      String cause = inUse() ? "the port is in use" : failure;
      if (failure.contains("Permission denied") && endpoint.getPort() < 1024) {
        cause = "the port needs root or CAP_NET_BIND_SERVICE";
      }
      return "cannot listen on " + name + ": " + cause + "; will keep trying";
    }

    StatusItem status() {
      StatusItem.Builder item = StatusItem.of("listener", name).fact("protocols", protocols);
      return sockets != null
          ? ItemState.Listener.LISTENING.addTo(item).build()
          : (inUse() ? ItemState.Listener.IN_USE : ItemState.Listener.WAITING)
              .addTo(item)
              .problem(problem())
              .build();
    }
  }
}
