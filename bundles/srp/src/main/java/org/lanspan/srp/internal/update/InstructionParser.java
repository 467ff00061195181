package org.lanspan.srp.internal.update;

import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.NOT_SRP;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.SIGNATURE;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.crypto.Algorithm;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.srp.internal.registry.ChangeCodec;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegisteredInstance;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.UpdateRejection;
import org.lanspan.srp.internal.update.SrpUpdate.ServiceDescription;
import org.lanspan.wire.MessageReader.Entry;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TTL;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** Sorts the records of a DNS Update into SRP's three kinds of instruction (RFC 9665 §3.3). */
final class InstructionParser {
  private static final int SRV_FIXED_BYTES = 6;
  private static final int KEY_FIXED_BYTES = 4;

  private record Pointer(Name owner, Name instance) {}

  private final UpdateMessage message;

  /** What is added to each name after its "Delete All RRsets From A Name". */
  private final Map<Name, List<Entry>> descriptions = new LinkedHashMap<>();

  private final Map<Pointer, Entry> addedPointers = new LinkedHashMap<>();
  private final Set<Pointer> deletedPointers = new HashSet<>();
  private final Map<Question, Long> ttls = new HashMap<>();

  InstructionParser(UpdateMessage message) {
    this.message = message;
  }

  /** The known key of a host name serves for a removal that carries none (§3.2.5.5.1). */
  SrpUpdate read(Function<Name, Optional<KEYRecord>> knownKey)
      throws UpdateRejection, WireParseException {
    LeaseOption lease = message.lease.orElseThrow(() -> NOT_SRP.because("it has no lease option"));
    if (lease.keyLease() < lease.lease()) {
      throw NOT_SRP.because("the key lease is shorter than the lease");
    }
    for (Entry entry : message.updates) {
      classify(entry);
    }
    List<Name> hosts = descriptions.keySet().stream().filter(name -> !isInstance(name)).toList();
    if (hosts.size() != 1) {
      throw NOT_SRP.because("it describes " + hosts.size() + " hosts, not one");
    }
    Name host = hosts.get(0);
    List<Entry> adds = adds(host, Type.A, Type.AAAA, Type.KEY);
    List<Entry> keys = only(adds, Type.KEY);
    if (keys.size() > 1 || (lease.lease() > 0 && (keys.isEmpty() || adds.size() == 1))) {
      throw notSrp(host, "needs exactly one KEY, and an address");
    }
    KEYRecord key =
        keys.isEmpty()
            ? knownKey.apply(host).orElseThrow(() -> notSrp(host, "has no KEY"))
            : key(host, leastTtl(adds), keys.get(0));
    List<ServiceDescription> services = new ArrayList<>();
    for (Name name : descriptions.keySet()) {
      if (isInstance(name)) {
        services.add(serviceDescription(name, key));
      }
    }
    checkPointers(services);
    Sig0 signature = message.signature.orElseThrow(() -> SIGNATURE.because("it is not signed"));
    return new SrpUpdate(key, addresses(adds), services, lease, message.owner, signature);
  }

  private void classify(Entry entry) throws UpdateRejection, WireParseException {
    Name name = local(entry.name());
    boolean add = entry.dclass() == DClass.IN;
    if (add
        && ttls.computeIfAbsent(new Question(name, entry.type()), set -> entry.ttl())
            != entry.ttl()) {
      throw notSrp(name, "has different TTLs in one record set");
    }
    List<Entry> adds = descriptions.get(name);
    if (entry.type() == Type.PTR && entry.dclass() != DClass.ANY) {
      Pointer pointer = new Pointer(name, local(target(entry, 0)));
      if (add) {
        addedPointers.put(pointer, entry);
      } else {
        addedPointers.remove(pointer);
        deletedPointers.add(pointer);
      }
    } else if (add) {
      if (adds == null) {
        throw notSrp(name, "is added to without first being deleted");
      }
      adds.add(entry);
    } else if (entry.type() != Type.ANY) {
      throw notSrp(name, "has single records deleted");
    } else if (isForDiscovery(name)) {
      throw RegistrarSettings.reservedName(name);
    } else if (adds == null) {
      descriptions.put(name, new ArrayList<>());
    } else if (!adds.isEmpty() || !isInstance(name)) {
      // An instance may be removed and then described anew in one update (§3.2.5.5.2).
      throw notSrp(name, "is deleted twice");
    }
  }

  private ServiceDescription serviceDescription(Name name, KEYRecord hostKey)
      throws UpdateRejection, WireParseException {
    List<Entry> adds = adds(name, Type.SRV, Type.TXT, Type.KEY);
    List<Entry> keys = only(adds, Type.KEY);
    List<Entry> srvs = only(adds, Type.SRV);
    List<Entry> txts = only(adds, Type.TXT);
    if (keys.size() > 1
        || (keys.size() == 1 && !RegisteredHost.sameKey(hostKey, key(name, 0, keys.get(0))))) {
      throw notSrp(name, "has a KEY other than its host's");
    }
    if (srvs.size() > 1 || srvs.isEmpty() != txts.isEmpty()) {
      throw notSrp(name, "needs one SRV with a TXT, or neither");
    }
    if (srvs.isEmpty()) {
      return new ServiceDescription(name, null, !keys.isEmpty());
    }
    if (!local(target(srvs.get(0), SRV_FIXED_BYTES)).equals(hostKey.getName())) {
      throw notSrp(name, "has an SRV that points to another host");
    }
    Set<Name> browseNames = new TreeSet<>();
    List<Entry> all = new ArrayList<>(adds);
    addedPointers.forEach(
        (pointer, entry) -> {
          if (pointer.instance().equals(name)) {
            browseNames.add(pointer.owner());
            all.add(entry);
          }
        });
    long ttl = leastTtl(all);
    Set<TXTRecord> txt = new LinkedHashSet<>();
    for (Entry entry : txts) {
      txt.add(ChangeCodec.txt(name, ttl, entry.data()));
    }
    DNSInput in = new DNSInput(srvs.get(0).data());
    SRVRecord srv =
        new SRVRecord(
            name, DClass.IN, ttl, in.readU16(), in.readU16(), in.readU16(), hostKey.getName());
    return new ServiceDescription(
        name,
        new RegisteredInstance.Service(srv, List.copyOf(txt), List.copyOf(browseNames)),
        true);
  }

  private void checkPointers(List<ServiceDescription> services) throws UpdateRejection {
    Map<Name, Boolean> described = new HashMap<>();
    services.forEach(
        description -> described.put(description.name(), description.service() != null));
    Set<Pointer> pointers = new LinkedHashSet<>(addedPointers.keySet());
    pointers.addAll(deletedPointers);
    for (Pointer pointer : pointers) {
      boolean added = addedPointers.containsKey(pointer);
      if (!Objects.equals(described.get(pointer.instance()), added)) {
        throw notSrp(
            pointer.instance(),
            added ? "gains a PTR but is not described" : "loses a PTR but is not deleted");
      }
      Name owner = pointer.owner();
      if (!DnsSdName.of(owner).lists(pointer.instance())) {
        throw notSrp(owner, "is neither the type nor a subtype of the instance it points to");
      }
    }
  }

  private List<Entry> adds(Name name, int... allowed) throws UpdateRejection {
    List<Entry> adds = descriptions.getOrDefault(name, List.of());
    for (Entry add : adds) {
      if (Arrays.stream(allowed).noneMatch(type -> type == add.type())) {
        throw notSrp(name, "may not have a record of type " + Type.string(add.type()));
      }
    }
    return adds;
  }

  private KEYRecord key(Name name, long ttl, Entry entry)
      throws UpdateRejection, WireParseException {
    DNSInput in = new DNSInput(entry.data());
    int flags = in.readU16();
    int protocol = in.readU8();
    int number = in.readU8();
    Algorithm algorithm =
        Algorithm.of(number)
            .orElseThrow(
                () -> SIGNATURE.because("algorithm " + number + " is not one of 13 to 16"));
    if (entry.length() != KEY_FIXED_BYTES + algorithm.keyBytes()) {
      throw SIGNATURE.because("the key has the wrong length for algorithm " + number);
    }
    return new KEYRecord(name, DClass.IN, ttl, flags, protocol, number, in.readByteArray());
  }

  private List<InetAddress> addresses(List<Entry> adds) throws WireParseException {
    Set<byte[]> sorted = new TreeSet<>(Arrays::compareUnsigned);
    for (Entry add : adds) {
      if (add.type() != Type.KEY) {
        if (add.length() != (add.type() == Type.A ? 4 : 16)) {
          throw new WireParseException("an address has the wrong length");
        }
        byte[] data = add.data();
        // An IPv4-mapped AAAA is no use to anyone, and Java would turn it into an A.
        if (Addresses.of(data).getAddress().length == data.length) {
          sorted.add(data);
        }
      }
    }
    return sorted.stream().map(Addresses::of).toList();
  }

  private Name local(Name name) throws UpdateRejection {
    return Names.move(name, message.zone, Names.LOCAL)
        .filter(moved -> !moved.equals(Names.LOCAL))
        .orElseThrow(() -> NOT_SRP.because(Names.text(name) + " is not a name below the zone"));
  }

  /** The name, perhaps compressed, that fills the entry's data from this offset on. */
  private static Name target(Entry entry, int offset) throws WireParseException {
    DNSInput in = entry.input(offset);
    Name name = new Name(in);
    if (in.current() != entry.dataAt() + entry.length()) {
      throw new WireParseException("a name does not fill its record's data");
    }
    return name;
  }

  private static boolean isForDiscovery(Name name) {
    DnsSdName.Kind kind = DnsSdName.kindOf(name);
    return kind == DnsSdName.Kind.TYPE_LIST || kind == DnsSdName.Kind.DOMAIN_LIST;
  }

  /** Multicast DNS tolerates an instance of several labels; RFC 6763 §4.1.1 does not. */
  private static boolean isInstance(Name name) {
    return DnsSdName.kindOf(name) == DnsSdName.Kind.INSTANCE
        && DnsSdName.kindOf(new Name(name, 1)) == DnsSdName.Kind.SERVICE_TYPE;
  }

  private static List<Entry> only(List<Entry> entries, int type) {
    return entries.stream().filter(entry -> entry.type() == type).toList();
  }

  private static long leastTtl(List<Entry> entries) {
    return entries.stream().mapToLong(Entry::ttl).reduce(TTL.MAX_VALUE, Math::min);
  }

  private static UpdateRejection notSrp(Name name, String what) {
    return NOT_SRP.because(RegistrationDomains.text(name) + " " + what);
  }
}
