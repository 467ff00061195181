package org.lanspan.proxy.internal;

import java.util.List;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Whether a record is of use to a client. */
sealed interface Verdict {
  Verdict USABLE = new Usable("it is usable");

  /** Why it is so, for the operator. */
  String reason();

  /** It is shown. */
  record Usable(String reason) implements Verdict {}

  /** It is suppressed. */
  record Unusable(String reason) implements Verdict {}

  /**
   * The cache does not say, so it is suppressed for now.
   *
   * @param referrer the record that points to what is missing
   */
  record Undecided(Need need, Record referrer, String reason) implements Verdict {}

  /**
   * Records of which any one would help to decide.
   *
   * @param blind whether nothing at all is known of the name
   */
  record Need(Name name, List<Integer> types, boolean blind) {}
}
