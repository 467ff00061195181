package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lanspan.api.net.Family;
import org.lanspan.api.srp.Owner;

/** What the gateway can say on a link. It is silent in a family in which it has no address. */
record Voice(Tap tap, Supplier<List<InetAddress>> ownAddresses) {
  /**
   * Never from the unspecified address, which a host that is just starting takes for a conflict.
   */
  void ask(Mac to, InetAddress target) {
    send(target, from -> writer().question(to, from, target));
  }

  void answer(Heard.Question question) {
    send(question.target(), from -> writer().answer(question, from));
  }

  void announce(InetAddress address, Mac at) {
    send(address, from -> writer().announcement(from, address, at));
  }

  void wake(Mac to, Owner owner) {
    tap.send(writer().magicPacket(to, owner));
  }

  private void send(InetAddress subject, Function<InetAddress, byte[]> frame) {
    nearest(subject).map(frame).ifPresent(tap::send);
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
    return new FrameWriter(tap.mac());
  }
}
