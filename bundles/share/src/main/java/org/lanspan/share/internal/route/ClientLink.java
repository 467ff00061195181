package org.lanspan.share.internal.route;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Name;

/**
 * Listens to the mDNS questions on a link that services are shared to, and remembers which names
 * its clients may still be waiting for.
 */
public final class ClientLink {
  /** An open browser asks at least once an hour (RFC 6762 §5.2). */
  static final long INTEREST_MILLIS = 3_900_000;

  public static final int MAX_BROWSES = 128;
  static final int MAX_OTHER_NAMES = 512;

  final Lender lender;
  private final Scheduler clock;
  private final RecentKeys<Name> browsed;
  private final RecentKeys<Name> asked;
  private final Cancellable observation;
  private long listeningSince;

  public ClientLink(Scheduler clock, Lender lender) {
    this.clock = clock;
    this.lender = lender;
    this.browsed = new RecentKeys<>(clock, INTEREST_MILLIS, MAX_BROWSES);
    this.asked = new RecentKeys<>(clock, INTEREST_MILLIS, MAX_OTHER_NAMES);
    this.listeningSince = clock.now();
    this.observation = lender.observeDemand(demand -> heard(demand.question().name()));
  }

  /** Questions may have been missed. */
  public void resumed() {
    listeningSince = clock.now();
  }

  public void close() {
    observation.cancel();
  }

  List<Name> browsed() {
    return browsed.all();
  }

  boolean wasAskedFor(Name name) {
    return asked.contains(name);
  }

  /** After a start, any service may have a browser that has not asked since. */
  boolean mayCareFor(SharedName entry) {
    return asked.contains(entry.name())
        || entry.pointers.keySet().stream().anyMatch(browsed::contains)
        || (entry.parsed.isService() && clock.now() - listeningSince < INTEREST_MILLIS);
  }

  private void heard(Name name) {
    (DnsSdName.of(name).isBrowseName() ? browsed : asked).add(name);
  }
}
