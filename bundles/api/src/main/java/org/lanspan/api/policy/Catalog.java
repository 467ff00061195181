package org.lanspan.api.policy;

import java.util.stream.Stream;
import org.lanspan.api.link.LinkService;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Record;

/**
 * What a link's Discovery Proxy or the SRP registrar tells {@code why}: its records, who may see
 * them, and which addresses it leaves out. They have {@code .local} names, and the catalog is named
 * as a {@link Share} names its source.
 */
@ProviderType
public interface Catalog extends LinkService {
  /** Who sees all of it by unicast; empty for every client. */
  Audience visibleTo();

  /**
   * The records of this type, or all for ANY, that are known now, usable or not, for the operator.
   * Nothing is asked. They are made as they are read, which must be in the same turn of the loop.
   */
  Stream<Record> records(int type);

  /** Which addresses it leaves out now. */
  default Suppression suppression() {
    return Suppression.LINK_LOCAL;
  }
}
