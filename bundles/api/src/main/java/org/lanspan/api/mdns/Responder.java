package org.lanspan.api.mdns;

import java.util.List;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Record;

/** Speaks for records on one link (RFC 6762 §6 to §10). */
@ProviderType
public interface Responder extends LinkService {
  /**
   * Announces shared records, which need no probing, and answers for them. Cancelling says goodbye
   * to those that no other publication holds.
   */
  Cancellable publishShared(List<Record> records);
}
