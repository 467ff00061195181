package org.lanspan.share.internal.source;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Works out which mDNS questions would complete a service or a host that is partly cached. */
record MissingRecords(Scheduler clock, LinkSource source) {

  boolean isMissing(Record pointer) {
    return source.confirmedUntil(pointer) <= clock.now();
  }

  /**
   * @param types those that clients have asked for, which are renewed in the second half of their
   *     time
   * @param repeating whether queries have gone out already. A device that has answered is not
   *     pressed for what it may never have had.
   */
  Set<Question> of(Name name, Set<Integer> types, boolean repeating) {
    Set<Question> missing = new LinkedHashSet<>();
    DnsSdName parsed = DnsSdName.of(name);
    boolean resolving = types.contains(Type.ANY);
    if (parsed.kind() == DnsSdName.Kind.REVERSE || parsed.isDeviceInfo()) {
      int type = parsed.isDeviceInfo() ? Type.TXT : Type.PTR;
      addUnless(isFresh(name, type), name, type, missing);
      return missing;
    }
    if (parsed.kind() == DnsSdName.Kind.INSTANCE) {
      addOfService(name, types, repeating, missing);
    } else if (resolving) {
      addAddresses(Device.read(source, name), repeating, missing);
    }
    for (int type : types) {
      if (type == Type.A || type == Type.AAAA) {
        Name host = Device.read(source, name).host();
        boolean answered = repeating && (isFresh(host, Type.A) || isFresh(host, Type.AAAA));
        addUnless(answered || isFresh(host, type), host, type, missing);
      } else if (type != Type.ANY && type != Type.SRV && type != Type.TXT) {
        addUnless(repeating || isFresh(name, type), name, type, missing);
      }
    }
    return missing;
  }

  private void addOfService(
      Name name, Set<Integer> types, boolean repeating, Set<Question> missing) {
    ServiceInstance service = ServiceInstance.read(source, name, List.of());
    boolean located = service.srv().isPresent();
    boolean hasTxt = types.contains(Type.TXT) ? isFresh(name, Type.TXT) : !service.txt().isEmpty();
    boolean neverHadTxt = located && repeating && !source.knows(name, Type.TXT);
    addUnless(
        types.contains(Type.SRV) ? isFresh(name, Type.SRV) : located, name, Type.SRV, missing);
    boolean premature = !located && !types.contains(Type.TXT);
    addUnless(hasTxt || neverHadTxt || premature, name, Type.TXT, missing);
    service.device().ifPresent(device -> addAddresses(device, repeating, missing));
  }

  /** A link-local AAAA is no reason to give up on the A at once. */
  private void addAddresses(Device device, boolean repeating, Set<Question> missing) {
    boolean found =
        device.addresses().stream().anyMatch(address -> repeating || !address.isLinkLocalAddress());
    addUnless(found, device.host(), Type.A, missing);
    addUnless(found, device.host(), Type.AAAA, missing);
  }

  private void addUnless(boolean had, Name name, int type, Set<Question> missing) {
    if (!had && DnsSdName.kindOf(name) != DnsSdName.Kind.OUTSIDE && !source.denies(name, type)) {
      missing.add(new Question(name, type));
    }
  }

  private boolean isFresh(Name name, int type) {
    long now = clock.now();
    return source.cached(name, type).stream()
        .anyMatch(
            it -> it.confirmedUntil() > now && it.confirmedUntil() - now > now - it.heardAt());
  }
}
