package org.lanspan.relay.server.internal;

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
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;
import org.lanspan.api.stream.Stream;
import org.lanspan.wire.dso.DsoChannel;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.DsoServer;
import org.lanspan.wire.dso.Tlv;
import org.lanspan.wire.dso.Usage;
import org.lanspan.wire.relay.LinkId;
import org.lanspan.wire.relay.RelayTlvs;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.WireParseException;

/** The protocol on one authenticated connection (§5, §6, §8). */
final class Session implements DsoServer.Service {
  /** Past this, packets from the links are dropped for the connection (§5). */
  static final int CONGESTED_BYTES = 32 * 1024;

  static final int MAX_SUBSCRIBED_LINKS = 1024;

  final DsoServer dso;
  final Traffic traffic;

  private final Stream stream;
  private final LentLinks links;
  private final Refusals refusals;
  private final Outbox.Backlog backlog;

  /** These last until the client discontinues them, though their link may go and come. */
  private final Map<Long, Set<Family>> subscribed = new HashMap<>();

  private final Map<Long, Tap> taps = new HashMap<>();
  private Client client;
  private @Nullable LinkReports reports;

  Session(
      Scheduler clock,
      Stream stream,
      Client client,
      Traffic traffic,
      LentLinks links,
      Refusals refusals) {
    this.stream = stream;
    this.client = client;
    this.traffic = traffic;
    this.links = links;
    this.refusals = refusals;
    backlog = new Outbox.Backlog(clock, traffic);
    dso = new DsoServer(clock, DsoChannel.of(stream), this);
  }

  Client client() {
    return client;
  }

  /** The client's links, or the links' identifiers, may have changed. */
  void review(Client now) {
    client = now;
    subscribed.keySet().forEach(this::retap);
    if (reports != null) {
      reports.available().stream().filter(id -> granted(id) == null).forEach(this::report);
      links.all().forEach(lent -> report(lent.id));
    }
  }

  /** Tells the client how this link now is, if it has asked to be told. */
  void report(long id) {
    LentLink lent = granted(id);
    if (reports != null) {
      reports.report(id, lent == null ? null : lent.state());
    }
  }

  /** Leaves every link. */
  void release() {
    taps.values().forEach(Tap::close);
    taps.clear();
    subscribed.clear();
    reports = null;
  }

  @Override
  public boolean active() {
    return reports != null || !subscribed.isEmpty();
  }

  @Override
  public Usage usage(int type) {
    return switch (type) {
      case LINK_DATA_REQUEST, LINK_STATE_REQUEST -> Usage.REQUEST;
      case LINK_DATA_DISCONTINUE, LINK_STATE_DISCONTINUE, MDNS_MESSAGE -> Usage.UNIDIRECTIONAL;
      case LINK_AVAILABLE, LINK_UNAVAILABLE, LINK_IDENTIFIER, IP_SOURCE, LINK_PREFIX ->
          Usage.FORBIDDEN;
      default -> Usage.UNKNOWN;
    };
  }

  @Override
  public void received(DsoMessage message) throws WireParseException {
    int type = message.primary().type();
    switch (type) {
      case LINK_DATA_REQUEST -> subscribe(message, LinkId.in(type, message));
      case LINK_DATA_DISCONTINUE -> discontinue(LinkId.in(type, message));
      case MDNS_MESSAGE ->
          transmit(LinkId.in(LINK_IDENTIFIER, message), RelayTlvs.only(type, message).data());
      default -> linkState(message);
    }
  }

  private void subscribe(DsoMessage request, LinkId link) {
    LentLink lent = links.withId(link.id());
    if (subscribed.getOrDefault(link.id(), Set.of()).contains(link.family())) {
      dso.abort("it asked twice for link " + link.id());
    } else if (lent == null) {
      refuse(request, Rcode.NXDOMAIN, "no link has id " + link.id());
    } else if (granted(link.id()) == null) {
      refuse(request, Rcode.REFUSED, "link '" + lent.name + "' is not granted to it");
    } else if (subscribed.size() >= MAX_SUBSCRIBED_LINKS && !subscribed.containsKey(link.id())) {
      refuse(request, Rcode.SERVFAIL, "it has subscribed to too many links");
    } else {
      dso.respond(request, Rcode.NOERROR);
      subscribed.computeIfAbsent(link.id(), id -> EnumSet.noneOf(Family.class)).add(link.family());
      retap(link.id());
    }
  }

  private void refuse(DsoMessage request, int rcode, String cause) {
    refusals.request(client, cause);
    dso.respond(request, rcode);
  }

  /** One for no subscription is harmless: its request may have been refused meanwhile. */
  private void discontinue(LinkId link) {
    Set<Family> families = subscribed.get(link.id());
    if (families != null && families.remove(link.family())) {
      if (families.isEmpty()) {
        subscribed.remove(link.id());
      }
      retap(link.id());
    }
  }

  private void transmit(LinkId link, byte[] message) {
    Tap tap = taps.get(link.id());
    if (tap == null) {
      traffic.unsubscribed++;
    } else {
      tap.transmit(link.family(), message);
    }
  }

  private void linkState(DsoMessage message) throws WireParseException {
    if (message.primary().length() != 0) {
      throw new WireParseException("a link state TLV with data");
    }
    if (message.primary().type() == LINK_STATE_DISCONTINUE) {
      reports = null;
      return;
    }
    dso.respond(message, Rcode.NOERROR);
    reports = new LinkReports(dso::send);
    links.all().forEach(lent -> report(lent.id));
  }

  private @Nullable LentLink granted(long id) {
    LentLink lent = links.withId(id);
    return lent != null && client.links().contains(lent.name) ? lent : null;
  }

  /** Keeps a tap exactly while the link is both subscribed to and granted. */
  private void retap(long id) {
    Set<Family> families = subscribed.getOrDefault(id, Set.of());
    LentLink lent = families.isEmpty() ? null : granted(id);
    Tap old = taps.get(id);
    if (old != null && old.lent != lent) {
      taps.remove(id);
      old.close();
    }
    if (lent != null) {
      taps.computeIfAbsent(
              id, key -> new Tap(lent, backlog, traffic, (from, bytes) -> forward(id, from, bytes)))
          .carry(families);
    }
  }

  private void forward(long id, InetSocketAddress source, byte[] message) {
    if (stream.queuedBytes() + message.length > CONGESTED_BYTES) {
      traffic.congested++;
      return;
    }
    traffic.forwarded++;
    dso.send(
        DsoMessage.unidirectional(
            Tlv.of(MDNS_MESSAGE, message),
            RelayTlvs.source(source),
            new LinkId(Family.of(source.getAddress()), id).as(LINK_IDENTIFIER)));
  }
}
