package org.lanspan.dnssec.internal;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.status.StatusItem;
import org.xbill.DNS.Type;

/**
 * Caches the DNSSEC signatures that were used last. Denials are kept apart, so a flood of names
 * evicts no device's.
 */
final class SignatureCache {
  static final int MAX_OF_DATA = 4096;
  static final int MAX_OF_DENIALS = 512;

  private final Map<ByteBuffer, RecordSetSignature> data = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<ByteBuffer, RecordSetSignature> denials = new LinkedHashMap<>(16, 0.75f, true);
  private final MessageDigest digest;
  private long reused;
  private long made;
  private long evicted;

  SignatureCache() throws GeneralSecurityException {
    digest = MessageDigest.getInstance("SHA-256");
  }

  @Nullable RecordSetSignature find(SignableRecordSet set, long now) {
    RecordSetSignature signature = cacheFor(set).get(set.fingerprint(digest));
    if (signature == null || !signature.isFresh(now)) {
      return null;
    }
    reused++;
    return signature;
  }

  void keep(SignableRecordSet set, RecordSetSignature signature) {
    made++;
    Map<ByteBuffer, RecordSetSignature> cache = cacheFor(set);
    cache.put(set.fingerprint(digest), signature);
    if (cache.size() > (set.type() == Type.NSEC ? MAX_OF_DENIALS : MAX_OF_DATA)) {
      evicted++;
      cache.remove(cache.keySet().iterator().next());
    }
  }

  void report(StatusItem.Builder status) {
    status
        .counter("signatures_made", made)
        .counter("signatures_reused", reused)
        .counter("signatures_evicted", evicted)
        .gauge("signatures_cached", data.size() + denials.size());
  }

  private Map<ByteBuffer, RecordSetSignature> cacheFor(SignableRecordSet set) {
    return set.type() == Type.NSEC ? denials : data;
  }
}
