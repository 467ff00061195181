package org.lanspan.proxy.internal.link;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.policy.Sight;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.DnsSdName.Kind;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.cache.ServicesByHost;
import org.lanspan.proxy.internal.querying.CacheReader;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.proxy.internal.querying.FollowUpQueries;
import org.lanspan.proxy.internal.querying.FollowUpQueries.Stage;
import org.lanspan.proxy.internal.querying.RecordVerdict;
import org.lanspan.proxy.internal.querying.RecordVerdict.Hidden;
import org.lanspan.proxy.internal.querying.RecordVerdict.Need;
import org.lanspan.proxy.internal.querying.RecordVerdict.Undecided;
import org.lanspan.proxy.internal.querying.RecordVerdict.Unusable;
import org.lanspan.wire.Names;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Applies {@link Visibility}'s decisions to a link's records, for one client (RFC 8766 §5.5.2). A
 * record that policy hides is treated as one that does not exist, so that not even the time of an
 * answer tells them apart.
 */
public final class VisibilityFilter {
  private static final List<Integer> ADDRESS_TYPES = List.of(Type.A, Type.AAAA);

  private final Visibility visibility;
  private final CacheReader reader;
  private final ServicesByHost hosts;
  private final FollowUpQueries followUps;
  private final Map<Name, List<CandidateRecord>> srvs = new HashMap<>();
  private final Map<Name, RecordVerdict> locations = new HashMap<>(2);

  VisibilityFilter(
      Visibility visibility, CacheReader reader, ServicesByHost hosts, FollowUpQueries followUps) {
    this.visibility = visibility;
    this.reader = reader;
    this.hosts = hosts;
    this.followUps = followUps;
  }

  /** Whether the answer rests on services that the client has not asked about. */
  public static boolean needsServices(Visibility visibility, Name name) {
    if (visibility.seesWholeSource()) {
      return false;
    }
    DnsSdName asked = DnsSdName.of(name);
    return switch (asked.kind()) {
      case TYPE_LIST -> true;
      case HOST, REVERSE -> !visibility.seesEveryHost();
      default -> asked.isDeviceInfo() && !visibility.sight().shows(name);
    };
  }

  /** Whether it is a host, or a host's device-info, that no visible service is known to have. */
  public boolean hidesHost(Name name) {
    if (visibility.seesEveryHost()) {
      return false;
    }
    DnsSdName asked = DnsSdName.of(name);
    if (asked.isDeviceInfo()) {
      return !visibility.sight().shows(name)
          && !visibility.showsLoneTxt(asked, () -> describedBy(name));
    }
    return asked.kind() == Kind.HOST && decideHost(name) instanceof Decision.NoRule;
  }

  /** The items that answer a question for this name, less the hidden ones, with their verdicts. */
  public List<CandidateRecord> apply(Name name, List<CandidateRecord> items) {
    if (items.isEmpty() || hidesHost(name)) {
      return List.of();
    }
    List<CandidateRecord> judged = new ArrayList<>(items.size());
    for (CandidateRecord item : items) {
      if (item.record() instanceof CNAMERecord alias && leadsOutOfSight(alias)) {
        break;
      }
      RecordVerdict verdict = judge(item);
      if (!(verdict instanceof Hidden)) {
        reader.markUsed(item.record().getName(), item.record().getType());
        judged.add(item.with(verdict));
      }
    }
    return judged;
  }

  /** The SRVs of a visible instance, with their verdicts. */
  public List<CandidateRecord> srvsOf(Name instance) {
    List<CandidateRecord> judged = srvs.get(instance);
    if (judged == null) {
      judged = new ArrayList<>(1);
      for (CandidateRecord item : reader.use(instance, Type.SRV)) {
        judged.add(item.with(judgeSrv((SRVRecord) item.record())));
      }
      srvs.put(instance, judged);
    }
    return judged;
  }

  /** What the client is given of the A or AAAA records behind a usable SRV. */
  public List<CandidateRecord> addressesOf(Name host, int type) {
    List<CandidateRecord> usable = new ArrayList<>(reader.set(host, type));
    usable.removeIf(item -> visibility.objection(Device.address(item.record())).isPresent());
    return usable;
  }

  private RecordVerdict judge(CandidateRecord item) {
    Record record = item.record();
    if (record instanceof PTRRecord ptr && CacheReader.mayBeVouchedFor(ptr)) {
      return ptr.getName().equals(Names.TYPE_LIST) ? judgeType(item, ptr) : judgePointer(item, ptr);
    }
    DnsSdName owner = DnsSdName.of(record.getName());
    if (!isVisible(owner, record)) {
      return RecordVerdict.HIDDEN;
    }
    if (record instanceof SRVRecord srv) {
      return judgeSrv(srv);
    }
    if (record.getType() == Type.TXT && owner.kind() == Kind.INSTANCE) {
      return judgeTxt(item, owner);
    }
    if (record.getType() == Type.A || record.getType() == Type.AAAA) {
      InetAddress address = Device.address(record);
      Optional<String> objection = visibility.objection(address);
      if (objection.isPresent()) {
        String host = Names.text(owner.name());
        return new Unusable(host + " has only " + objection.get() + " addresses", false);
      } else if (visibility.addresses().isOnSource(address)) {
        return RecordVerdict.USABLE;
      }
    }
    return locations.computeIfAbsent(owner.name(), this::locate);
  }

  /** For a record that lists no service or type. {@link #hidesHost} has already judged a host. */
  private boolean isVisible(DnsSdName owner, Record record) {
    if (visibility.seesWholeSource() || owner.kind() == Kind.HOST) {
      return true;
    }
    if (record instanceof PTRRecord ptr) {
      Name target = ptr.getTarget();
      return owner.kind() == Kind.REVERSE
          ? visibility.seesEveryHost() || !(decideHost(target) instanceof Decision.NoRule)
          : showsInstance(target);
    }
    return showsInstance(owner.name()) || (owner.isDeviceInfo() && record.getType() == Type.TXT);
  }

  private boolean showsInstance(Name name) {
    return visibility.seesWholeSource()
        || (DnsSdName.of(name).hasServiceType() && visibility.sight().shows(name));
  }

  /** An alias may give a visible host another name, and opens nothing else. */
  private boolean leadsOutOfSight(CNAMERecord alias) {
    return !visibility.seesWholeSource()
        && switch (DnsSdName.kindOf(alias.getTarget())) {
          case OUTSIDE, REVERSE -> false;
          case HOST -> DnsSdName.kindOf(alias.getName()) != Kind.HOST;
          default -> !showsInstance(alias.getTarget());
        };
  }

  /** Without suppression, a PTR needs an SRV only to vouch for it. */
  private RecordVerdict judgePointer(CandidateRecord item, PTRRecord ptr) {
    Name instance = ptr.getTarget();
    if (!showsInstance(instance)) {
      return RecordVerdict.HIDDEN;
    }
    boolean vouched = !srvsOf(instance).isEmpty();
    if (!vouched && !item.confirmed()) {
      reader.querier.doubt(ptr);
    } else if (!visibility.addresses().enabled()) {
      if (!vouched) {
        reader.markUnvouched(ptr);
      }
      return RecordVerdict.USABLE;
    }
    return judgeInstance(instance, ptr);
  }

  /** The best verdict on the instance's SRVs. */
  private RecordVerdict judgeInstance(Name instance, Record referrer) {
    RecordVerdict best = null;
    for (CandidateRecord srv : srvsOf(instance)) {
      if (srv.usable()) {
        return RecordVerdict.USABLE;
      }
      best = best instanceof Undecided ? best : srv.verdict();
    }
    if (best != null) {
      return best;
    }
    RecordVerdict verdict = verdictOf(visibility.decide(read(instance, List.of())), referrer);
    return verdict instanceof Undecided || verdict instanceof Unusable
        ? verdict
        : RecordVerdict.HIDDEN;
  }

  private RecordVerdict judgeSrv(SRVRecord srv) {
    if (!visibility.addresses().enabled()) {
      return RecordVerdict.USABLE;
    }
    return verdictOf(
        showsInstance(srv.getName())
            ? visibility.decide(read(srv.getName(), List.of(srv)))
            : visibility.decide(Device.read(this::use, srv.getTarget()), Stream::empty),
        srv);
  }

  /** A TXT does not need a usable address, but it is not this link's if its host is not. */
  private RecordVerdict judgeTxt(CandidateRecord item, DnsSdName owner) {
    if (!item.confirmed() && srvsOf(owner.name()).isEmpty()) {
      return RecordVerdict.HIDDEN; // As if it were not cached, so that it is asked for.
    }
    if (!visibility.addresses().knowsOtherLinks()) {
      return RecordVerdict.USABLE;
    }
    if (owner.isDeviceInfo()) {
      List<RecordVerdict> locationsOfHosts =
          describedBy(owner.name())
              .flatMap(service -> service.device().stream())
              .map(device -> locate(device.name()))
              .toList();
      return locationsOfHosts.isEmpty() || locationsOfHosts.contains(RecordVerdict.USABLE)
          ? RecordVerdict.USABLE
          : locationsOfHosts.get(0);
    }
    RecordVerdict verdict = judgeInstance(owner.name(), item.record());
    if (verdict instanceof Undecided undecided) {
      return undecided.butShownFrom(undecided.need().nameUnknown() ? Stage.LATE : Stage.OVERDUE);
    }
    return verdict instanceof Unusable unusable && unusable.elsewhere()
        ? verdict
        : RecordVerdict.USABLE;
  }

  /** A type is listed for the sake of one instance that is visible and on this link. */
  private RecordVerdict judgeType(CandidateRecord item, PTRRecord listing) {
    Name type = listing.getTarget();
    if (!visibility.mayShow(DnsSdName.of(type))) {
      return RecordVerdict.HIDDEN;
    }
    Undecided pending = null;
    RecordVerdict elsewhere = null;
    for (CandidateRecord pointer : reader.use(type, Type.PTR)) {
      RecordVerdict verdict = judge(pointer);
      if (verdict instanceof Undecided undecided) {
        pending = pending == null || followUps.isSilent(pending.need()) ? undecided : pending;
      } else if (verdict instanceof Unusable unusable && unusable.elsewhere()) {
        elsewhere = verdict;
      } else if (!(verdict instanceof Hidden)) {
        return RecordVerdict.USABLE;
      }
    }
    boolean mayBeElsewhere = visibility.addresses().knowsOtherLinks();
    if (pending == null) {
      if (elsewhere != null) {
        return elsewhere;
      } else if (!visibility.seesWholeSource()) {
        return RecordVerdict.HIDDEN;
      }
      reader.markUnvouched(listing);
      if (item.confirmed() && !mayBeElsewhere) {
        return RecordVerdict.USABLE;
      }
      String reason = "no instance of " + Names.text(type) + " was heard";
      pending = new Undecided(new Need(type, List.of(Type.PTR), true), listing, reason);
    }
    if (item.confirmed() || !pending.need().nameUnknown()) {
      return pending.butShownFrom(mayBeElsewhere ? Stage.OVERDUE : Stage.DEFERRED);
    }
    reader.querier.doubt(listing);
    return pending;
  }

  /** Unusable if the host is on another link. */
  private RecordVerdict locate(Name host) {
    AddressFilter addresses = visibility.addresses();
    return addresses.knowsOtherLinks()
            && new Visibility(Sight.ALL, addresses, visibility.route())
                    .decide(Device.read(this::find, host), Stream::empty)
                instanceof Decision.Unusable unusable
            && unusable.elsewhere()
        ? new Unusable(unusable.reason(), true)
        : RecordVerdict.USABLE;
  }

  /** What a decision means for the record that points to its subject. */
  private RecordVerdict verdictOf(Decision decision, Record referrer) {
    if (decision instanceof Decision.Unusable unusable) {
      return unusable.elsewhere()
          ? new Unusable(unusable.reason(), true)
          : lacking(new Need(unusable.host(), ADDRESS_TYPES, false), referrer, unusable.reason());
    }
    if (decision instanceof Decision.Unresolved missing) {
      List<Integer> types = referrer instanceof SRVRecord ? ADDRESS_TYPES : List.of(Type.SRV);
      return lacking(new Need(missing.name(), types, true), referrer, missing.reason());
    }
    return decision instanceof Decision.Shown ? RecordVerdict.USABLE : RecordVerdict.HIDDEN;
  }

  /** Undecided while any of these types is neither heard nor denied. */
  private RecordVerdict lacking(Need need, Record referrer, String reason) {
    Name name = need.name();
    List<Integer> unheard =
        need.types().stream()
            .filter(type -> reader.set(name, type).isEmpty() && !reader.denies(name, type))
            .toList();
    return unheard.isEmpty()
        ? new Unusable(reason, false)
        : new Undecided(new Need(name, unheard, need.nameUnknown()), referrer, reason);
  }

  private Decision decideHost(Name host) {
    reader.consult(CacheNotifier.ANY_SERVICE);
    return visibility.decide(
        Device.read(this::find, host),
        () -> hosts.servicesOf(host).stream().map(this::serviceOnHost));
  }

  /** A service that may make its host visible. Its SRV is kept fresh if its TTL is short. */
  private ServiceInstance serviceOnHost(SRVRecord srv) {
    if (srv.getTTL() * 1000 < CachedRecord.CONFIRMED_MILLIS && showsInstance(srv.getName())) {
      reader.markUsed(srv.getName(), Type.SRV);
    }
    return ServicesByHost.serviceOf(srv);
  }

  private Stream<ServiceInstance> describedBy(Name deviceInfo) {
    reader.consult(CacheNotifier.ANY_SERVICE);
    return hosts.describedBy(deviceInfo).map(this::serviceOnHost);
  }

  /** Each of an instance's SRVs is decided on by itself. Only a share would read the TXT. */
  private ServiceInstance read(Name instance, List<Record> srv) {
    return ServiceInstance.read(
        (name, type) ->
            switch (type) {
              case Type.SRV -> srv;
              case Type.TXT -> visibility.seesWholeSource() ? List.of() : find(name, type);
              default -> use(name, type);
            },
        instance,
        List.of());
  }

  private List<Record> find(Name name, int type) {
    return records(reader.set(name, type));
  }

  private List<Record> use(Name name, int type) {
    return records(reader.use(name, type));
  }

  private static List<Record> records(List<CandidateRecord> items) {
    return switch (items.size()) {
      case 0 -> List.of();
      case 1 -> List.of(items.get(0).record());
      default -> items.stream().map(CandidateRecord::record).toList();
    };
  }
}
