package org.lanspan.dnssd;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/**
 * A service with its records (RFC 6763 §4 to §7), as far as they are known.
 *
 * @param pointers the PTRs to it, from its type and its subtypes
 * @param device its SRV's target; present exactly when the SRV is
 */
public record ServiceInstance(
    Name name,
    List<Record> pointers,
    Optional<SRVRecord> srv,
    List<Record> txt,
    Optional<Device> device) {
  /** For every record but SRVs and addresses (RFC 6762 §10). */
  private static final long OTHER_TTL = 4500;

  public ServiceInstance {
    pointers = List.copyOf(pointers);
    txt = List.copyOf(txt);
  }

  /** Reads all but the pointers, which cannot be found from the instance's name. */
  public static ServiceInstance read(RecordLookup records, Name name, List<Record> pointers) {
    Optional<SRVRecord> srv =
        records.find(name, Type.SRV).stream().map(SRVRecord.class::cast).findFirst();
    return new ServiceInstance(
        name,
        pointers,
        srv,
        records.find(name, Type.TXT),
        srv.map(it -> Device.read(records, it.getTarget())));
  }

  /** A service whose records all have the TTL of its SRV. */
  public static ServiceInstance of(
      SRVRecord srv, List<TXTRecord> txt, List<Name> browseNames, Device device) {
    return of(srv, srv.getTTL(), txt, srv.getTTL(), browseNames, device);
  }

  /** A registered service as Multicast DNS shows it. Its device may ask for shorter TTLs. */
  public static ServiceInstance of(RegisteredService service, Device device) {
    return of(
        service.srv(),
        Math.min(service.srv().getTTL(), Device.HOST_TTL),
        service.txt(),
        Math.min(service.txt().get(0).getTTL(), OTHER_TTL),
        service.browseNames(),
        device);
  }

  /** The name that a record tells of: the instance that a PTR lists, or else its owner. */
  public static Name subjectOf(Record record) {
    return record instanceof PTRRecord pointer
            && DnsSdName.of(pointer.getName()).lists(pointer.getTarget())
        ? pointer.getTarget()
        : record.getName();
  }

  /** The record with another TTL. */
  public static Record withTtl(Record record, long ttl) {
    return record.getTTL() == ttl
        ? record
        : Record.newRecord(record.getName(), record.getType(), DClass.IN, ttl, Rdata.of(record));
  }

  /** The records of its own name: the SRV, then the TXT. */
  public List<Record> records() {
    return Stream.<Record>concat(srv.stream(), txt.stream()).toList();
  }

  /** Its pointers and, if it has any, the PTR that lists its type (§9). */
  public List<Record> sharedRecords() {
    if (pointers.isEmpty()) {
      return List.of();
    }
    Record listing =
        new PTRRecord(Names.TYPE_LIST, DClass.IN, OTHER_TTL, DnsSdName.of(name).serviceType());
    return Stream.concat(pointers.stream(), Stream.of(listing)).toList();
  }

  /** Where its host may tell its model: under the service's first label, or the host's. */
  public List<Name> deviceInfoNames() {
    return Stream.concat(Stream.of(name), device.map(Device::name).stream())
        .filter(it -> it.subdomain(Names.LOCAL))
        .map(it -> DnsSdName.of(it).deviceInfo())
        .distinct()
        .toList();
  }

  private static ServiceInstance of(
      SRVRecord srv,
      long srvTtl,
      List<TXTRecord> txt,
      long otherTtl,
      List<Name> browseNames,
      Device device) {
    Name name = srv.getName();
    return new ServiceInstance(
        name,
        browseNames.stream()
            .<Record>map(it -> new PTRRecord(it, DClass.IN, otherTtl, name))
            .toList(),
        Optional.of((SRVRecord) withTtl(srv, srvTtl)),
        txt.stream().map(it -> withTtl(it, otherTtl)).toList(),
        Optional.of(device));
  }
}
