package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.srp.Owner;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.status.StatusItem;
import org.lanspan.sleep.internal.AddressOwnerCheck.Result;
import org.lanspan.sleep.internal.SleepCounters.Event;
import org.lanspan.sleep.internal.frame.PacketSocket;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;
import org.xbill.DNS.Section;

/**
 * Runs the sleep proxy on one link: decides which hosts and addresses may be served there, and
 * notices when a host resumes mDNS.
 */
final class SleepLink implements MulticastLink.Listener, FrameDispatcher.Events {
  private static final Logger LOG = LoggerFactory.getLogger(SleepLink.class);

  static final int MAX_HOSTS = 32;
  static final int MAX_ADDRESSES = 128;
  static final int MAX_HOST_ADDRESSES = 8;
  static final long REOPEN_MILLIS = 30_000;

  /** Reports changes of the link and its hosts. */
  interface Events extends SleepingHost.Events {
    /** What the link can serve may have changed, and it may have released every host. */
    void linkChanged();

    /** The host is back, and speaks mDNS for itself. */
    void resumedMdns(Name host);
  }

  private final Scheduler clock;
  private final PacketSocket.Opener opener;
  private final MulticastLink link;
  private final Events events;
  private final Cancellable attachment;
  private final SleepCounters counters = new SleepCounters();
  private LinkState state;
  private @Nullable FrameDispatcher dispatcher;
  private @Nullable String failure;
  private String logged = "";
  private Cancellable reopening = Cancellable.DONE;

  SleepLink(Scheduler clock, PacketSocket.Opener opener, MulticastLink link, Events events) {
    this.clock = clock;
    this.opener = opener;
    this.link = link;
    this.events = events;
    this.state = link.state();
    this.attachment = link.attach(this);
  }

  String name() {
    return link.linkName();
  }

  boolean wraps(MulticastLink other) {
    return link.equals(other);
  }

  /**
   * The length of the longest subnet here from which the update seems to come, or -1. Only an
   * {@link AddressOwnerCheck} proves that it does.
   */
  int prefixLengthOf(Registration registration) {
    List<InetAddress> origins =
        registration.source().isLinkLocalAddress()
            ? registration.addresses()
            : List.of(registration.source());
    return state.prefixes().stream()
        .filter(prefix -> origins.stream().anyMatch(prefix::contains))
        .mapToInt(Prefix::length)
        .max()
        .orElse(-1);
  }

  /** Why no host can be served now. */
  Optional<String> whyUnusable() {
    if (state instanceof LinkState.Down down) {
      return Optional.of(down.reason());
    }
    return ownAddresses().isEmpty()
        ? Optional.of("a sleep proxy must be on the link itself, and this one is behind a relay")
        : Optional.ofNullable(failure);
  }

  /** May reply inside this call. */
  Cancellable checkAddresses(Registration registration, Owner owner, Consumer<Result> done) {
    Consumer<Result> completed =
        result -> {
          counters.add(
              Event.ADDRESSES_NOT_CLAIMED,
              addressesOf(registration).size() - (long) result.addresses().size());
          List<String> unclaimed = new ArrayList<>(unclaimableReasons(registration));
          unclaimed.addAll(result.unclaimed());
          done.accept(new Result(result.mac(), result.addresses(), unclaimed));
        };
    List<InetAddress> wanted = claimable(registration);
    Optional<String> problem =
        wanted.isEmpty()
            ? Optional.of("it has no address to claim")
            : whyUnusable().or(this::whyTooBusy);
    if (problem.isPresent()) {
      completed.accept(Result.nothing(problem.get()));
      return Cancellable.DONE;
    }
    AddressOwnerCheck check =
        new AddressOwnerCheck(clock, owner, registration.source(), wanted, completed);
    dispatcher().add(check);
    return check;
  }

  /** Takes an update from a host that is already served for all its addresses, or gives false. */
  boolean refresh(Registration registration, Owner owner) {
    SleepingHost.Verified verified = hosts().get(registration.host());
    List<InetAddress> claimable = claimable(registration);
    if (dispatcher == null
        || verified == null
        || !verified.mac().isNamedBy(owner)
        || !verified.addresses().containsAll(claimable)) {
      return false;
    }
    dispatcher.resolve(claimable);
    return true;
  }

  /** Those of its addresses that could be a host's on this link. */
  List<InetAddress> claimable(Registration registration) {
    return addressesOf(registration).stream()
        .filter(address -> whyUnclaimable(address).isEmpty())
        .limit(MAX_HOST_ADDRESSES)
        .toList();
  }

  /** Why the others are not, for the first few of them. */
  List<String> unclaimableReasons(Registration registration) {
    List<InetAddress> claimable = claimable(registration);
    return addressesOf(registration).stream()
        .filter(address -> !claimable.contains(address))
        .limit(MAX_HOST_ADDRESSES)
        .map(
            address -> Addresses.text(address) + whyUnclaimable(address).orElse(" is one too many"))
        .toList();
  }

  /** Gives the reason if it cannot. */
  Optional<String> serve(SleepingHost.Verified verified) {
    if (whyUnusable().isPresent()) {
      return whyUnusable();
    }
    List<SleepingHost.Verified> others =
        hosts().values().stream().filter(it -> !it.host().equals(verified.host())).toList();
    int addresses = others.stream().mapToInt(other -> other.addresses().size()).sum();
    if (others.size() == MAX_HOSTS || addresses + verified.addresses().size() > MAX_ADDRESSES) {
      counters.count(Event.OVER_LIMIT);
      release(verified.host());
      return Optional.of(
          "the link is at its limit of " + MAX_HOSTS + " hosts or " + MAX_ADDRESSES + " addresses");
    }
    dispatcher().serve(verified);
    return Optional.empty();
  }

  void release(Name host) {
    if (dispatcher != null) {
      dispatcher.release(host);
    }
  }

  Optional<SleepingHost.State> state(Name host) {
    return dispatcher == null ? Optional.empty() : dispatcher.state(host);
  }

  Map<Name, SleepingHost.Verified> hosts() {
    return dispatcher == null ? Map.of() : dispatcher.hosts();
  }

  void close() {
    attachment.cancel();
    reopening.cancel();
    closeDispatcher("the sleep proxy was stopping");
  }

  void describe(StatusItem.Builder item) {
    counters.describe(item);
    item.gauge("hosts", hosts().size());
    whyUnusable().ifPresent(item::problem);
  }

  @Override
  public void stateChanged(LinkState next) {
    boolean sameDevice =
        state instanceof LinkState.Up was
            && next instanceof LinkState.Up is
            && was.epoch() == is.epoch();
    state = next;
    if (!sameDevice) {
      reopening.cancel();
      failure = null;
      closeDispatcher("the link went down");
    }
    events.linkChanged();
  }

  /** Looks for a sleeper's OWNER option with a new sequence number (owner-option draft §3). */
  @Override
  public void received(InetSocketAddress source, byte[] message) {
    // The option is in the additional section, which most queries lack.
    if (dispatcher == null
        || message.length < DnsHeader.BYTES
        || DnsHeader.count(message, Section.ADDITIONAL) == 0) {
      return;
    }
    for (MdnsPacket.Option option : MdnsReader.read(message).options()) {
      if (option.code() == Owner.OPTION_CODE) {
        Owner.parse(option.data()).ifPresent(this::ownerOptionSeen);
      }
    }
  }

  @Override
  public void idle() {
    closeDispatcher("nothing was left to do");
  }

  @Override
  public void failed(String reason) {
    if (!reason.equals(logged)) {
      logged = reason;
      LOG.warn("no sleep proxy on {}: {}", name(), reason);
    }
    failure = reason;
    closeDispatcher(reason);
    events.linkChanged();
    reopening =
        clock.after(
            REOPEN_MILLIS,
            () -> {
              failure = null;
              events.linkChanged();
            });
  }

  private void ownerOptionSeen(Owner now) {
    for (SleepingHost.Verified verified : hosts().values()) {
      // One behind is a late packet from its previous time awake.
      int behind = (verified.owner().sequence() - now.sequence()) & 0xFF;
      if (now.primaryMac().equals(verified.owner().primaryMac()) && behind > 1) {
        events.resumedMdns(verified.host());
      }
    }
  }

  private FrameDispatcher dispatcher() {
    if (dispatcher == null) {
      dispatcher = new FrameDispatcher(clock, counters, opener, this::ownAddresses, this, events);
    }
    return dispatcher;
  }

  private void closeDispatcher(String reason) {
    FrameDispatcher ending = dispatcher;
    dispatcher = null;
    if (ending != null) {
      ending.close(reason);
    }
  }

  private Optional<String> whyTooBusy() {
    if (dispatcher == null || dispatcher.checksUnderWay() < MAX_HOSTS) {
      return Optional.empty();
    }
    counters.count(Event.OVER_LIMIT);
    return Optional.of(MAX_HOSTS + " other hosts were being checked");
  }

  private Optional<String> whyUnclaimable(InetAddress address) {
    if (ownAddresses().contains(address)) {
      return Optional.of(" is the gateway's own");
    }
    boolean onLink = state.prefixes().stream().anyMatch(prefix -> prefix.contains(address));
    return onLink || address.isLinkLocalAddress()
        ? Optional.empty()
        : Optional.of(" is not on the link");
  }

  private List<InetAddress> ownAddresses() {
    return state instanceof LinkState.Up up ? up.addresses() : List.of();
  }

  private static List<InetAddress> addressesOf(Registration registration) {
    return Stream.concat(
            registration.addresses().stream(), registration.linkLocalAddresses().stream())
        .distinct()
        .toList();
  }
}
