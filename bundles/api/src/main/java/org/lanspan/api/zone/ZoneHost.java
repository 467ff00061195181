package org.lanspan.api.zone;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Name;

/**
 * The DNS server as a {@link Zone} sees it: its names, its browse domains, and where to report a
 * change.
 */
@ProviderType
public interface ZoneHost {
  /** The parent of zones that are not named in full. */
  Name domain();

  /** The server's own name. */
  Name hostname();

  /** The zone's apexes, or whom it admits, have changed. */
  void zoneChanged();

  /** The apexes for services, of every zone that admits the client, in canonical order. */
  List<Name> browseDomains(Client client);

  /** Runs the task whenever {@link #browseDomains} may have changed. */
  Cancellable observeBrowseDomains(Runnable changed);
}
