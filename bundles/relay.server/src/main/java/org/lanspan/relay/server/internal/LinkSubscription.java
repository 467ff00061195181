package org.lanspan.relay.server.internal;

import java.net.InetSocketAddress;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.net.Family;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;

/**
 * Carries mDNS packets both ways between one link and one connection that has subscribed to it.
 * Each has an attachment of its own, so that clients hear each other and never themselves.
 */
final class LinkSubscription implements MulticastLink.Listener {
  /** With its IP and UDP headers (RFC 6762 §17). */
  private static final int MAX_PACKET_BYTES = 9000;

  final ServedLink served;

  private final ClientCounters counters;
  private final BiConsumer<InetSocketAddress, byte[]> forward;
  private final Set<Family> families = EnumSet.noneOf(Family.class);
  private final TransmitQueue queries;
  private final TransmitQueue responses;
  private MulticastLink.@Nullable Attachment attachment;

  LinkSubscription(
      ServedLink served,
      TransmitQueue.Backlog backlog,
      ClientCounters counters,
      BiConsumer<InetSocketAddress, byte[]> forward) {
    this.served = served;
    this.counters = counters;
    this.forward = forward;
    queries = new TransmitQueue(backlog, this::send);
    responses = new TransmitQueue(backlog, this::send);
    served.subscriptions.add(this);
    reconnect(true);
  }

  /** Carries exactly these families from now on. */
  void setFamilies(Set<Family> wanted) {
    for (Family family : Family.values()) {
      if (wanted.contains(family)) {
        families.add(family);
      } else if (families.remove(family)) {
        queries.drop(family);
        responses.drop(family);
      }
    }
  }

  /** Follows the link's limiter, and its service if that was replaced. */
  void reconnect(boolean replaced) {
    MulticastLink link = served.link();
    RateLimiter limiter = served.limiter();
    if (replaced) {
      detach();
      if (link != null) {
        attachment = link.attach(this);
        attachment.needTraffic(true);
      }
    }
    queries.setRateLimit(link == null || limiter == null ? null : limiter::request);
    responses.setRateLimit(link == null ? null : served.responses::request);
  }

  void close() {
    setFamilies(Set.of());
    queries.setRateLimit(null);
    responses.setRateLimit(null);
    detach();
    served.subscriptions.remove(this);
  }

  /** Puts a client's message on the link, if it may go there (§3.2, §6). */
  void transmit(Family family, byte[] message) {
    if (!families.contains(family)
        || !(served.state() instanceof LinkState.Up up)
        || !up.families().contains(family)) {
      counters.unsubscribed++;
      return;
    }
    int packetBytes = message.length + (family == Family.IPV4 ? 28 : 48);
    MdnsPacket packet = packetBytes > MAX_PACKET_BYTES ? null : MdnsReader.readStrictly(message);
    if (packet == null || !isValid(packet, packetBytes > up.mtu())) {
      counters.malformed++;
    } else if (!packet.isResponse()) {
      queries.add(family, message);
    } else if (attachment != null && served.responses.tryTake()) {
      // At once, or the goodbyes of a client that is closing would be lost.
      send(family, message);
    } else {
      responses.add(family, message);
    }
  }

  @Override
  public void stateChanged(LinkState state) {
    // The ServedLink hears of it once for all its subscriptions.
  }

  @Override
  public void received(InetSocketAddress source, byte[] message) {
    if (families.contains(Family.of(source.getAddress()))) {
      forward.accept(source, message);
    }
  }

  /** A packet that has to be fragmented may hold one record only (RFC 6762 §17). */
  private static boolean isValid(MdnsPacket packet, boolean fragmented) {
    int records =
        packet.answers().size() + packet.authorities().size() + packet.additionals().size();
    int parts = records + packet.questions().size();
    return packet.isStandard() && parts > 0 && (!fragmented || records == 1);
  }

  private void send(Family family, byte[] message) {
    if (attachment != null) {
      if (DnsHeader.isResponse(message)) {
        counters.responsesSent++;
      } else {
        counters.queriesSent++;
      }
      attachment.multicast(family, message);
    }
  }

  private void detach() {
    if (attachment != null) {
      attachment.cancel();
      attachment = null;
    }
  }
}
