package org.lanspan.srp.internal.zone;

import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * A DNS question about SRP registrations, with the domain in which it was asked.
 *
 * @param domain the one under which the answer is to name hosts and services
 * @param reverse whether the name is in a reverse zone, and not in the domain
 */
record RegistryQuestion(Name name, int type, Name domain, boolean reverse) {
  /** The name whose changes concern it: in the registry, or in a reverse zone. */
  Name subject() {
    return reverse ? name : Names.move(name, domain, Names.LOCAL).orElse(Names.LOCAL);
  }
}
