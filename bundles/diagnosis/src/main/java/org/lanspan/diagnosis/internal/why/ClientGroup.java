package org.lanspan.diagnosis.internal.why;

import java.util.List;
import java.util.Optional;
import org.lanspan.api.zone.Client;

/**
 * The clients that {@code why} is asked about (an address, a link or a subnet), as the DNS server
 * classifies them.
 *
 * @param clients as whom the server takes it, one for each subnet; none if it is not served
 */
record ClientGroup(String name, Optional<String> link, List<Client> clients) {
  boolean isOn(CatalogSnapshot source) {
    return link.filter(source.name()::equals).isPresent();
  }

  boolean sameRealm() {
    return clients.isEmpty() || clients.stream().anyMatch(Client::sameRealm);
  }

  String title() {
    return link.filter(it -> !it.equals(name)).map(it -> name + " on " + it).orElse(name);
  }
}
