package org.lanspan.api.zone;

import java.util.List;
import org.xbill.DNS.Name;

/**
 * The name at the top of a subtree that a {@link Zone} answers for, and what the subtree is for.
 *
 * @param fellows other servers of the same subtree, listed in its NS set (RFC 8766 §6.2)
 */
public record Apex(Name name, Role role, List<Name> fellows) {
  public Apex {
    fellows = List.copyOf(fellows);
  }

  /** What the names below an apex are for. */
  public enum Role {
    /** Services, and perhaps hosts. Listed as a browse domain (RFC 6763 §11). */
    SERVICES,
    /** Host names, or anything else that is not listed as a browse domain. */
    HOSTS,
    /** Reverse mapping. */
    REVERSE
  }
}
