package org.lanspan.sleep.internal;

import java.net.InetAddress;

/** What a frame means to a sleep proxy. */
sealed interface Heard {
  /** The frame's Ethernet source. */
  Mac sender();

  /**
   * An ARP request or Neighbor Solicitation.
   *
   * @param from unspecified when the sender is checking whether the target is free
   * @param toAll whether it was broadcast or multicast, as when the sender knows no MAC for it
   */
  record Question(Mac sender, InetAddress from, InetAddress target, boolean toAll)
      implements Heard {}

  /** An ARP reply or announcement, or a Neighbor Advertisement. */
  record Answer(Mac sender, InetAddress address, Mac at) implements Heard {}

  /** A TCP SYN or a UDP packet. */
  record Call(Mac sender, InetAddress destination) implements Heard {}

  /** Anything else, which shows only that its sender is awake. */
  record Other(Mac sender) implements Heard {}
}
