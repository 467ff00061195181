package org.lanspan.srp.internal.update;

import java.net.InetAddress;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.UpdateRejection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;

/**
 * Logs and counts rejected SRP Updates, and keeps the latest reasons for {@code status}. A device
 * that keeps trying is logged once.
 */
public final class RejectionLog {
  public static final int KEPT = 16;
  public static final int LINES_A_MINUTE = 20;

  private static final Logger LOG = LoggerFactory.getLogger(RejectionLog.class);

  private record Refusal(InetAddress source, String host, int rcode, String reason) {}

  private record Seen(long times, long lastAt) {}

  private final Scheduler clock;
  private final Map<UpdateRejection.Cause, Long> counts =
      new EnumMap<>(UpdateRejection.Cause.class);
  private final Map<Refusal, Seen> recent = new LinkedHashMap<>();
  private long minuteBegan = Scheduler.NEVER;
  private int linesThisMinute;
  private long logged;
  private long unlogged;

  public RejectionLog(Scheduler clock) {
    this.clock = clock;
  }

  void add(InetAddress source, @Nullable Name host, UpdateRejection rejection) {
    counts.merge(rejection.kind, 1L, Long::sum);
    String name = host == null ? "an unknown host" : RegistrationDomains.text(host);
    Refusal refusal = new Refusal(source, name, rejection.kind.rcode, rejection.reason);
    Seen earlier = recent.remove(refusal);
    recent.put(refusal, new Seen(earlier == null ? 1 : earlier.times() + 1, clock.now()));
    if (recent.size() > KEPT) {
      recent.remove(recent.keySet().iterator().next());
    }
    if (earlier == null) {
      String rcode = Rcode.string(refusal.rcode());
      log("SRP update for " + title(refusal) + " got " + rcode + ": " + refusal.reason());
    }
  }

  /** Logs a line unless there have been too many. */
  public void log(String line) {
    if (clock.now() - minuteBegan >= 60_000) {
      minuteBegan = clock.now();
      linesThisMinute = 0;
    }
    if (linesThisMinute < LINES_A_MINUTE) {
      linesThisMinute++;
      logged++;
      LOG.warn(line);
    } else {
      unlogged++;
    }
  }

  public void report(StatusItem.Builder status) {
    for (UpdateRejection.Cause cause : UpdateRejection.Cause.values()) {
      status.counter(
          "refused_" + cause.name().toLowerCase(Locale.ROOT), counts.getOrDefault(cause, 0L));
    }
    status.counter("logged", logged).counter("not_logged", unlogged);
  }

  /** The latest reason for each host and source. */
  public List<StatusItem> items() {
    Map<String, StatusItem> items = new LinkedHashMap<>();
    recent.forEach(
        (refusal, seen) ->
            items.put(
                title(refusal),
                StatusItem.of("srp_refusal", title(refusal))
                    .fact("response", Rcode.string(refusal.rcode()))
                    .fact("reason", refusal.reason())
                    .counter("times", seen.times())
                    .gauge("seconds_ago", (clock.now() - seen.lastAt()) / 1000)
                    .build()));
    return List.copyOf(items.values());
  }

  private static String title(Refusal refusal) {
    return refusal.host() + " from " + Addresses.text(refusal.source());
  }
}
