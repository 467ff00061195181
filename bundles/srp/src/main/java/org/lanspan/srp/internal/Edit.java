package org.lanspan.srp.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import org.xbill.DNS.Name;

/** A change to the registry that is stored and applied as a whole. */
record Edit(List<Host> hosts, List<Name> removed) {
  static Edit put(Host host) {
    return new Edit(List.of(host), List.of());
  }

  static Edit remove(Name host) {
    return new Edit(List.of(), List.of(host));
  }

  Edit withLeases(UnaryOperator<Lease> change) {
    return new Edit(hosts.stream().map(host -> host.withLeases(change)).toList(), removed);
  }
}
