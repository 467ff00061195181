package org.lanspan.srp.internal.registry;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * The two domains under which SRP registrations are accepted and served: the configured zone, and
 * {@code default.service.arpa}.
 *
 * @param server the DNS server's own name
 */
public record RegistrationDomains(Name zone, Name server) {
  /** RFC 9665 §3.1.2. */
  public static final Name DEFAULT = Name.fromConstantString("default.service.arpa.");

  public List<Name> all() {
    return zone.equals(DEFAULT) ? List.of(zone) : List.of(zone, DEFAULT);
  }

  /** Whether a name of the registry is short enough for both. */
  public boolean fit(Name name) {
    return all().stream().allMatch(domain -> Names.move(name, Names.LOCAL, domain).isPresent());
  }

  /** A name of the registry for the operator: without a domain. */
  public static String text(Name name) {
    return Names.text(Names.move(name, Names.LOCAL, Name.root).orElse(name));
  }

  /** The name in the registry for one that the operator gives, with or without a domain. */
  public Optional<Name> resolve(Name typed) {
    return Stream.of(zone, DEFAULT, Names.LOCAL, Name.root)
        .flatMap(domain -> Names.move(typed, domain, Names.LOCAL).stream())
        .findFirst();
  }
}
