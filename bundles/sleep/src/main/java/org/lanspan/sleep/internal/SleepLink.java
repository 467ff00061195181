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
import org.lanspan.sleep.internal.Inquiry.Finding;
import org.lanspan.sleep.internal.Tally.Event;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;

/**
 * A {@code sleep_proxy} link: decides what may be claimed there, and keeps a {@link Watch} at need.
 */
final class SleepLink implements MulticastLink.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(SleepLink.class);

  static final int MAX_HOSTS = 32;
  static final int MAX_ADDRESSES = 128;
  static final int MAX_HOST_ADDRESSES = 8;
  static final long REOPEN_MILLIS = 30_000;

  /** What becomes of the link's hosts. */
  interface Events {
    /** What the link can serve may have changed, and it may have released every host. */
    void reconsider();

    void lost(Name host, InetAddress address, Mac to);

    void stayedAwake(Name host);

    /** The host is back, and speaks mDNS for itself. */
    void spoke(Name host);
  }

  private final Scheduler clock;
  private final Tap.Opener opener;
  private final MulticastLink link;
  private final Events events;
  private final Cancellable attachment;
  private final Tally tally = new Tally();
  private LinkState state;
  private @Nullable Watch watch;
  private @Nullable String failure;
  private String logged = "";
  private Cancellable reopening = Cancellable.DONE;

  SleepLink(Scheduler clock, Tap.Opener opener, MulticastLink link, Events events) {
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
   * inquiry proves it.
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
  Optional<String> obstacle() {
    if (state instanceof LinkState.Down down) {
      return Optional.of(down.reason());
    }
    return ownAddresses().isEmpty()
        ? Optional.of("a sleep proxy must be on the link itself, and this one is behind a relay")
        : Optional.ofNullable(failure);
  }

  /** May reply inside this call. */
  Cancellable inquire(Registration registration, Owner owner, Consumer<Finding> done) {
    Consumer<Finding> completed =
        finding -> {
          tally.add(
              Event.ADDRESSES_NOT_CLAIMED,
              addressesOf(registration).size() - (long) finding.addresses().size());
          List<String> doubts = new ArrayList<>(objections(registration));
          doubts.addAll(finding.doubts());
          done.accept(new Finding(finding.mac(), finding.addresses(), doubts));
        };
    List<InetAddress> wanted = claimable(registration);
    Optional<String> obstacle =
        wanted.isEmpty() ? Optional.of("it has no address to claim") : obstacle().or(this::crowded);
    if (obstacle.isPresent()) {
      completed.accept(Finding.nothing(obstacle.get()));
      return Cancellable.DONE;
    }
    return watch().inquire(owner, registration.source(), wanted, completed);
  }

  /** Takes an update from a host that is already served for all its addresses, or gives false. */
  boolean refresh(Registration registration, Owner owner) {
    Sleeper.Terms terms = hosts().get(registration.host());
    List<InetAddress> claimable = claimable(registration);
    if (watch == null
        || terms == null
        || !terms.mac().isNamedBy(owner)
        || !terms.addresses().containsAll(claimable)) {
      return false;
    }
    watch.resolve(claimable);
    return true;
  }

  /** Those of its addresses that could be a host's on this link. */
  List<InetAddress> claimable(Registration registration) {
    return addressesOf(registration).stream()
        .filter(address -> objection(address).isEmpty())
        .limit(MAX_HOST_ADDRESSES)
        .toList();
  }

  /** Why the others are not, for the first few of them. */
  List<String> objections(Registration registration) {
    List<InetAddress> claimable = claimable(registration);
    return addressesOf(registration).stream()
        .filter(address -> !claimable.contains(address))
        .limit(MAX_HOST_ADDRESSES)
        .map(address -> Addresses.text(address) + objection(address).orElse(" is one too many"))
        .toList();
  }

  /** Gives the reason if it cannot. */
  Optional<String> serve(Name host, Sleeper.Terms terms) {
    if (obstacle().isPresent()) {
      return obstacle();
    }
    List<Sleeper.Terms> others =
        hosts().entrySet().stream()
            .filter(entry -> !entry.getKey().equals(host))
            .map(Map.Entry::getValue)
            .toList();
    int addresses = others.stream().mapToInt(other -> other.addresses().size()).sum();
    if (others.size() == MAX_HOSTS || addresses + terms.addresses().size() > MAX_ADDRESSES) {
      tally.count(Event.OVER_LIMIT);
      release(host);
      return Optional.of(
          "the link is at its limit of " + MAX_HOSTS + " hosts or " + MAX_ADDRESSES + " addresses");
    }
    watch().serve(host, terms);
    return Optional.empty();
  }

  void release(Name host) {
    if (watch != null) {
      watch.release(host);
    }
  }

  Optional<Sleeper.State> state(Name host) {
    return watch == null ? Optional.empty() : watch.state(host);
  }

  Map<Name, Sleeper.Terms> hosts() {
    return watch == null ? Map.of() : watch.hosts();
  }

  void close() {
    attachment.cancel();
    reopening.cancel();
    endWatch("the sleep proxy was stopping");
  }

  void describe(StatusItem.Builder item) {
    tally.describe(item);
    item.gauge("hosts", hosts().size());
    obstacle().ifPresent(item::problem);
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
      endWatch("the link went down");
    }
    events.reconsider();
  }

  /** Looks for a sleeper's OWNER option with a new sequence number (owner-option draft §3). */
  @Override
  public void received(InetSocketAddress source, byte[] message) {
    // The option is in the additional section, which most queries lack.
    if (watch == null || message.length < 12 || (message[10] | message[11]) == 0) {
      return;
    }
    for (MdnsPacket.Option option : MdnsReader.read(message).options()) {
      if (option.code() == Owner.OPTION_CODE) {
        Owner.parse(option.data()).ifPresent(this::heard);
      }
    }
  }

  private void heard(Owner now) {
    hosts()
        .forEach(
            (host, terms) -> {
              // One behind is a late packet from its previous time awake.
              int behind = (terms.owner().sequence() - now.sequence()) & 0xFF;
              if (now.primaryMac().equals(terms.owner().primaryMac()) && behind > 1) {
                events.spoke(host);
              }
            });
  }

  private Watch watch() {
    if (watch == null) {
      watch = new Watch(clock, tally, opener, this::ownAddresses, new WatchEvents());
    }
    return watch;
  }

  private void endWatch(String reason) {
    Watch ending = watch;
    watch = null;
    if (ending != null) {
      ending.close(reason);
    }
  }

  private Optional<String> crowded() {
    if (watch == null || watch.inquiries() < MAX_HOSTS) {
      return Optional.empty();
    }
    tally.count(Event.OVER_LIMIT);
    return Optional.of(MAX_HOSTS + " other hosts were being checked");
  }

  private Optional<String> objection(InetAddress address) {
    if (ownAddresses().contains(address)) {
      return Optional.of(" is the gateway's own");
    }
    return contains(address) || address.isLinkLocalAddress()
        ? Optional.empty()
        : Optional.of(" is not on the link");
  }

  private boolean contains(InetAddress address) {
    return state.prefixes().stream().anyMatch(prefix -> prefix.contains(address));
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

  private final class WatchEvents implements Watch.Events {
    @Override
    public void lost(Name host, InetAddress address, Mac to) {
      events.lost(host, address, to);
    }

    @Override
    public void stayedAwake(Name host) {
      events.stayedAwake(host);
    }

    @Override
    public void idle() {
      endWatch("nothing was left to do");
    }

    @Override
    public void failed(String reason) {
      if (!reason.equals(logged)) {
        logged = reason;
        LOG.warn("no sleep proxy on {}: {}", name(), reason);
      }
      failure = reason;
      endWatch(reason);
      events.reconsider();
      reopening =
          clock.after(
              REOPEN_MILLIS,
              () -> {
                failure = null;
                events.reconsider();
              });
    }
  }
}
