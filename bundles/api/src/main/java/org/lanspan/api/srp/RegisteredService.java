package org.lanspan.api.srp;

import java.util.List;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;

/**
 * One service instance of an SRP {@link Registration}.
 *
 * @param browseNames the owners of the PTRs to it: its type and its subtypes
 * @param txt never empty
 * @param receivedAt when the last update that named this instance arrived
 */
public record RegisteredService(
    SRVRecord srv, List<TXTRecord> txt, List<Name> browseNames, long receivedAt) {
  public RegisteredService {
    txt = List.copyOf(txt);
    browseNames = List.copyOf(browseNames);
  }

  public Name instance() {
    return srv.getName();
  }
}
