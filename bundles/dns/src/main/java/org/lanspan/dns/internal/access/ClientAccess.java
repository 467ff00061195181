package org.lanspan.dns.internal.access;

import static org.lanspan.api.net.Addresses.scope;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.zone.Client;
import org.lanspan.common.service.CurrentService;
import org.lanspan.dns.internal.message.ClientSubnetOption;
import org.lanspan.dns.internal.settings.DnsSettings;

/**
 * Decides from the links' subnets and the settings whether a DNS client is served, and for which
 * client a forwarder asks.
 */
public final class ClientAccess {
  /**
   * The sender of a message, or the client that it names.
   *
   * @param forwarder whether it may name a client
   */
  public record Requester(Client client, boolean served, boolean forwarder) {}

  private record Departed(LinkState state, Cancellable timer) {}

  private static final int MAX_REMEMBERED = 1024;

  private final Scheduler clock;
  private final Runnable changed;
  private final Map<MulticastLink, Cancellable> links = new LinkedHashMap<>();
  private final Map<String, Departed> departed = new HashMap<>();
  private final Map<InetAddress, Requester> remembered = new HashMap<>();
  private List<LinkState.Up> up = List.of();
  private Map<String, List<Prefix>> subnets = Map.of();
  private List<Prefix> allow = List.of();
  private List<Prefix> forwarders = List.of();
  private List<Prefix> otherRealm = List.of();

  public ClientAccess(Scheduler clock, Runnable changed) {
    this.clock = clock;
    this.changed = changed;
  }

  public void configure(DnsSettings settings) {
    allow = settings.allow();
    forwarders = settings.forwarders();
    otherRealm = settings.otherRealm();
    remembered.clear();
  }

  public void add(MulticastLink link) {
    links.put(link, link.attach(state -> refresh()));
    refresh();
  }

  /** Its clients stay served for as long as a replacement may take. */
  public void remove(MulticastLink link) {
    Cancellable attachment = links.remove(link);
    if (attachment == null) {
      return;
    }
    attachment.cancel();
    String name = link.linkName();
    if (link.state() instanceof LinkState.Up state) {
      Runnable forget =
          () -> {
            departed.remove(name);
            refresh();
          };
      Departed earlier =
          departed.put(
              name, new Departed(state, clock.after(CurrentService.SUCCESSOR_MILLIS, forget)));
      if (earlier != null) {
        earlier.timer().cancel();
      }
    }
    refresh();
  }

  public void forgetDeparted() {
    departed.values().forEach(gone -> gone.timer().cancel());
    departed.clear();
    refresh();
  }

  public void close() {
    links.values().forEach(Cancellable::cancel);
    links.clear();
    departed.values().forEach(gone -> gone.timer().cancel());
  }

  List<LinkState.Up> links() {
    return up;
  }

  /** Whether the address is on the client's link, as the policy has it where subnets overlap. */
  Predicate<InetAddress> onLinkOf(Client client) {
    Audience all = new Audience(List.copyOf(subnets.keySet()), List.of());
    Audience own =
        new Audience(
            all.match(new Client(client.address(), true), subnets).stream().toList(), List.of());
    return address -> own.match(new Client(address, true), subnets).isPresent();
  }

  public Requester requester(InetAddress source, InetAddress local) {
    if (source.isLinkLocalAddress()) {
      // Not remembered: equal addresses on two links are two clients.
      return classify(source, up.stream().anyMatch(link -> arrivedOn(link, source, local)));
    }
    Requester requester = requester(source);
    if (!requester.forwarder() && source.equals(local)) {
      // A resolver on this machine borrows the address that it asks, whoever its client is.
      return new Requester(
          new Client(source, requester.client().sameRealm(), 0), requester.served(), false);
    }
    return requester;
  }

  /** As a sender on another machine, whichever of our addresses it asks. */
  public Requester requester(InetAddress source) {
    Requester requester = remembered.get(source);
    return requester != null ? requester : remember(source);
  }

  /** For whom a query with this option is: the sender itself, unless it may and does name one. */
  public Requester actualClient(Requester sender, @Nullable ClientSubnetOption subnet) {
    Prefix named = subnet != null && sender.forwarder() ? subnet.prefix() : null;
    boolean loopback = named != null && named.network().isLoopbackAddress();
    if (named == null || (loopback && !sender.client().address().isLoopbackAddress())) {
      return sender;
    }
    Client place = new Client(named.network(), false, named.length());
    boolean near =
        loopback || up.stream().flatMap(link -> link.prefixes().stream()).anyMatch(place::isIn);
    boolean sameRealm =
        (near || Addresses.isPrivate(named.network()))
            && otherRealm.stream().noneMatch(named::overlaps);
    boolean served =
        near || Stream.concat(allow.stream(), forwarders.stream()).anyMatch(place::isIn);
    return new Requester(new Client(named.network(), sameRealm, named.length()), served, false);
  }

  private Requester remember(InetAddress source) {
    if (remembered.size() == MAX_REMEMBERED) {
      remembered.clear();
    }
    boolean near =
        source.isLoopbackAddress() || up.stream().anyMatch(link -> within(link.prefixes(), source));
    Requester requester = classify(source, near);
    remembered.put(source, requester);
    return requester;
  }

  private Requester classify(InetAddress source, boolean near) {
    boolean sameRealm = (near || Addresses.isPrivate(source)) && !within(otherRealm, source);
    // A link-local address may be anybody's on another link.
    boolean listed = !source.isLinkLocalAddress() && within(forwarders, source);
    return listed || source.isLoopbackAddress()
        ? new Requester(new Client(source, sameRealm, 0), true, true)
        : new Requester(new Client(source, sameRealm), near || within(allow, source), false);
  }

  /** IPv6 names the interface in the scope. For IPv4, only the address that was asked tells. */
  private static boolean arrivedOn(LinkState.Up link, InetAddress source, InetAddress local) {
    int scope = scope(source);
    if (scope != 0 && link.addresses().stream().anyMatch(own -> scope(own) != 0)) {
      return link.addresses().stream().anyMatch(own -> scope(own) == scope);
    }
    return scope(local) == 0 && link.addresses().contains(local);
  }

  private static boolean within(List<Prefix> prefixes, InetAddress address) {
    return prefixes.stream().anyMatch(prefix -> prefix.contains(address));
  }

  private void refresh() {
    List<LinkState> states = new ArrayList<>();
    links.keySet().forEach(link -> states.add(link.state()));
    departed.values().forEach(gone -> states.add(gone.state()));
    up =
        states.stream()
            .filter(LinkState.Up.class::isInstance)
            .map(LinkState.Up.class::cast)
            .toList();
    subnets = new LinkedHashMap<>();
    departed.forEach((name, gone) -> subnets.put(name, gone.state().prefixes()));
    links.keySet().forEach(link -> subnets.put(link.linkName(), link.state().prefixes()));
    remembered.clear();
    changed.run();
  }
}
