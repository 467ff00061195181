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

/**
 * Handles the DSO messages of one authenticated relay client: link requests, link state and mDNS
 * messages (§5, §6, §8).
 */
final class RelaySession implements DsoServer.Service {
  /** Past this, packets from the links are dropped for the connection (§5). */
  static final int CONGESTED_BYTES = 32 * 1024;

  static final int MAX_SUBSCRIBED_LINKS = 1024;

  final DsoServer dso;

  private final ClientCounters counters;
  private final Stream stream;
  private final ServedLinks links;
  private final RefusalLog refusals;
  private final TransmitQueue.Backlog backlog;

  /** These last until the client discontinues them, though their link may go and come. */
  private final Map<Long, Set<Family>> subscribed = new HashMap<>();

  private final Map<Long, LinkSubscription> subscriptions = new HashMap<>();
  private AllowedClient client;
  private @Nullable LinkStateReports reports;

  RelaySession(
      Scheduler clock,
      Stream stream,
      AllowedClient client,
      ClientCounters counters,
      ServedLinks links,
      RefusalLog refusals) {
    this.stream = stream;
    this.client = client;
    this.counters = counters;
    this.links = links;
    this.refusals = refusals;
    backlog = new TransmitQueue.Backlog(clock, counters);
    dso = new DsoServer(clock, DsoChannel.of(stream), this);
  }

  AllowedClient client() {
    return client;
  }

  /** The client's links, or the links' identifiers, may have changed. */
  void reauthorize(AllowedClient now) {
    client = now;
    subscribed.keySet().forEach(this::updateSubscription);
    if (reports != null) {
      reports.available().stream().filter(id -> granted(id) == null).forEach(this::report);
      links.all().forEach(served -> report(served.id));
    }
  }

  /** Tells the client how this link now is, if it has asked to be told. */
  void report(long id) {
    ServedLink served = granted(id);
    if (reports != null) {
      reports.report(id, served == null ? null : served.state());
    }
  }

  /** Leaves every link. */
  void release() {
    subscriptions.values().forEach(LinkSubscription::close);
    subscriptions.clear();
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
    ServedLink served = links.withId(link.id());
    if (subscribed.getOrDefault(link.id(), Set.of()).contains(link.family())) {
      dso.abort("it asked twice for link " + link.id());
    } else if (served == null) {
      refuse(request, Rcode.NXDOMAIN, "no link has id " + link.id());
    } else if (granted(link.id()) == null) {
      refuse(request, Rcode.REFUSED, "link '" + served.name + "' is not granted to it");
    } else if (subscribed.size() >= MAX_SUBSCRIBED_LINKS && !subscribed.containsKey(link.id())) {
      refuse(request, Rcode.SERVFAIL, "it has subscribed to too many links");
    } else {
      dso.respond(request, Rcode.NOERROR);
      subscribed.computeIfAbsent(link.id(), id -> EnumSet.noneOf(Family.class)).add(link.family());
      updateSubscription(link.id());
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
      updateSubscription(link.id());
    }
  }

  private void transmit(LinkId link, byte[] message) {
    LinkSubscription subscription = subscriptions.get(link.id());
    if (subscription == null) {
      counters.unsubscribed++;
    } else {
      subscription.transmit(link.family(), message);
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
    reports = new LinkStateReports(dso::send);
    links.all().forEach(served -> report(served.id));
  }

  private @Nullable ServedLink granted(long id) {
    ServedLink served = links.withId(id);
    return served != null && client.links().contains(served.name) ? served : null;
  }

  /** Carries the link's packets exactly while it is both subscribed to and granted. */
  private void updateSubscription(long id) {
    Set<Family> families = subscribed.getOrDefault(id, Set.of());
    ServedLink served = families.isEmpty() ? null : granted(id);
    LinkSubscription old = subscriptions.get(id);
    if (old != null && old.served != served) {
      subscriptions.remove(id);
      old.close();
    }
    if (served != null) {
      subscriptions
          .computeIfAbsent(
              id,
              key ->
                  new LinkSubscription(
                      served, backlog, counters, (from, bytes) -> forward(id, from, bytes)))
          .setFamilies(families);
    }
  }

  private void forward(long id, InetSocketAddress source, byte[] message) {
    if (stream.queuedBytes() + message.length > CONGESTED_BYTES) {
      counters.congested++;
      return;
    }
    counters.forwarded++;
    dso.send(
        DsoMessage.unidirectional(
            Tlv.of(MDNS_MESSAGE, message),
            RelayTlvs.source(source),
            new LinkId(Family.of(source.getAddress()), id).as(LINK_IDENTIFIER)));
  }
}
