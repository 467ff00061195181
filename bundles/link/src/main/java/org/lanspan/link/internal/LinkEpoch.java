package org.lanspan.link.internal;

import org.lanspan.link.internal.InterfaceState.Usable;

/**
 * Computes a link's epoch: a number that changes whenever its packets may have been missed. As far
 * as it can be, it is made of what the kernel keeps, so that an update of this bundle does not cost
 * the link its cache.
 */
final class LinkEpoch {
  private int index;
  private long carrierChanges;

  /** Outages that the kernel's numbers do not show, such as a time with no address. */
  private long otherOutages;

  private boolean interrupted;

  /** Notes that the link has gone down. */
  void interrupt() {
    interrupted = true;
  }

  long of(Usable device) {
    // A count that cannot be read for a moment has not changed.
    long changes = device.carrierChanges().orElse(carrierChanges);
    if (device.index() != index || changes != carrierChanges) {
      otherOutages = 0;
    } else if (interrupted) {
      otherOutages++;
    }
    interrupted = false;
    index = device.index();
    carrierChanges = changes;
    return ((long) index << 32) + (otherOutages << 24) + carrierChanges;
  }
}
