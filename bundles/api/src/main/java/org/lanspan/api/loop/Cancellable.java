package org.lanspan.api.loop;

/**
 * The handle by which a timer, query or subscription is ended. After {@link #cancel} none of its
 * callbacks runs; a second call is harmless.
 */
@FunctionalInterface
public interface Cancellable {
  /** For work that was finished before its handle was returned. */
  Cancellable DONE = () -> {};

  void cancel();
}
