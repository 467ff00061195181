package org.lanspan.llq.internal;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.random.RandomGenerator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.lanspan.api.loop.Scheduler;
import org.xbill.DNS.Record;

/**
 * Issues and checks LLQ IDs without storing them, so that a set-up costs no memory until its sender
 * has shown that it receives at its address. An ID is the low byte of the period in which it was
 * made and 56 bits of HMAC.
 */
final class LlqIdIssuer {
  /** A repeated request within a period gets the same ID. 256 periods outlast any lease. */
  private static final long PERIOD_MILLIS = 64_000;

  private static final String ALGORITHM = "HmacSHA256";

  private final Scheduler clock;
  private final RandomGenerator random;
  private final Mac mac;

  LlqIdIssuer(Scheduler clock, RandomGenerator random) {
    this.clock = clock;
    this.random = random;
    byte[] secret = new byte[32];
    random.nextBytes(secret);
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(secret, ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java platform has " + ALGORITHM, e);
    }
  }

  long issue(InetSocketAddress client, Record question, long leaseSeconds) {
    return id(period(), client, question, leaseSeconds);
  }

  /** Whether it was issued for just this, and its lease has not run out since (RFC 8764 §5.1). */
  boolean isValid(long id, InetSocketAddress client, Record question, long leaseSeconds) {
    long age = (period() - (id >>> 56)) & 0xFF;
    return (age - 1) * PERIOD_MILLIS < leaseSeconds * 1000
        && id == id(period() - age, client, question, leaseSeconds);
  }

  /** The DNS message ID of an event. */
  int messageId() {
    return random.nextInt(1 << 16);
  }

  private long period() {
    return Math.floorDiv(clock.now(), PERIOD_MILLIS);
  }

  private long id(long period, InetSocketAddress client, Record question, long leaseSeconds) {
    ByteBuffer fixed = ByteBuffer.allocate(24).putLong(period).putLong(leaseSeconds);
    mac.update(fixed.putInt(client.getPort()).putInt(question.getType()).array());
    mac.update(question.getName().toWireCanonical());
    long digest = ByteBuffer.wrap(mac.doFinal(client.getAddress().getAddress())).getLong();
    return period << 56 | digest >>> 8;
  }
}
