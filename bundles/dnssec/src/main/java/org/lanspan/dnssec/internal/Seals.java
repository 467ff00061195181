package org.lanspan.dnssec.internal;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.status.StatusItem;
import org.xbill.DNS.Type;

/** The signatures used last. Denials are kept apart, so a flood of names evicts no device's. */
final class Seals {
  static final int MAX_OF_DATA = 4096;
  static final int MAX_OF_DENIALS = 512;

  private final Map<ByteBuffer, Seal> data = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<ByteBuffer, Seal> denials = new LinkedHashMap<>(16, 0.75f, true);
  private final MessageDigest digest;
  private long reused;
  private long made;
  private long evicted;

  Seals() throws GeneralSecurityException {
    digest = MessageDigest.getInstance("SHA-256");
  }

  @Nullable Seal find(RecordSet set, long now) {
    Seal seal = shelf(set).get(set.fingerprint(digest));
    if (seal == null || !seal.isFresh(now)) {
      return null;
    }
    reused++;
    return seal;
  }

  void keep(RecordSet set, Seal seal) {
    made++;
    Map<ByteBuffer, Seal> shelf = shelf(set);
    shelf.put(set.fingerprint(digest), seal);
    if (shelf.size() > (set.type() == Type.NSEC ? MAX_OF_DENIALS : MAX_OF_DATA)) {
      evicted++;
      shelf.remove(shelf.keySet().iterator().next());
    }
  }

  void report(StatusItem.Builder status) {
    status
        .counter("signatures_made", made)
        .counter("signatures_reused", reused)
        .counter("signatures_evicted", evicted)
        .gauge("signatures_cached", data.size() + denials.size());
  }

  private Map<ByteBuffer, Seal> shelf(RecordSet set) {
    return set.type() == Type.NSEC ? denials : data;
  }
}
