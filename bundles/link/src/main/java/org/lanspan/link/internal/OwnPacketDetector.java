package org.lanspan.link.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;

/**
 * Recognises the mDNS packets that this process sent when the kernel loops them back. Looping stays
 * on so that another mDNS daemon on this machine hears us, and its packets come from the same
 * address and port as ours.
 */
final class OwnPacketDetector<S> {
  private static final long TIMEOUT_MILLIS = 2000;
  private static final int MAX_EXPECTED = 256;

  @SuppressWarnings("ArrayRecordComponent") // Matched by hand, never with equals.
  private record Sent<S>(S sender, Family family, byte[] message, long at) {}

  private final Scheduler clock;
  private final ArrayDeque<Sent<S>> expected = new ArrayDeque<>();

  OwnPacketDetector(Scheduler clock) {
    this.clock = clock;
  }

  void expect(S sender, Family family, byte[] message) {
    // A firewall may drop the looped-back packet.
    while (!expected.isEmpty()
        && (expected.size() >= MAX_EXPECTED
            || expected.getFirst().at() + TIMEOUT_MILLIS < clock.now())) {
      expected.removeFirst();
    }
    expected.addLast(new Sent<>(sender, family, message, clock.now()));
  }

  /** Who sent this packet, or null if it is not the echo of one of ours. */
  @Nullable S takeSender(Family family, byte[] message) {
    for (Iterator<Sent<S>> each = expected.iterator(); each.hasNext(); ) {
      Sent<S> sent = each.next();
      if (sent.at() + TIMEOUT_MILLIS < clock.now()) {
        each.remove();
      } else if (sent.family() == family && Arrays.equals(sent.message(), message)) {
        each.remove();
        return sent.sender();
      }
    }
    return null;
  }
}
