package org.lanspan.sleep.internal.frame;

import java.net.InetAddress;

/** A received Ethernet frame, reduced to the kinds and fields that a sleep proxy acts on. */
public sealed interface Frame {
  /** The frame's Ethernet source. */
  Mac sender();

  /**
   * An ARP request or Neighbor Solicitation.
   *
   * @param from unspecified when the sender is checking whether the target is free
   * @param toAll whether it was broadcast or multicast, as when the sender knows no MAC for it
   */
  record NeighborQuery(Mac sender, InetAddress from, InetAddress target, boolean toAll)
      implements Frame {}

  /** An ARP reply or announcement, or a Neighbor Advertisement. */
  record NeighborAnswer(Mac sender, InetAddress address, Mac at) implements Frame {}

  /** A TCP SYN or a UDP packet, which is a reason to wake its destination. */
  record SynOrUdp(Mac sender, InetAddress destination) implements Frame {}

  /** Anything else, which shows only that its sender is awake. */
  record Other(Mac sender) implements Frame {}
}
