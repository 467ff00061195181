package org.lanspan.api.reload;

/**
 * A service that goes on acting for a link or zone that has left, in case a bundle update brings
 * its successor. A reload ends that before it changes who sees what.
 */
public interface SuccessorWait {
  /** Forgets the links and zones that have left, and then returns. It is called off the loop. */
  void forgetDeparted();
}
