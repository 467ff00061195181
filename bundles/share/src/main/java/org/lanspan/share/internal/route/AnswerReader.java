package org.lanspan.share.internal.route;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;
import org.lanspan.share.internal.source.RecordSource;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Reads one shared name's records from the source link: those that are confirmed, and visible to
 * the clients' link.
 */
final class AnswerReader {
  static final int MAX_ADDRESSES = 16;

  /** Time for a device to answer for a TXT or an SRV, before it is taken to have none. */
  static final long ABSENT_MILLIS = 600;

  private static final int MAX_OTHER_RECORDS = 8;
  private static final Set<Integer> RESOLVING_TYPES =
      Set.of(Type.A, Type.AAAA, Type.CNAME, Type.PTR);

  private final Scheduler clock;
  private final RecordSource source;
  private final SharedNameTable table;
  Visibility visibility;

  AnswerReader(Scheduler clock, RecordSource source, SharedNameTable table, Visibility visibility) {
    this.clock = clock;
    this.source = source;
    this.table = table;
    this.visibility = visibility;
  }

  /** Whether a client may see the name, as far as can be told without its own records. */
  boolean mayShow(DnsSdName name) {
    if (name.isDeviceInfo()) {
      return visibility.showsLoneTxt(name, () -> table.servicesUsing(name.name()));
    } else if (table.isUsedByService(name.name())) {
      return true;
    } else if (!visibility.mayShow(name)) {
      return false;
    }
    return switch (name.kind()) {
      case INSTANCE -> true;
      case HOST -> visibility.seesEveryHost();
      case REVERSE ->
          ReverseZones.address(name.name())
              .filter(address -> visibility.objection(address).isEmpty())
              .isPresent();
      default -> false;
    };
  }

  boolean hides(ServiceInstance service) {
    return isHidden(visibility.decide(service));
  }

  /** Takes a name that {@link #mayShow}. */
  NameAnswer read(SharedName entry) {
    NameAnswer answer = new NameAnswer(clock.now());
    if (entry.parsed.isDeviceInfo()) {
      answer.records.addAll(source.find(entry.name(), Type.TXT));
    } else if (entry.parsed.kind() == DnsSdName.Kind.REVERSE) {
      answer.records.addAll(source.find(entry.name(), Type.PTR));
    } else if (!entry.parsed.isService()) {
      addHost(entry, answer);
    } else {
      if (visibility.mayShow(entry.parsed)) {
        addService(entry, answer);
      }
      // python-zeroconf makes the instance name the SRV's target if it is given no other.
      if (table.isUsedByService(entry.name()) || answer.hosts.contains(entry.name())) {
        addHost(entry, answer);
      }
    }
    answer.whole &= !answer.records.isEmpty();
    return answer;
  }

  private void addService(SharedName entry, NameAnswer answer) {
    List<Record> pointers =
        entry.pointers.values().stream()
            .filter(pointer -> source.confirmedUntil(pointer) > clock.now())
            .toList();
    ServiceInstance service = ServiceInstance.read(source, entry.name(), pointers);
    List<Name> hosts = service.device().map(AnswerReader::namesOf).orElse(List.of());
    if (service.device().isPresent()) {
      answer.uses =
          Stream.concat(hosts.stream(), service.deviceInfoNames().stream()).distinct().toList();
    }
    Decision decision = visibility.decide(service);
    if (!(decision instanceof Decision.Shown shown)) {
      answer.hidden = isHidden(decision);
      answer.whole = false;
      addTxtAlone(entry, service, answer);
      return;
    }
    entry.service = service;
    answer.hosts = hosts;
    answer.records.addAll(service.records());
    answer.shared = service.sharedRecords();
    answer.hostAddresses = shown.addressRecords();
    if (service.txt().isEmpty()) {
      answer.whole = source.denies(entry.name(), Type.TXT) || hasWaited(entry, answer);
      answer.withheld = !answer.whole;
    } else {
      entry.waitingSince = Scheduler.NEVER;
    }
  }

  /** A changed TXT is announced alone, and some TXTs never have an SRV. */
  private void addTxtAlone(SharedName entry, ServiceInstance service, NameAnswer answer) {
    if (entry.service != null) {
      answer.records.addAll(
          entry.hostContestedSince == Scheduler.NEVER ? service.txt() : List.of());
    } else if (!visibility.showsLoneTxt(entry.parsed, Stream::empty)) {
      answer.hidden |= entry.loan != null && !table.isUsedByService(entry.name());
    } else if (service.txt().isEmpty()
        || !entry.pointers.isEmpty()
        || source.knows(entry.name(), Type.SRV)) {
      entry.waitingSince = Scheduler.NEVER;
    } else if (hasWaited(entry, answer)) {
      answer.records.addAll(service.txt());
    }
  }

  private void addHost(SharedName entry, NameAnswer answer) {
    Device device = Device.read(source, entry.name());
    Decision decision =
        visibility.decide(
            device,
            () ->
                Stream.concat(table.servicesUsing(entry.name()), Stream.ofNullable(entry.service)));
    boolean alias = !device.aliases().isEmpty() && !entry.parsed.isService();
    if (alias) {
      answer.uses = namesOf(device).stream().filter(it -> !it.equals(entry.name())).toList();
    }
    if (!(decision instanceof Decision.Shown shown)) {
      answer.hidden |= isHidden(decision);
      answer.unusableTypes =
          device.addressRecords().stream().map(Record::getType).collect(Collectors.toSet());
    } else if (alias) {
      answer.hosts = namesOf(device);
      answer.records.add(device.aliases().get(0));
    } else if (device.aliases().isEmpty()) {
      shown.addressRecords().stream().limit(MAX_ADDRESSES).forEach(answer.records::add);
      addOtherRecords(entry, answer);
    }
  }

  /** Such as an HINFO. */
  private void addOtherRecords(SharedName host, NameAnswer answer) {
    if (!host.parsed.isService()) {
      source.find(host.name(), Type.ANY).stream()
          .filter(record -> !RESOLVING_TYPES.contains(record.getType()))
          .limit(MAX_OTHER_RECORDS)
          .forEach(answer.records::add);
    }
  }

  /** Whether the record that it lacks has been asked for, and has had its time. */
  private boolean hasWaited(SharedName entry, NameAnswer answer) {
    if (entry.waitingSince == Scheduler.NEVER) {
      if (source.searches().filter(it -> !it.isSearchingFor(entry.name())).isPresent()) {
        return false;
      }
      entry.waitingSince = clock.now();
    }
    return answer.hasCome(entry.waitingSince + ABSENT_MILLIS);
  }

  private static boolean isHidden(Decision decision) {
    return decision instanceof Decision.NoRule
        || (decision instanceof Decision.Unusable unusable && unusable.elsewhere());
  }

  /** Its names in {@code .local}, from the first alias to the host. */
  private static List<Name> namesOf(Device device) {
    return Stream.concat(
            Stream.of(device.name()), device.aliases().stream().map(CNAMERecord::getTarget))
        .filter(name -> name.subdomain(Names.LOCAL))
        .toList();
  }
}
