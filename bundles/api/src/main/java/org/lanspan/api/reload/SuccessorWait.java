package org.lanspan.api.reload;

/**
 * Lets a reload make a service forget the links and zones that have left, before the rules change.
 * Until then it acts for them, in case a bundle update brings their successors.
 */
public interface SuccessorWait {
  /** Forgets the links and zones that have left, and then returns. It is called off the loop. */
  void forgetDeparted();
}
