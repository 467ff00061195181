package org.lanspan.srp.internal.registry;

import java.util.List;
import java.util.function.UnaryOperator;
import org.xbill.DNS.Name;

/** Hosts to put in the SRP registry and hosts to remove, stored and applied as a whole. */
public record RegistryChange(List<RegisteredHost> hosts, List<Name> removed) {
  public static RegistryChange put(RegisteredHost host) {
    return new RegistryChange(List.of(host), List.of());
  }

  public static RegistryChange remove(Name host) {
    return new RegistryChange(List.of(), List.of(host));
  }

  public RegistryChange withLeases(UnaryOperator<Lease> adjust) {
    return new RegistryChange(
        hosts.stream().map(host -> host.withLeases(adjust)).toList(), removed);
  }
}
