package org.lanspan.api.policy;

import java.util.List;
import org.xbill.DNS.Name;

/**
 * Which services of one link, or of the registrar, the rules let a client see: all, or those of
 * certain shares. Names are in {@code .local}.
 */
public sealed interface Sight {
  Sight ALL = new All();

  boolean isNothing();

  /** Whether instances of the type that this name is at or below may be visible. */
  boolean coversType(Name name);

  boolean shows(Name instance);

  /** Every record. */
  record All() implements Sight {
    @Override
    public boolean isNothing() {
      return false;
    }

    @Override
    public boolean coversType(Name name) {
      return true;
    }

    @Override
    public boolean shows(Name instance) {
      return true;
    }
  }

  /** The services that any of the shares shows, and the hosts of those. */
  record Through(List<Share> shares) implements Sight {
    public Through {
      shares = List.copyOf(shares);
    }

    @Override
    public boolean isNothing() {
      return shares.isEmpty();
    }

    @Override
    public boolean coversType(Name name) {
      return shares.stream().anyMatch(share -> share.coversType(name));
    }

    @Override
    public boolean shows(Name instance) {
      return shares.stream().anyMatch(share -> share.shows(instance));
    }
  }
}
