package org.lanspan.sleep.internal.frame;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lanspan.api.net.Family;
import org.lanspan.api.srp.Owner;

/**
 * Sends the gateway's ARP, Neighbor Discovery and Wake-on-LAN frames on one link. It sends nothing
 * in a family in which the gateway has no address there.
 */
public record FrameSender(PacketSocket socket, Supplier<List<InetAddress>> ownAddresses) {
  /**
   * Never from the unspecified address, which a host that is just starting takes for a conflict.
   */
  public void ask(Mac to, InetAddress target) {
    send(target, from -> writer().question(to, from, target));
  }

  public void answer(Frame.NeighborQuery question) {
    send(question.target(), from -> writer().answer(question, from));
  }

  public void announce(InetAddress address, Mac at) {
    send(address, from -> writer().announcement(from, address, at));
  }

  public void sendMagicPacket(Mac to, Owner owner) {
    socket.send(writer().magicPacket(to, owner));
  }

  private void send(InetAddress subject, Function<InetAddress, byte[]> frame) {
    nearest(subject).map(frame).ifPresent(socket::send);
  }

  /** A host may ignore a question from outside its own subnet. */
  private Optional<InetAddress> nearest(InetAddress subject) {
    return ownAddresses.get().stream()
        .filter(own -> Family.of(own) == Family.of(subject))
        .max(Comparator.comparingInt(own -> sharedBits(own.getAddress(), subject.getAddress())));
  }

  private static int sharedBits(byte[] one, byte[] other) {
    int at = Arrays.mismatch(one, other);
    return at < 0
        ? 8 * one.length
        : 8 * at + Integer.numberOfLeadingZeros((one[at] ^ other[at]) << 24);
  }

  private FrameWriter writer() {
    return new FrameWriter(socket.mac());
  }
}
