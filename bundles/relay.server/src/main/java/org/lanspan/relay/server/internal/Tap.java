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
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;

/**
 * One connection's place on one link. Each has an attachment of its own, so that clients hear each
 * other and never themselves.
 */
final class Tap implements MulticastLink.Listener {
  /** With its IP and UDP headers (RFC 6762 §17). */
  private static final int MAX_PACKET_BYTES = 9000;

  final LentLink lent;

  private final Traffic traffic;
  private final BiConsumer<InetSocketAddress, byte[]> forward;
  private final Set<Family> families = EnumSet.noneOf(Family.class);
  private final Outbox queries;
  private final Outbox responses;
  private MulticastLink.@Nullable Attachment attachment;

  Tap(
      LentLink lent,
      Outbox.Backlog backlog,
      Traffic traffic,
      BiConsumer<InetSocketAddress, byte[]> forward) {
    this.lent = lent;
    this.traffic = traffic;
    this.forward = forward;
    queries = new Outbox(backlog, this::sendQuery);
    responses = new Outbox(backlog, this::sendResponse);
    lent.taps.add(this);
    reconnect(true);
  }

  /** Carries exactly these families from now on. */
  void carry(Set<Family> wanted) {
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
    MulticastLink link = lent.link();
    RateLimiter limiter = lent.limiter();
    if (replaced) {
      detach();
      if (link != null) {
        attachment = link.attach(this);
        attachment.needTraffic(true);
      }
    }
    queries.drawOn(link == null || limiter == null ? null : limiter::request);
    responses.drawOn(link == null ? null : lent.responses::request);
  }

  void close() {
    carry(Set.of());
    queries.drawOn(null);
    responses.drawOn(null);
    detach();
    lent.taps.remove(this);
  }

  /** Puts a client's message on the link, if it may go there (§3.2, §6). */
  void transmit(Family family, byte[] message) {
    if (!families.contains(family)
        || !(lent.state() instanceof LinkState.Up up)
        || !up.families().contains(family)) {
      traffic.unsubscribed++;
      return;
    }
    int packetBytes = message.length + (family == Family.IPV4 ? 28 : 48);
    MdnsPacket packet = packetBytes > MAX_PACKET_BYTES ? null : MdnsReader.readStrictly(message);
    if (packet == null || !isSound(packet, packetBytes > up.mtu())) {
      traffic.malformed++;
    } else if (!packet.isResponse()) {
      queries.add(family, message);
    } else if (attachment != null && lent.responses.tryTake()) {
      // At once, or the goodbyes of a client that is closing would be lost.
      sendResponse(family, message);
    } else {
      responses.add(family, message);
    }
  }

  @Override
  public void stateChanged(LinkState state) {
    // The lent link hears of it once for all its taps.
  }

  @Override
  public void received(InetSocketAddress source, byte[] message) {
    if (families.contains(Family.of(source.getAddress()))) {
      forward.accept(source, message);
    }
  }

  /** A packet that has to be fragmented may hold one record only (RFC 6762 §17). */
  private static boolean isSound(MdnsPacket packet, boolean fragmented) {
    int records =
        packet.answers().size() + packet.authorities().size() + packet.additionals().size();
    int parts = records + packet.questions().size();
    return packet.isStandard() && parts > 0 && (!fragmented || records == 1);
  }

  private void sendQuery(Family family, byte[] message) {
    if (attachment != null) {
      traffic.queriesSent++;
      attachment.multicast(family, message);
    }
  }

  private void sendResponse(Family family, byte[] message) {
    if (attachment != null) {
      traffic.responsesSent++;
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
