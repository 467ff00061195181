package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.policy.Rules;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Where shared records come from, under their {@code .local} names. */
sealed interface Source permits LinkSource, RegistrySource {
  /** What is known now. Nothing is asked. */
  List<Record> lookup(Name name, int type);

  Set<Name> names();

  /** Whether a client on another link should be given the address. */
  boolean passes(InetAddress address, Rules rules);

  Cancellable observe(Querier.Observer observer);

  /** Who can be asked for more. A source that knows everything has nobody. */
  Optional<Querier> querier();
}
