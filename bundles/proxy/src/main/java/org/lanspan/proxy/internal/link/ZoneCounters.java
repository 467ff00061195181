package org.lanspan.proxy.internal.link;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Answer;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.SRVRecord;

/**
 * Counts one link's proxied queries, and remembers the last suppressed services, for {@code
 * status}.
 */
public final class ZoneCounters {
  public static final int MAX_HIDDEN = 16;

  public int waiting;
  private long atOnce;
  private long afterWaiting;
  private long withoutData;
  private long failed;
  private long suppressed;
  private final Map<Name, String> hidden = new LinkedHashMap<>();

  public void answered(Answer answer, boolean waited) {
    if (answer instanceof Answer.NoData) {
      withoutData++;
    } else if (!(answer instanceof Answer.Found)) {
      failed++;
    } else if (waited) {
      afterWaiting++;
    } else {
      atOnce++;
    }
  }

  public void suppressed(List<CandidateRecord> items) {
    suppressed += items.stream().filter(item -> !item.usable()).count();
    noteHidden(items);
  }

  /** Keeps the last services that were left out, until they are next shown. */
  public void noteHidden(List<CandidateRecord> items) {
    for (CandidateRecord item : items) {
      Name instance;
      if (item.record() instanceof PTRRecord ptr) {
        instance = ptr.getTarget();
      } else if (item.record() instanceof SRVRecord srv) {
        instance = srv.getName();
      } else {
        continue;
      }
      hidden.remove(instance);
      if (!item.usable()) {
        hidden.put(instance, item.verdict().reason());
        if (hidden.size() > MAX_HIDDEN) {
          hidden.remove(hidden.keySet().iterator().next());
        }
      }
    }
  }

  public StatusItem.Builder describe(StatusItem.Builder zone, long notRefreshed) {
    return zone.counter("answered_at_once", atOnce)
        .counter("answered_after_asking", afterWaiting)
        .counter("no_data", withoutData)
        .counter("failed", failed)
        .counter("records_suppressed", suppressed)
        .counter("sets_not_refreshed", notRefreshed)
        .gauge("waiting_queries", waiting);
  }

  public List<StatusItem> hiddenServices(String link) {
    return hidden.entrySet().stream()
        .map(
            entry ->
                StatusItem.of("hidden", Names.text(entry.getKey()) + " on " + link)
                    .fact("reason", entry.getValue())
                    .build())
        .toList();
  }
}
