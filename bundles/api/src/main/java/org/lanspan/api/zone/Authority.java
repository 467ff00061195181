package org.lanspan.api.zone;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Answers and watches questions in all of the DNS server's zones, as a client sees them. Queries
 * and watches made here outlive the replacement of a {@link Zone}.
 */
@ProviderType
public interface Authority {
  /** The apexes of every zone, for the operator. */
  List<Apex> apexes();

  /** The apexes of every zone that admits the client. */
  List<Apex> apexes(Client client);

  /** The closest apex at or above the name, if this server answers for it. */
  Optional<Apex> apexOf(Name name);

  /** As {@link Zone#answer}. */
  Cancellable answer(Query query, Consumer<Answer> reply);

  /** As {@link Zone#watch}. */
  Cancellable watch(Query query, Watcher watcher);

  /** As {@link Zone#reconfirm}. */
  void reconfirm(Record record, Client client);
}
