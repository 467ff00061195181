package org.lanspan.api.srp;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Name;

/**
 * The SRP registrar as a {@link RegistrationProxy} sees it: it lists registrations, takes reports
 * of conflicts, and ends a lease on request. Names are under {@code local.}.
 */
@ProviderType
public interface Registrar {
  /** The PID of {@code config srp}. Proxies read their own options from it. */
  String PID = "org.lanspan.srp";

  /** Every host whose lease is running. */
  List<Registration> registrations();

  /**
   * Reports that a name of an accepted registration has turned out to be held by another device.
   * The operator is told. The device can only be told in reply to its next update, so reject that
   * if the conflict still stands.
   */
  void conflict(Name host, String reason);

  /**
   * Ends the lease of a host and its services now, as when it has moved to another registrar or has
   * woken. Its key keeps the names. {@link RegistrationProxy#removed} follows, after this call.
   */
  void withdraw(Name host, String reason);
}
