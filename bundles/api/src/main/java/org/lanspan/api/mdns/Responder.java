package org.lanspan.api.mdns;

import java.util.List;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Record;

/**
 * One link's mDNS responder, which probes, announces and answers for the records that it is given
 * (RFC 6762 §6 to §10). Those records stay out of the link's cache. Callbacks never run inside a
 * call to this service, and may call it.
 */
@ProviderType
public interface Responder extends LinkService {
  /** The same as {@link Querier#linkState}. Probing waits while the link is down. */
  LinkState linkState();

  /**
   * Announces shared records, which need no probing, and answers for them. Cancelling says goodbye
   * to those that no other publication holds.
   */
  Cancellable publishShared(List<Record> records);

  /**
   * Probes for the holding's name (§8.1). Nothing is announced or answered before {@link
   * Claim#publish}. Until then somebody is taken to be waiting, and its probes go ahead of others.
   *
   * @throws IllegalStateException if a claim to that name has not ended
   */
  Claim claim(Holding holding, Claim.Listener listener);
}
