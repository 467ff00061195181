package org.lanspan.link.internal;

import org.lanspan.link.internal.InterfaceView.Usable;

/**
 * A number that changes whenever packets may have been missed. As far as it can be, it is made of
 * what the kernel keeps, so that an update of this bundle does not cost the link its cache.
 */
final class Epoch {
  private int index;
  private long carrierChanges;

  /** Those that the kernel's numbers do not show, such as a time with no address. */
  private long otherOutages;

  private boolean interrupted;

  /** The link was up, and is not. */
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
