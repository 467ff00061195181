package org.lanspan.dnssd;

import java.util.List;
import java.util.Optional;
import org.lanspan.api.policy.Share;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Whether a client sees a service or a host, and why. */
public sealed interface Decision {
  /**
   * The client sees it.
   *
   * @param share the rule that shows it; empty for a client that sees the whole source
   * @param addressRecords those of its addresses that the client is given
   */
  record Shown(Optional<Share> share, List<Record> addressRecords) implements Decision {}

  /** No rule shows it. */
  record NoRule() implements Decision {}

  /**
   * A rule may show it, but its SRV or its addresses are not known.
   *
   * @param name the instance or host whose records are missing
   */
  record Unresolved(Name name, String reason) implements Decision {}

  /**
   * A rule shows it, but none of its known addresses is of use to the client.
   *
   * @param elsewhere whether the host is on another link, so that even its name and TXT are that
   *     link's to show
   */
  record Unusable(Name host, String reason, boolean elsewhere) implements Decision {}
}
