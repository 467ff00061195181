package org.lanspan.share.internal.route;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.mdns.Loan.Standing;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;
import org.lanspan.share.internal.source.Source;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Gives each name's loan the records that are confirmed, visible and whole. What merely lapses ends
 * in silence: a goodbye is for the device's goodbye, a replaced record or a changed rule.
 */
final class LoanUpdater {
  static final int MAX_ADDRESSES = 16;

  /** Time for a device to answer for a TXT or an SRV, before it is taken to have none. */
  static final long ABSENT_MILLIS = 600;

  /** Time for a device that has moved to fall silent here, and to offer its services there. */
  static final long HOST_CONFLICT_MILLIS = 4000;

  /** An overheard record is passed on this long before it ceases to be confirmed. */
  private static final long REFRESH_LEAD_MILLIS = 2000;

  /** Longer than the source link is asked for a name that is claimed elsewhere. */
  private static final long CHALLENGE_MILLIS = 4000;

  private static final int MAX_OTHER_RECORDS = 8;

  private final Scheduler clock;
  private final Source source;
  private final Lender lender;
  private final SharedNameTable table;
  private final Consumer<SharedName> needsUpdate;
  private Visibility visibility;

  LoanUpdater(
      Scheduler clock,
      Source source,
      Lender lender,
      SharedNameTable table,
      Visibility visibility,
      Consumer<SharedName> needsUpdate) {
    this.clock = clock;
    this.source = source;
    this.lender = lender;
    this.table = table;
    this.visibility = visibility;
    this.needsUpdate = needsUpdate;
  }

  Visibility visibility() {
    return visibility;
  }

  /** Says goodbye to the services that it hides, lapsed ones included. */
  void setVisibility(Visibility next) {
    visibility = next;
    for (SharedName entry : table.all()) {
      if (table.holds(entry)
          && entry.service != null
          && isHidden(visibility.decide(entry.service))) {
        remove(entry, true);
      }
    }
    table.all().forEach(needsUpdate);
  }

  /** Whether a client may see the name, as far as can be told without its own records. */
  boolean mayShow(DnsSdName name) {
    if (!visibility.mayShow(name)) {
      return false;
    } else if (name.isDeviceInfo()) {
      return visibility.showsLoneTxt(name, () -> table.servicesUsing(name.name()));
    }
    return switch (name.kind()) {
      case INSTANCE -> true;
      case HOST -> visibility.seesEveryHost() || isUsedByService(name.name());
      case REVERSE ->
          ReverseZones.address(name.name())
              .filter(address -> visibility.objection(address).isEmpty())
              .isPresent();
      default -> false;
    };
  }

  void update(SharedName entry) {
    if (!table.holds(entry)) {
      return;
    }
    boolean used = isUsedByService(entry.name());
    if (!mayShow(entry.parsed) && !used) {
      remove(entry, true);
      return;
    }
    Answer answer = new Answer();
    if (entry.isInstance() && visibility.mayShow(entry.parsed)) {
      addService(entry, answer);
    } else if (entry.parsed.isDeviceInfo()) {
      answer.records.addAll(source.find(entry.name(), Type.TXT));
    } else if (entry.parsed.kind() == DnsSdName.Kind.REVERSE) {
      answer.records.addAll(source.find(entry.name(), Type.PTR));
    }
    if (entry.parsed.kind() == DnsSdName.Kind.HOST || (entry.isInstance() && used)) {
      addHost(entry, answer);
    }
    if (answer.hidden) {
      hide(entry);
    } else if (table.charge(entry, answer.records)) {
      give(entry, answer);
    } else {
      remove(entry, false);
      return;
    }
    planNext(entry, answer);
  }

  /** Ends the name's loan, and those of the names that were visible only through it. */
  void remove(SharedName entry, boolean goodbye) {
    if (table.holds(entry)) {
      entry.timer.cancel();
      endLoan(entry, goodbye);
      entry.service = null;
      release(table.remove(entry), goodbye);
      table.usersOf(entry.name()).forEach(needsUpdate);
    }
  }

  /** What a name's loan is to be given. */
  private static final class Answer {
    final List<Record> records = new ArrayList<>(2);
    List<Record> shared = List.of();
    List<Record> hostAddresses = List.of();

    /** Whether it must wait for another name's loan, or for a record. */
    boolean withheld;

    /** Whether the records are all that a client would ask for. */
    boolean whole = true;

    boolean hidden;
    long lookAgainAt = Long.MAX_VALUE;
  }

  private void addService(SharedName entry, Answer answer) {
    List<Record> pointers =
        entry.pointers.values().stream()
            .filter(pointer -> source.confirmedUntil(pointer) > clock.now())
            .toList();
    ServiceInstance service = ServiceInstance.read(source, entry.name(), pointers);
    Decision decision = visibility.decide(service);
    if (!(decision instanceof Decision.Shown shown)) {
      answer.hidden = isHidden(decision);
      answer.whole = false;
      service
          .device()
          .ifPresent(
              it ->
                  use(
                      entry,
                      List.of(),
                      Stream.concat(namesOf(it).stream(), service.deviceInfoNames().stream())
                          .toList()));
      addTxtAlone(entry, service, answer);
      return;
    }
    entry.service = service;
    List<Name> hosts = namesOf(service.device().orElseThrow());
    use(entry, hosts, service.deviceInfoNames());
    answer.records.addAll(service.records());
    answer.shared = service.sharedRecords();
    answer.hostAddresses = shown.addressRecords();
    answer.whole =
        !service.txt().isEmpty()
            || source.denies(entry.name(), Type.TXT)
            || hasWaited(entry, answer);
    if (!service.txt().isEmpty()) {
      entry.waitingSince = Scheduler.NEVER;
    }
    boolean hostsReady = awaitHosts(entry, hosts, answer);
    answer.withheld = !answer.whole || !hostsReady;
  }

  /** A changed TXT is announced alone, and some TXTs never have an SRV. */
  private void addTxtAlone(SharedName entry, ServiceInstance service, Answer answer) {
    boolean shownBefore = entry.service != null && entry.hostContestedSince == Scheduler.NEVER;
    boolean mayBeLone = visibility.showsLoneTxt(entry.parsed, Stream::empty);
    boolean lone =
        entry.service == null
            && entry.pointers.isEmpty()
            && !service.txt().isEmpty()
            && !source.knows(entry.name(), Type.SRV)
            && mayBeLone;
    answer.hidden |=
        !mayBeLone && entry.service == null && entry.loan != null && !isUsedByService(entry.name());
    if (!lone && entry.service == null) {
      entry.waitingSince = Scheduler.NEVER;
    }
    if (shownBefore || (lone && hasWaited(entry, answer))) {
      answer.records.addAll(service.txt());
    }
  }

  private void addHost(SharedName entry, Answer answer) {
    Device device = Device.read(source, entry.name());
    Decision decision = visibility.decide(device, () -> table.servicesUsing(entry.name()));
    if (!device.aliases().isEmpty() && !(decision instanceof Decision.Shown)) {
      answer.whole = false;
      use(entry, List.of(), namesOf(device));
    }
    if (!(decision instanceof Decision.Shown shown)) {
      answer.hidden |= isHidden(decision);
      retractReplaced(entry, device);
    } else if (device.aliases().isEmpty()) {
      shown.addressRecords().stream().limit(MAX_ADDRESSES).forEach(answer.records::add);
      addOtherRecords(entry, answer);
    } else if (!entry.isInstance()) {
      use(entry, namesOf(device), List.of());
      answer.records.add(device.aliases().get(0));
      answer.withheld = !awaitHosts(entry, namesOf(device), answer);
    }
  }

  /** Such as an HINFO. */
  private void addOtherRecords(SharedName host, Answer answer) {
    if (!host.isInstance()) {
      source.find(host.name(), Type.ANY).stream()
          .filter(it -> it.getType() != Type.A && it.getType() != Type.AAAA)
          .filter(it -> it.getType() != Type.PTR && it.getType() != Type.CNAME)
          .limit(MAX_OTHER_RECORDS)
          .forEach(answer.records::add);
    }
  }

  /**
   * An address that has given way to one of no use, as when DHCP fails, must not stay in caches.
   */
  private void retractReplaced(SharedName host, Device device) {
    for (Record old : host.addresses) {
      if (host.loan != null
          && device.addressRecords().stream().anyMatch(it -> it.getType() == old.getType())) {
        host.loan.retract(old);
      }
    }
  }

  /** Whether the record that it lacks has been asked for, and has had its time. */
  private boolean hasWaited(SharedName entry, Answer answer) {
    if (entry.waitingSince == Scheduler.NEVER) {
      if (source.searches().filter(it -> !it.isSearchingFor(entry.name())).isPresent()) {
        return false;
      }
      entry.waitingSince = clock.now();
    }
    return hasCome(entry.waitingSince + ABSENT_MILLIS, answer);
  }

  /** Whether a client that is given the entry's records can be given its host's too. */
  private boolean awaitHosts(SharedName entry, List<Name> names, Answer answer) {
    boolean ready = true;
    SharedName contested = null;
    for (Name name : names) {
      SharedName host = table.get(name).orElse(null);
      if (!entry.equals(host)) {
        ready &=
            host != null
                && (host.hasStanding(Standing.SPEAKING) || host.hasStanding(Standing.YIELDED));
        contested = host != null && host.hasStanding(Standing.CONTESTED) ? host : contested;
      }
    }
    if (contested == null) {
      entry.hostContestedSince = Scheduler.NEVER;
      entry.withdrawnForHost = false;
    } else if (entry.hostContestedSince == Scheduler.NEVER) {
      entry.hostContestedSince = clock.now();
      if (entry.loan != null) {
        entry.loan.checkName(); // A host on both links may offer the service on both.
      }
    }
    if (contested != null
        && !entry.withdrawnForHost
        && hasCome(entry.hostContestedSince + HOST_CONFLICT_MILLIS, answer)
        && entry.loan != null) {
      // Its SRV would send clients to the device that has the name on their link.
      entry.withdrawnForHost = true;
      entry.loan.concede();
      entry.loan.withdraw();
    }
    return ready;
  }

  private boolean hasCome(long time, Answer answer) {
    if (time > clock.now()) {
      answer.lookAgainAt = Math.min(answer.lookAgainAt, time);
    }
    return time <= clock.now();
  }

  /**
   * Notes the names that go with the entry, and gives a place to those that are there.
   *
   * @param needed those without which it is not whole
   */
  private void use(SharedName entry, List<Name> needed, List<Name> others) {
    List<Name> uses = Stream.concat(needed.stream(), others.stream()).distinct().toList();
    // An instance that is its own SRV's target is its own host. An alias is not.
    release(
        table.setUses(
            entry,
            uses.stream().filter(it -> entry.isInstance() || !it.equals(entry.name())).toList()),
        true);
    for (Name name : uses) {
      boolean there =
          needed.contains(name) || (source.knows(name, Type.TXT) && mayShow(DnsSdName.of(name)));
      if (there && table.get(name).isEmpty()) {
        table.admit(DnsSdName.of(name)).ifPresent(needsUpdate);
      }
    }
  }

  private void release(List<Name> names, boolean goodbye) {
    for (Name name : names) {
      table
          .get(name)
          .ifPresent(
              unused -> {
                if (!mayShow(unused.parsed) && !isUsedByService(name)) {
                  remove(unused, goodbye);
                } else if (table.usersOf(name).isEmpty()) {
                  needsUpdate.accept(unused);
                }
              });
    }
  }

  private void give(SharedName entry, Answer answer) {
    entry.whole = answer.whole && !answer.records.isEmpty();
    if (entry.loan == null && answer.records.isEmpty()) {
      return;
    }
    Loan loan = entry.loan != null ? entry.loan : lend(entry);
    boolean wasPending = loan.standing() == Standing.PENDING;
    if (answer.withheld || wasPending) {
      loan.withhold(answer.records, answer.shared);
    }
    // A name that is known to be free needs no check.
    if (!answer.withheld && loan.standing() != Standing.PENDING) {
      loan.update(answer.records, answer.shared);
    }
    if (wasPending && loan.standing() != Standing.PENDING) {
      table.usersOf(entry.name()).forEach(needsUpdate);
    }
    List<Record> addresses =
        answer.records.stream()
            .filter(it -> it.getType() == Type.A || it.getType() == Type.AAAA)
            .toList();
    entry.addresses = addresses.isEmpty() ? entry.addresses : addresses;
  }

  private Loan lend(SharedName entry) {
    Loan loan = lender.lend(entry.name(), () -> standingChanged(entry), () -> challenge(entry));
    entry.loan = loan;
    return loan;
  }

  private void standingChanged(SharedName entry) {

    if (entry.hasStanding(Standing.CONTESTED)) {
      challenge(entry);
    }
    for (SharedName affected :
        Stream.concat(Stream.of(entry), table.usersOf(entry.name()).stream()).toList()) {
      affected.justFreed |= entry.hasStanding(Standing.SPEAKING);
      needsUpdate.accept(affected);
    }
  }

  /** The name is claimed on another link, so its device may have moved. */
  private void challenge(SharedName entry) {
    if (clock.now() - entry.challengedAt >= CHALLENGE_MILLIS) {
      entry.challengedAt = clock.now();
      entry.challenge.cancel();
      entry.challenge = source.challenge(entry.name(), () -> concede(entry));
    }
  }

  private static void concede(SharedName entry) {
    entry.challengedAt = Scheduler.NEVER;
    if (entry.loan != null) {
      entry.loan.concede();
    }
  }

  /** It is kept, so that it is not searched for again and again. */
  private void hide(SharedName entry) {
    endLoan(entry, true);
    entry.service = null;
    entry.whole = true;
    release(entry.uses, true);
  }

  private static void endLoan(SharedName entry, boolean goodbye) {
    entry.challenge.cancel();
    if (entry.loan != null) {
      if (goodbye) {
        entry.loan.withdraw();
      }
      entry.loan.cancel();
      entry.loan = null;
    }
  }

  /** Passes on what was overheard, forgets the name when its time is over, or sets its timer. */
  private void planNext(SharedName entry, Answer answer) {
    long confirmedUntil =
        Stream.of(answer.records, entry.pointers.values(), answer.hostAddresses)
            .flatMap(Collection::stream)
            .mapToLong(source::confirmedUntil)
            .filter(time -> time > clock.now())
            .reduce(Long.MAX_VALUE, Math::min);
    hasCome(confirmedUntil, answer);
    if (!entry.overheard.isEmpty()
        && (answer.records.isEmpty() || hasCome(confirmedUntil - REFRESH_LEAD_MILLIS, answer))) {
      passOnOverheard(entry, answer, confirmedUntil);
    }
    entry.timer.cancel();
    if (answer.records.isEmpty()
        && table.usersOf(entry.name()).stream().allMatch(entry::equals)
        && hasCome(entry.keepUntil, answer)) {
      remove(entry, false);
    } else if (answer.lookAgainAt != Long.MAX_VALUE) {
      entry.timer = clock.after(answer.lookAgainAt - clock.now(), () -> needsUpdate.accept(entry));
    }
  }

  /**
   * On a flat link a client would have renewed what it overheard. It asks again by itself for what
   * ends while we still answer for it. The rest is sent once, as late as it is confirmed.
   */
  private static void passOnOverheard(SharedName entry, Answer answer, long confirmedUntil) {
    if (entry.loan != null) {
      entry.loan.refresh(
          Stream.concat(answer.shared.stream(), answer.records.stream())
              .filter(it -> entry.overheard.contains(DeviceEvents.setOf(it)))
              .filter(
                  it ->
                      entry.overheardAt + it.getTTL() * 1000 > confirmedUntil + REFRESH_LEAD_MILLIS)
              .toList(),
          entry.overheardAt);
    }
    entry.overheard = Set.of();
  }

  private boolean isUsedByService(Name name) {
    return table.servicesUsing(name).findAny().isPresent();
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
