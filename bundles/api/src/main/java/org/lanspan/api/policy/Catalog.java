package org.lanspan.api.policy;

import java.util.List;
import java.util.function.Consumer;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.Zone;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Record;

/**
 * A source of services under their {@code .local} names, named as a {@link Share} names it. What is
 * unusable on another link is left out, as it is from the source's zone.
 */
@ProviderType
public interface Catalog extends LinkService {
  /** Who sees all of it by unicast; empty for every client. */
  Audience visibleTo();

  /** Every record that is known now, usable or not, for the operator. Nothing is asked. */
  List<Record> records();

  /** Which addresses it leaves out now. */
  default Suppression suppression() {
    return Suppression.LINK_LOCAL;
  }

  /** As {@link Zone#answer}, but each TTL is what is left of the record's life. */
  Cancellable answer(Sight sight, Query query, Consumer<Answer> reply);

  /** As {@link Zone#watch}. */
  Cancellable watch(Sight sight, Query query, Watcher watcher);
}
