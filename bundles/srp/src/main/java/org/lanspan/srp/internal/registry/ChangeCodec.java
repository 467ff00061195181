package org.lanspan.srp.internal.registry;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** Encodes and decodes a {@link RegistryChange} in storage format 1, which docs/srp.md lays out. */
public final class ChangeCodec {
  private static final int REMOVE = 0;
  private static final int PUT = 1;

  private ChangeCodec() {}

  public static byte[] write(RegistryChange change) {
    DNSOutput out = new DNSOutput();
    for (Name name : change.removed()) {
      out.writeU8(REMOVE);
      name.toWire(out, null);
    }
    for (RegisteredHost host : change.hosts()) {
      out.writeU8(PUT);
      write(host, out);
    }
    return out.toByteArray();
  }

  public static RegistryChange read(byte[] bytes) throws WireParseException {
    List<RegisteredHost> hosts = new ArrayList<>();
    List<Name> removed = new ArrayList<>();
    for (DNSInput in = new DNSInput(bytes); in.remaining() > 0; ) {
      switch (in.readU8()) {
        case REMOVE -> removed.add(name(in));
        case PUT -> hosts.add(host(in));
        default -> throw new WireParseException("unknown kind of entry");
      }
    }
    return new RegistryChange(hosts, removed);
  }

  /**
   * Whether they differ only in what a refresh changes: the times of running leases, and the
   * source, which matters only to a sleep proxy.
   */
  public static boolean sameButForRefresh(RegisteredHost one, RegisteredHost other) {
    RegisteredHost moved =
        new RegisteredHost(
            other.key(),
            other.addresses(),
            one.source(),
            other.owner(),
            other.lease(),
            other.instances());
    return Arrays.equals(
        withoutTimes(one), withoutTimes(other.owner().isPresent() ? other : moved));
  }

  /** Empty data means one empty string (RFC 6763 §6.1). */
  public static TXTRecord txt(Name name, long ttl, byte[] data) throws WireParseException {
    byte[] strings = data.length == 0 ? new byte[1] : data;
    if (Record.newRecord(name, Type.TXT, DClass.IN, ttl, strings) instanceof TXTRecord txt) {
      return txt;
    }
    throw new WireParseException("a TXT string runs past its record");
  }

  private static byte[] withoutTimes(RegisteredHost host) {
    return write(RegistryChange.put(host.withLeases(lease -> lease.refreshedAt(0))));
  }

  private static void write(RegisteredHost host, DNSOutput out) {
    KEYRecord key = host.key();
    host.name().toWire(out, null);
    out.writeU32(key.getTTL());
    out.writeU16(key.getFlags());
    out.writeU8(key.getProtocol());
    out.writeU8(key.getAlgorithm());
    out.writeCountedString(key.getKey());
    out.writeU16(host.addresses().size());
    host.addresses().forEach(address -> out.writeCountedString(address.getAddress()));
    out.writeCountedString(host.source().getAddress());
    out.writeCountedString(host.owner().map(Owner::optionData).orElse(new byte[0]));
    write(host.lease(), out);
    out.writeU16(host.instances().size());
    host.instances().forEach(instance -> write(instance, out));
  }

  private static RegisteredHost host(DNSInput in) throws WireParseException {
    Name name = name(in);
    KEYRecord key =
        new KEYRecord(
            name,
            DClass.IN,
            in.readU32(),
            in.readU16(),
            in.readU8(),
            in.readU8(),
            in.readCountedString());
    List<InetAddress> addresses = list(in, () -> Addresses.of(in.readCountedString()));
    InetAddress source = Addresses.of(in.readCountedString());
    Optional<Owner> owner = Owner.parse(in.readCountedString());
    return new RegisteredHost(
        key, addresses, source, owner, lease(in), list(in, () -> instance(name, in)));
  }

  private static void write(RegisteredInstance instance, DNSOutput out) {
    instance.name().toWire(out, null);
    write(instance.lease(), out);
    RegisteredInstance.Service service = instance.service();
    if (service != null) {
      out.writeU32(service.srv().getTTL());
      out.writeU16(service.srv().getPriority());
      out.writeU16(service.srv().getWeight());
      out.writeU16(service.srv().getPort());
      out.writeU16(service.txt().size());
      for (TXTRecord txt : service.txt()) {
        byte[] data = Rdata.of(txt);
        out.writeU16(data.length);
        out.writeByteArray(data);
      }
      out.writeU16(service.browseNames().size());
      service.browseNames().forEach(name -> name.toWire(out, null));
    }
  }

  private static RegisteredInstance instance(Name host, DNSInput in) throws WireParseException {
    Name name = name(in);
    Lease lease = lease(in);
    if (!lease.running()) {
      return new RegisteredInstance(name, null, lease);
    }
    long ttl = in.readU32();
    SRVRecord srv =
        new SRVRecord(name, DClass.IN, ttl, in.readU16(), in.readU16(), in.readU16(), host);
    List<TXTRecord> txt = list(in, () -> txt(name, ttl, in.readByteArray(in.readU16())));
    return new RegisteredInstance(
        name, new RegisteredInstance.Service(srv, txt, list(in, () -> name(in))), lease);
  }

  private static void write(Lease lease, DNSOutput out) {
    out.writeU32(lease.seconds());
    out.writeU32(lease.keySeconds());
    ByteBuffer times = ByteBuffer.allocate(3 * Long.BYTES);
    times.putLong(lease.receivedAt()).putLong(lease.expiresAt()).putLong(lease.keyExpiresAt());
    out.writeByteArray(times.array());
  }

  private static Lease lease(DNSInput in) throws WireParseException {
    long seconds = in.readU32();
    long keySeconds = in.readU32();
    ByteBuffer times = ByteBuffer.wrap(in.readByteArray(3 * Long.BYTES));
    return new Lease(seconds, keySeconds, times.getLong(), times.getLong(), times.getLong());
  }

  private static Name name(DNSInput in) throws WireParseException {
    Name name = new Name(in);
    if (!name.subdomain(Names.LOCAL)) {
      throw new WireParseException("not a name of the registry");
    }
    return name;
  }

  private interface Reader<T> {
    T read() throws WireParseException;
  }

  private static <T> List<T> list(DNSInput in, Reader<T> reader) throws WireParseException {
    List<T> list = new ArrayList<>();
    for (int left = in.readU16(); left > 0; left--) {
      list.add(reader.read());
    }
    return List.copyOf(list);
  }
}
