package org.lanspan.srp.internal.registry;

import org.lanspan.api.loop.Scheduler;

/**
 * How long a name's records and its key last. Times are those of the {@link Scheduler}.
 *
 * @param seconds as granted; zero once the records are gone and only the key holds the name
 */
public record Lease(
    long seconds, long keySeconds, long receivedAt, long expiresAt, long keyExpiresAt) {
  public static Lease from(long receivedAt, long seconds, long keySeconds) {
    return new Lease(
        seconds,
        keySeconds,
        receivedAt,
        receivedAt + seconds * 1000,
        receivedAt + keySeconds * 1000);
  }

  public boolean running() {
    return seconds > 0;
  }

  Lease ended() {
    return new Lease(0, keySeconds, receivedAt, expiresAt, keyExpiresAt);
  }

  /** When it next changes by itself. */
  long nextExpiry() {
    return running() ? expiresAt : keyExpiresAt;
  }

  /** The same lease on a clock that is ahead by this much. */
  public Lease shifted(long millis) {
    return new Lease(
        seconds, keySeconds, receivedAt + millis, expiresAt + millis, keyExpiresAt + millis);
  }

  public Lease receivedAt(long time) {
    return new Lease(seconds, keySeconds, time, expiresAt, keyExpiresAt);
  }

  /** As if a refresh had come at this time, if one could have come without being stored. */
  public Lease refreshedAt(long time) {
    return running() ? from(time, seconds, keySeconds) : this;
  }
}
