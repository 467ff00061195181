package org.lanspan.srp.internal.update;

import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.POLICY;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.srp.internal.registry.Lease;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.RegistryQuota;
import org.lanspan.srp.internal.registry.UpdateRejection;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * The SRP registrar's configuration, and the checks of leases, keys and names that follow from it.
 *
 * @param keys the permitted public keys in base64; none means any
 * @param reserved first labels, each as a name of one label
 */
public record RegistrarSettings(
    Optional<Name> zone,
    Audience allowUdp,
    Bounds lease,
    long maxKeyLease,
    Bounds ttl,
    List<Prefix> reverse,
    Set<String> keys,
    Set<Name> reserved,
    RegistryQuota.Limits limits) {
  /** Programs look these up by themselves and trust what they find. */
  private static final List<String> SPECIAL_HOSTS = List.of("localhost", "wpad", "isatap", "*");

  /** In seconds. */
  public record Bounds(long min, long max) {
    long clamp(long seconds) {
      return Math.max(min, Math.min(max, seconds));
    }
  }

  /** In the form that was asked (RFC 9664 §4.3). Zero means removal, and stays zero. */
  LeaseOption grant(LeaseOption asked) {
    long seconds = asked.lease() == 0 ? 0 : lease.clamp(asked.lease());
    if (!asked.hasKeyLease() || asked.keyLease() == 0) {
      return new LeaseOption(seconds, seconds, asked.hasKeyLease());
    }
    long keySeconds = new Bounds(lease.min(), maxKeyLease).clamp(asked.keyLease());
    return new LeaseOption(seconds, Math.max(seconds, keySeconds), true);
  }

  /** Within the operator's bounds, and never longer than the lease (RFC 9665 §4). */
  public long ttl(long asked, Lease granted) {
    return Math.min(ttl.clamp(asked), granted.running() ? granted.seconds() : granted.keySeconds());
  }

  /** REFUSED and not YXDOMAIN, so that the client does not just add a number (RFC 9665 §6.3). */
  void check(SrpUpdate update, RegistrationDomains domains) throws UpdateRejection {
    if (!keys.isEmpty() && !keys.contains(RegisteredHost.keyText(update.key()))) {
      throw POLICY.because(
          "the key " + RegisteredHost.keyText(update.key()) + " is not listed under 'key'");
    }
    for (Name name : update.names()) {
      boolean special = name.equals(update.host()) && isSpecialHost(name, domains.server());
      if (special || reserved.contains(firstLabel(name))) {
        throw reservedName(name);
      }
      if (!domains.fit(name)) {
        throw POLICY.because("a name is too long for " + Names.text(domains.zone()));
      }
    }
  }

  static UpdateRejection reservedName(Name name) {
    return POLICY.because("the name " + RegistrationDomains.text(name) + " is reserved");
  }

  public static Name firstLabel(Name name) {
    return Names.child(Names.label(name, 0), Name.root).orElse(Name.root);
  }

  /** Names below an underscore label belong to service types. */
  private static boolean isSpecialHost(Name name, Name server) {
    return firstLabel(name).equals(firstLabel(server))
        || Names.label(name, name.labels() - Names.LOCAL.labels() - 1)[0] == '_'
        || SPECIAL_HOSTS.stream().anyMatch(label -> Names.labelIs(name, 0, label));
  }
}
