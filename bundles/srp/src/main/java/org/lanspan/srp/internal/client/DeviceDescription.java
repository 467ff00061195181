package org.lanspan.srp.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.srp.Owner;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * The host and service that {@code srp register} is to register. Names are relative to the root,
 * and are moved into the zone when sent.
 *
 * @param addresses none to take that of the connection to the registrar
 * @param owner asks a sleep proxy to stand in for it
 */
public record DeviceDescription(
    Name host, List<InetAddress> addresses, Optional<Service> service, Optional<Owner> owner) {
  private static final int MAX_LABEL_BYTES = 63;

  /** One service instance. */
  record Service(Name instance, List<Name> subtypes, int port, List<String> txt) {
    private Service renamed(int number) {
      return new Service(suffixed(instance, " (" + number + ")"), subtypes, port, txt);
    }
  }

  DeviceDescription withoutService() {
    return new DeviceDescription(host, addresses, Optional.empty(), owner);
  }

  /** With the names of a later try, as mDNS numbers them (RFC 6762 §9, RFC 6763 Appendix D). */
  DeviceDescription renamed(int hostNumber, int instanceNumber) {
    return new DeviceDescription(
        hostNumber == 1 ? host : suffixed(host, "-" + hostNumber),
        addresses,
        instanceNumber == 1 ? service : service.map(it -> it.renamed(instanceNumber)),
        owner);
  }

  /** Makes room by dropping whole characters. */
  private static Name suffixed(Name name, String suffix) {
    byte[] label = Names.label(name, 0);
    int keep = Math.min(label.length, MAX_LABEL_BYTES - suffix.length());
    while (keep > 0 && keep < label.length && (label[keep] & 0xC0) == 0x80) {
      keep--;
    }
    byte[] next =
        ByteBuffer.allocate(keep + suffix.length())
            .put(label, 0, keep)
            .put(suffix.getBytes(UTF_8))
            .array();
    return Names.child(next, new Name(name, 1)).orElseThrow();
  }
}
