package org.lanspan.mdns.internal.link;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;

/**
 * Counts a link's mDNS packets, and reports signs of trouble in {@code status}, such as queries
 * that nobody answers.
 */
public final class LinkHealth {
  /** How long a sign of life, or of trouble, stays relevant. */
  static final long MEMORY_MILLIS = 600_000;

  public static final long ANSWER_MILLIS = 2000;

  private final Scheduler clock;
  private long packetsHeard;
  private long queriesSent;
  private long responsesSent;
  private long malformed;
  private long wrongPort;
  private @Nullable InetSocketAddress wrongPortSender;
  private long wrongPortAt = Scheduler.NEVER;
  private long aliveAt = Scheduler.NEVER;
  private long queriesInSilence;
  private long silentSince;

  LinkHealth(Scheduler clock) {
    this.clock = clock;
  }

  void querySent() {
    queriesSent++;
    if (queriesInSilence++ == 0) {
      silentSince = clock.now();
    }
  }

  void responseSent() {
    responsesSent++;
  }

  public void heard(int malformedRecords, boolean showsLife) {
    packetsHeard++;
    malformed += malformedRecords;
    if (showsLife) {
      aliveAt = clock.now();
      queriesInSilence = 0;
    }
  }

  public void wrongPort(InetSocketAddress sender) {
    wrongPort++;
    wrongPortSender = sender;
    wrongPortAt = clock.now();
  }

  public void newEpoch() {
    aliveAt = Scheduler.NEVER;
    queriesInSilence = 0;
  }

  void describe(StatusItem.Builder item) {
    item.counter("packets_heard", packetsHeard)
        .counter("queries_sent", queriesSent)
        .counter("responses_sent", responsesSent)
        .counter("malformed_records", malformed)
        .counter("wrong_source_port", wrongPort);
    long now = clock.now();
    if (wrongPortSender != null && now - wrongPortAt < MEMORY_MILLIS) {
      item.problem(
          "responses from a port other than 5353 are dropped; the last came from "
              + Addresses.text(wrongPortSender));
    }
    if (queriesInSilence > 0
        && now - silentSince >= ANSWER_MILLIS
        && now - aliveAt >= MEMORY_MILLIS) {
      item.problem(
          "queries went out and nothing was heard: a firewall may be dropping UDP port 5353,"
              + " or the link has no mDNS device");
    }
  }
}
