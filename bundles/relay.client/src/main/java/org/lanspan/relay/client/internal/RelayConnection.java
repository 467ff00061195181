package org.lanspan.relay.client.internal;

import static org.lanspan.wire.relay.RelayTlvs.IP_SOURCE;
import static org.lanspan.wire.relay.RelayTlvs.LINK_AVAILABLE;
import static org.lanspan.wire.relay.RelayTlvs.LINK_DATA_DISCONTINUE;
import static org.lanspan.wire.relay.RelayTlvs.LINK_DATA_REQUEST;
import static org.lanspan.wire.relay.RelayTlvs.LINK_IDENTIFIER;
import static org.lanspan.wire.relay.RelayTlvs.LINK_PREFIX;
import static org.lanspan.wire.relay.RelayTlvs.LINK_STATE_DISCONTINUE;
import static org.lanspan.wire.relay.RelayTlvs.LINK_STATE_REQUEST;
import static org.lanspan.wire.relay.RelayTlvs.LINK_UNAVAILABLE;
import static org.lanspan.wire.relay.RelayTlvs.MDNS_MESSAGE;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.wire.DeadlineTimer;
import org.lanspan.wire.dso.DsoClient;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.Timeouts;
import org.lanspan.wire.dso.Tlv;
import org.lanspan.wire.dso.Usage;
import org.lanspan.wire.relay.LinkId;
import org.lanspan.wire.relay.RelayTlvs;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/**
 * Keeps the client's one DSO connection to a Discovery Relay open (§4), and carries the mDNS
 * packets and state of all its links.
 */
final class RelayConnection {
  /**
   * With {@link #ALIVE_CHECK_MILLIS}, less than the 6 s after which a query is taken as unanswered.
   */
  static final long RESPONSE_TIMEOUT_MILLIS = 4000;

  /** If the relay is silent for this long after a packet of ours, it is sent a Keepalive. */
  static final long ALIVE_CHECK_MILLIS = 1000;

  static final int CONGESTED_BYTES = 64 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(RelayConnection.class);
  private static final Timeouts TIMEOUTS = new Timeouts(15_000, Timeouts.MIN_KEEPALIVE_MILLIS);
  private static final StreamOptions OPTIONS = new StreamOptions(2 * CONGESTED_BYTES, 10_000);
  private static final long UNSUITABLE_DELAY_MILLIS = 60_000;

  final String name;
  final AvailableLinks availability = new AvailableLinks();

  private final Scheduler clock;
  private final Streams streams;
  private final InetSocketAddress endpoint;
  private final ReconnectBackoff backoff;
  private final DeadlineTimer aliveCheck;
  private final Map<Long, RelayedLink> links = new HashMap<>();

  /** Links whose id another has. A reload changes links one by one, so the other may yet leave. */
  private final List<RelayedLink> duplicates = new ArrayList<>();

  private @Nullable Stream stream;
  private @Nullable DsoClient dso;
  private Cancellable retry = Cancellable.DONE;
  private boolean ready;
  private long attemptedAt;

  /** Empty until the first attempt has failed. */
  private String failure = "";

  private long connects;
  private long failures;

  RelayConnection(
      Scheduler clock, RandomGenerator random, Streams streams, InetSocketAddress endpoint) {
    this.clock = clock;
    this.streams = streams;
    this.endpoint = endpoint;
    name = Addresses.text(endpoint);
    backoff = new ReconnectBackoff(clock, random);
    aliveCheck = new DeadlineTimer(clock, () -> Objects.requireNonNull(dso).checkAlive());
    connect();
  }

  /** The session, once the relay has agreed to report on its links. */
  @Nullable DsoClient session() {
    return ready ? dso : null;
  }

  /** Why there is no session; empty while the first attempt is under way. */
  String failure() {
    return failure;
  }

  /** The link that has the use of this id. */
  @Nullable RelayedLink holder(long id) {
    return links.get(id);
  }

  boolean hasLinks() {
    return !links.isEmpty();
  }

  void add(RelayedLink link) {
    if (links.putIfAbsent(link.id, link) != null) {
      duplicates.add(link);
    }
  }

  void remove(RelayedLink link) {
    links.remove(link.id, link);
    duplicates.remove(link);
    duplicates.removeIf(duplicate -> links.putIfAbsent(duplicate.id, duplicate) == null);
    Optional.ofNullable(links.get(link.id)).ifPresent(RelayedLink::updateSoon);
  }

  /** Sends a packet for a link, unless the connection is congested. */
  boolean transmit(LinkId link, byte[] message) {
    DsoClient session = session();
    if (session == null
        || Objects.requireNonNull(stream).queuedBytes() + message.length > CONGESTED_BYTES - 64) {
      return false;
    }
    session.send(
        DsoMessage.unidirectional(Tlv.of(MDNS_MESSAGE, message), link.as(LINK_IDENTIFIER)));
    aliveCheck.ringBy(clock.now() + ALIVE_CHECK_MILLIS);
    return true;
  }

  void close() {
    retry.cancel();
    aliveCheck.cancel();
    ready = false;
    if (dso != null) {
      dso.close();
    }
  }

  StatusItem status() {
    StatusItem.Builder item =
        StatusItem.of("relay", name)
            .fact("state", ready ? "connected" : failure.isEmpty() ? "connecting" : "down")
            .gauge("links", links.size())
            .counter("connects", connects)
            .counter("failures", failures)
            .counter("ignored_links", availability.ignored());
    return (ready || failure.isEmpty() ? item : item.problem(failure)).build();
  }

  private void connect() {
    attemptedAt = clock.now();
    dso =
        DsoClient.open(
            clock,
            TIMEOUTS,
            RESPONSE_TIMEOUT_MILLIS,
            new SessionListener(),
            handler -> stream = streams.connect(endpoint, OPTIONS, handler));
  }

  private void linkStateAnswered(DsoMessage response) {
    if (response.rcode() != Rcode.NOERROR) {
      Objects.requireNonNull(dso).close();
      lost(
          "it answered the Link State Request with " + Rcode.string(response.rcode()),
          response.retryDelayMillis().orElse(UNSUITABLE_DELAY_MILLIS));
      return;
    }
    ready = true;
    connects++;
    backoff.connected();
    LOG.info("{}: connected", name);
    links.values().forEach(RelayedLink::updateSoon);
  }

  private void lost(String reason, long retryDelayMillis) {
    // In TLS 1.3 a client learns of its refusal only after the handshake, and never of the cause.
    boolean refused = !ready && (reason.contains("fatal alert") || reason.contains("reset"));
    String cause = refused ? reason + "; if it refused this proxy, its log says why" : reason;
    if (ready || !cause.equals(failure)) {
      LOG.warn("{}: {}", name, cause);
    }
    // An attempt that hung has been a wait too, or reconnecting would lag behind the end of an
    // outage.
    long wait = backoff.next() - (ready ? 0 : clock.now() - attemptedAt);
    failure = cause;
    failures++;
    ready = false;
    dso = null;
    stream = null;
    aliveCheck.cancel();
    availability.clear();
    retry = clock.after(Math.max(retryDelayMillis, wait), this::connect);
    List.copyOf(links.values()).forEach(RelayedLink::sessionEnded);
  }

  private final class SessionListener implements DsoClient.Listener {
    @Override
    public void established() {
      // This operation never ends, which keeps the session open while no link is in use.
      Objects.requireNonNull(dso)
          .subscribe(
              RelayConnection.this::linkStateAnswered, Tlv.of(LINK_STATE_REQUEST, new byte[0]));
    }

    @Override
    public Usage usage(int type) {
      return switch (type) {
        case MDNS_MESSAGE, LINK_AVAILABLE, LINK_UNAVAILABLE -> Usage.UNIDIRECTIONAL;
        case LINK_DATA_REQUEST, LINK_DATA_DISCONTINUE, LINK_STATE_REQUEST, LINK_STATE_DISCONTINUE ->
            Usage.FORBIDDEN;
        case LINK_IDENTIFIER, IP_SOURCE, LINK_PREFIX -> Usage.FORBIDDEN;
        default -> Usage.UNKNOWN;
      };
    }

    @Override
    public void received(DsoMessage message) throws WireParseException {
      aliveCheck.cancel();
      int type = message.primary().type();
      LinkId about = LinkId.in(type == MDNS_MESSAGE ? LINK_IDENTIFIER : type, message);
      RelayedLink link = links.get(about.id());
      if (type == MDNS_MESSAGE) {
        InetSocketAddress source = RelayTlvs.readSource(RelayTlvs.only(IP_SOURCE, message));
        if (link != null) {
          link.heard(about.family(), source, message.primary().data());
        }
        return;
      }
      if (type == LINK_AVAILABLE) {
        availability.add(about, message.all(LINK_PREFIX), link != null);
      } else {
        availability.remove(about);
      }
      if (link != null) {
        link.availabilityChanged();
      }
    }

    @Override
    public void ended(String reason, OptionalLong retryDelayMillis) {
      lost(reason, retryDelayMillis.orElse(0));
    }
  }
}
