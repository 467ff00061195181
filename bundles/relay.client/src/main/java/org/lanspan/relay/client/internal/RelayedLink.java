package org.lanspan.relay.client.internal;

import static java.util.stream.Collectors.joining;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.dso.DsoClient;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.relay.LinkId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Rcode;

/**
 * A {@link MulticastLink} whose packets go through a Discovery Relay (§7). It is up while the relay
 * says so, subscribed to or not.
 *
 * <p>The epoch changes when a gap in the traffic begins, not when it ends. Caches are then empty
 * throughout the gap, and the query that ends it goes out at once and is not started over.
 */
final class RelayedLink implements MulticastLink {
  /** How long a packet keeps the link subscribed to, when nothing else does. */
  static final long LINGER_MILLIS = 5000;

  /** How long the relay has to list the link before it is asked why it has not. */
  static final long ASK_WHY_MILLIS = 500;

  /** How long a link that is listed, and yet was refused, is left alone. */
  static final long REFUSAL_MILLIS = 5000;

  /** The protocol does not carry the link's MTU, and none that carries IPv6 has less. */
  private static final int MTU = 1280;

  private static final Logger LOG = LoggerFactory.getLogger(RelayedLink.class);

  final long id;
  final RelayConnection relay;

  private final String name;
  private final Scheduler clock;
  private final LinkDataRequests subscriptions;
  private final List<LinkAttachment> attachments = new CopyOnWriteArrayList<>();
  private LinkState state;
  private long epoch;

  /** What the relay last gave as the reason why the link cannot be used. */
  private @Nullable String refusal;

  private boolean askingWhy;
  private boolean wasUp;
  private boolean closed;
  private Cancellable update = Cancellable.DONE;
  private Cancellable linger = Cancellable.DONE;

  /** The wait before asking why the link is not listed, or before another try after a refusal. */
  private @Nullable Cancellable pause;

  private long lastSentAt = Scheduler.NEVER;
  private long lastQueryAt = Scheduler.NEVER;
  private long packetsIn;
  private long packetsOut;
  private long dropped;

  /** The first epoch must differ from that of any link that this one replaces. */
  RelayedLink(String name, long id, Scheduler clock, RelayConnection relay, long firstEpoch) {
    this.name = name;
    this.id = id;
    this.clock = clock;
    this.relay = relay;
    epoch = firstEpoch;
    subscriptions = new LinkDataRequests(id, this::answered);
    relay.add(this);
    state = currentState();
    wasUp = state instanceof LinkState.Up;
    updateSoon();
  }

  @Override
  public String linkName() {
    return name;
  }

  @Override
  public LinkState state() {
    return state;
  }

  @Override
  public long lastQueryAt() {
    return lastQueryAt;
  }

  @Override
  public Attachment attach(Listener listener) {
    LinkAttachment attachment = new LinkAttachment(listener);
    attachments.add(attachment);
    return attachment;
  }

  /** Says nothing to the listeners: a successor may take over before they would notice. */
  void close() {
    closed = true;
    update.cancel();
    linger.cancel();
    endPause();
    DsoClient session = relay.session();
    if (session != null) {
      subscriptions.setFamilies(Set.of(), session);
    }
    relay.remove(this);
  }

  /** A packet that was on its way when the subscription ended is discarded (§5). */
  void heard(Family family, InetSocketAddress source, byte[] message) {
    if (subscriptions.has(family) && !askingWhy) {
      packetsIn++;
      attachments.forEach(attachment -> attachment.deliver(source, message));
    }
  }

  void availabilityChanged() {
    clearRefusal();
    if (relay.availability.families(id).isEmpty()) {
      // Now, since the link may be back before the update.
      epoch++;
    }
    updateSoon();
  }

  void sessionEnded() {
    clearRefusal();
    subscriptions.forget();
    epoch++;
    update();
  }

  /** Lets the reports of both families arrive, and keeps listeners out of their own calls. */
  void updateSoon() {
    update.cancel();
    if (!closed) {
      update = clock.after(0, this::update);
    }
  }

  StatusItem status() {
    boolean up = state instanceof LinkState.Up;
    StatusItem.Builder item =
        StatusItem.of("link", name).fact("relay", relay.name).fact("id", Long.toString(id));
    (!up && isConnecting() ? ItemState.Link.CONNECTING : ItemState.Link.of(state))
        .addTo(item)
        .fact("traffic", up && !subscriptions.isEmpty() ? "subscribed" : "idle")
        .fact("prefixes", prefixText())
        .counter("packets_in", packetsIn)
        .counter("packets_out", packetsOut)
        .counter("dropped_congested", dropped);
    return (state instanceof LinkState.Down down ? item.problem(down.reason()) : item).build();
  }

  private void update() {
    DsoClient session = relay.session();
    if (session != null && !askingWhy && linkWithSameId() == null) {
      boolean heard = !subscriptions.isEmpty();
      subscriptions.setFamilies(isNeeded() ? usable() : Set.of(), session);
      if (heard && subscriptions.isEmpty()) {
        epoch++;
      }
      if (usable().isEmpty() && refusal == null && pause == null) {
        pause = clock.after(ASK_WHY_MILLIS, () -> askWhyUnlisted(session));
      }
    }
    linger.cancel();
    if (lastSentAt + LINGER_MILLIS > clock.now()) {
      linger = clock.after(lastSentAt + LINGER_MILLIS - clock.now(), this::update);
    }
    become(currentState());
  }

  /** Whether the first attempt to use it has yet to succeed or fail. */
  private boolean isConnecting() {
    boolean failed = relay.session() == null && !relay.failure().isEmpty();
    return !wasUp && !failed && refusal == null && linkWithSameId() == null;
  }

  /** Another link that has this one's relay and id, and had them first. */
  private @Nullable RelayedLink linkWithSameId() {
    RelayedLink holder = relay.holder(id);
    return equals(holder) ? null : holder;
  }

  private boolean isNeeded() {
    return lastSentAt + LINGER_MILLIS > clock.now()
        || attachments.stream().anyMatch(it -> it.needed);
  }

  private Set<Family> usable() {
    return refusal == null && linkWithSameId() == null ? relay.availability.families(id) : Set.of();
  }

  /** Only the response to a request tells a wrong id from a missing grant or a dead interface. */
  private void askWhyUnlisted(DsoClient session) {
    pause = null;
    askingWhy = true;
    subscriptions.setFamilies(Set.of(Family.IPV4), session);
  }

  private void answered(DsoMessage response) {
    if (response.rcode() == Rcode.NOERROR && !askingWhy) {
      return;
    }
    clearRefusal();
    refusal =
        switch (response.rcode()) {
          case Rcode.NOERROR -> "says that its interface for the link is down";
          case Rcode.NXDOMAIN -> "has no link with id " + id;
          case Rcode.REFUSED -> "has not granted link " + id + " to this proxy";
          default -> "answered the request for the link with " + Rcode.string(response.rcode());
        };
    epoch++;
    // The relay reports when an unlisted link becomes usable, but not when a listed one does.
    if (!relay.availability.families(id).isEmpty()) {
      long wait = Math.max(REFUSAL_MILLIS, response.retryDelayMillis().orElse(0));
      pause = clock.after(wait, this::availabilityChanged);
    }
    updateSoon();
  }

  private void clearRefusal() {
    refusal = null;
    askingWhy = false;
    endPause();
  }

  private void endPause() {
    if (pause != null) {
      pause.cancel();
      pause = null;
    }
  }

  private LinkState currentState() {
    RelayedLink duplicate = linkWithSameId();
    if (duplicate != null) {
      return new LinkState.Down("link '" + duplicate.name + "' has this relay and id");
    }
    String relayText = "relay " + relay.name;
    if (relay.session() == null) {
      return new LinkState.Down(
          relay.failure().isEmpty()
              ? "connecting to " + relayText
              : relayText + ": " + relay.failure());
    }
    if (usable().isEmpty()) {
      return new LinkState.Down(
          relayText + " " + (refusal == null ? "does not offer the link" : refusal));
    }
    return new LinkState.Up(usable(), relay.availability.prefixes(id), List.of(), MTU, epoch);
  }

  private void become(LinkState next) {
    LinkState before = state;
    if (next.equals(before)) {
      return;
    }
    state = next;
    wasUp |= next instanceof LinkState.Up;
    if (next instanceof LinkState.Down down && refusal != null) {
      LOG.warn("link {}: {}", name, down.reason());
    } else if (next instanceof LinkState.Up
        && (before instanceof LinkState.Down || !before.prefixes().equals(next.prefixes()))) {
      LOG.info("link {}: up {}", name, prefixText());
    }
    attachments.forEach(attachment -> attachment.stateChanged(next));
  }

  private String prefixText() {
    return state.prefixes().stream().map(Prefix::toString).collect(joining(" "));
  }

  /** Subscribes without waiting for an update, so that the request goes ahead of any packet. */
  private void subscribe() {
    DsoClient session = relay.session();
    if (session != null && !closed && !usable().isEmpty()) {
      subscriptions.setFamilies(usable(), session);
    }
  }

  private final class LinkAttachment implements Attachment {
    private final Listener listener;
    private boolean attached = true;
    private boolean needed;

    LinkAttachment(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void multicast(Family family, byte[] message) {
      if (closed || !usable().contains(family)) {
        return;
      }
      lastSentAt = clock.now();
      if (!subscriptions.has(family)) {
        subscribe();
        updateSoon();
      }
      if (!relay.transmit(new LinkId(family, id), message)) {
        dropped++;
        return;
      }
      packetsOut++;
      if (message.length >= DnsHeader.BYTES && !DnsHeader.isResponse(message)) {
        lastQueryAt = clock.now();
      }
      echo(family, message);
    }

    /** A relay only multicasts. That serves a QU question too, but not a plain resolver. */
    @Override
    public void unicast(InetSocketAddress destination, byte[] message) {
      if (destination.getPort() == PORT) {
        multicast(Family.of(destination.getAddress()), message);
      }
    }

    @Override
    public void needTraffic(boolean need) {
      if (needed != need && attached) {
        needed = need;
        if (need) {
          subscribe();
        } else {
          updateSoon();
        }
      }
    }

    @Override
    public void cancel() {
      needTraffic(false);
      attached = false;
      attachments.remove(this);
    }

    /** The relay does not send a connection its own packets, nor tell its address on the link. */
    private void echo(Family family, byte[] message) {
      for (LinkAttachment other : attachments) {
        if (other != this && other.needed) {
          byte[] unspecified = new byte[family == Family.IPV4 ? 4 : 16];
          InetSocketAddress source = new InetSocketAddress(Addresses.of(unspecified), PORT);
          clock.after(0, () -> other.deliver(source, message));
        }
      }
    }

    private void deliver(InetSocketAddress source, byte[] message) {
      if (attached) {
        listener.received(source, message);
      }
    }

    private void stateChanged(LinkState next) {
      if (attached) {
        listener.stateChanged(next);
      }
    }
  }
}
