package org.lanspan.mdns.internal.lender;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.status.StatusItem;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.mdns.internal.querier.LinkQuerier;
import org.lanspan.mdns.internal.responder.NameClaims;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Resource;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Answers mDNS queries on one link for names that are shared from other links, and reports what the
 * link's clients ask for.
 */
public final class LinkLender implements Lender {
  /** Names that are remembered as free with no loan, so that a device's return costs no check. */
  public static final int MAX_IDLE_NAMES = 512;

  /** Time for a host to answer a question, after the second in which it may not repeat itself. */
  private static final long ANSWERING_MILLIS = 1200;

  final Scheduler clock;
  final LinkQuerier querier;
  public final LoanAnnouncer announcer;
  private final NameClaims claims;
  private final GatewayDetector gateways;
  private final Map<Name, LentName> names = new HashMap<>();
  private final Set<Name> idle = new LinkedHashSet<>();
  private final List<Consumer<Demand>> observers = new ArrayList<>();
  private final List<Runnable> callbacks = new ArrayList<>();
  private final Set<Cancellable> services = new HashSet<>();

  public LinkLender(
      Scheduler clock, LinkQuerier querier, NameClaims claims, LoanAnnouncer announcer) {
    this.clock = clock;
    this.querier = querier;
    this.claims = claims;
    this.announcer = announcer;
    this.gateways = new GatewayDetector(clock);
  }

  @Override
  public String linkName() {
    return querier.linkName();
  }

  @Override
  public Loan lend(Name name, Runnable standingChanged) {
    return lend(name, standingChanged, () -> {});
  }

  @Override
  public Loan lend(Name name, Runnable standingChanged, Runnable challenged) {
    LentName lent = names.computeIfAbsent(name, key -> new LentName(this, key));
    idle.remove(name);
    NameLoan loan = new NameLoan(this, lent, standingChanged, challenged);
    lent.loans.add(loan);
    return loan;
  }

  @Override
  public boolean isTaken(Name name) {
    LentName lent = names.get(name);
    return (lent != null && lent.check.isTaken()) || !localRecords(name).isEmpty();
  }

  @Override
  public boolean isAnswering(Name name) {
    return isClaimed(name) || clock.now() - lastHeardAt(name) <= ANSWERING_MILLIS;
  }

  @Override
  public Cancellable observeDemand(Consumer<Demand> observer) {
    observers.add(observer);
    return () -> observers.remove(observer);
  }

  @Override
  public Cancellable serve() {
    Cancellable listening = querier.listen();
    services.add(listening);
    return () -> {
      services.remove(listening);
      listening.cancel();
    };
  }

  boolean isClaimed(Name name) {
    return claims.holding(name).isPresent();
  }

  /** What a claim of ours or a device has under the name. */
  List<Record> localRecords(Name name) {
    Optional<Holding> claimed = claims.holding(name);
    if (claimed.isPresent()) {
      return claimed.get().records();
    }
    return querier.lookup(name, Type.ANY).stream()
        .filter(cached -> cached.confirmedUntil() > clock.now())
        .map(CachedRecord::record)
        .toList();
  }

  long lastHeardAt(Name name) {
    return querier.lookup(name, Type.ANY).stream()
        .mapToLong(CachedRecord::heardAt)
        .reduce(Scheduler.NEVER, Math::max);
  }

  /** Whether a device on the link, or a loan that may only have lapsed, offers the listed type. */
  boolean isListedByOthers(PTRRecord listing) {
    return !querier.lookup(listing.getTarget(), Type.PTR).isEmpty()
        || names.values().stream()
            .anyMatch(lent -> lent.loans.stream().anyMatch(loan -> loan.toldTtl(listing) > 0));
  }

  /**
   * What the link has been told in answer to the question. A type's listing may be a device's too.
   */
  public List<Record> toldAnswers(Question question) {
    DnsSdName asked = DnsSdName.of(question.name());
    Stream<LentName> candidates =
        asked.isBrowseName()
            ? names.values().stream().filter(lent -> lent.name.subdomain(asked.serviceType()))
            : Stream.ofNullable(names.get(question.name()));
    return candidates
        .filter(lent -> !lent.loans.isEmpty() && (asked.isBrowseName() || lent.check.isFree()))
        .flatMap(lent -> lent.loans.get(0).told())
        .filter(it -> it.getName().equals(question.name()) && it.getType() == question.type())
        .toList();
  }

  /** The name has no loan and no goodbye to send. */
  void unused(LentName lent) {
    if (!lent.check.isFree()) {
      forget(lent.name);
    } else if (idle.add(lent.name) && idle.size() > MAX_IDLE_NAMES) {
      forget(idle.iterator().next());
    }
  }

  /** Runs the callback outside the present call. */
  void later(Runnable callback) {
    if (callbacks.isEmpty()) {
      clock.after(0, this::runCallbacks);
    }
    callbacks.add(callback);
  }

  /** Gives up the names that another host's records, or those of a claim of ours, make use of. */
  public void yieldTo(List<Record> records) {
    Map<LentName, List<Record>> used = new LinkedHashMap<>();
    for (Record record : records) {
      // python-zeroconf probes for an instance with its PTR alone.
      LentName lent = names.get(ServiceInstance.subjectOf(record));
      if (lent != null && record.getTTL() == 0) {
        lent.check.vacated();
      } else if (lent != null) {
        used.computeIfAbsent(lent, key -> new ArrayList<>()).add(record);
      }
    }
    used.forEach(LentName::taken);
  }

  /** A probe's records claim their names whatever their TTL. */
  public void heardProbe(List<Resource> proposed) {
    if (!names.isEmpty()) {
      yieldTo(proposed.stream().map(it -> ServiceInstance.withTtl(it.record(), 1)).toList());
    }
  }

  /** Returns the response's records that are not copies lent by a gateway. */
  public List<Resource> heardResponse(InetAddress source, List<Resource> resources) {
    List<Resource> originals = gateways.withoutCopies(source, resources);
    if (!names.isEmpty()) {
      yieldTo(originals.stream().map(Resource::record).toList());
    }
    return originals;
  }

  /** Takes a query that is no probe. A gateway's is no demand, or the asking would never end. */
  public void heardQuery(InetSocketAddress source, MdnsPacket query, ResponseQueue queue) {
    List<Question> questions =
        query.questions().stream()
            .map(it -> new Question(it.name(), it.type()))
            .distinct()
            .toList();
    if (gateways.isGatewayQuery(source, query)) {
      questions.forEach(querier::gatewayAsked);
      return;
    }
    if (!services.isEmpty()) {
      announcer.recent.heard(source, query, queue);
    }
    for (Question question : observers.isEmpty() ? List.<Question>of() : questions) {
      Demand demand = new Demand(question, source.getAddress(), knownTargets(query, question));
      List.copyOf(observers).forEach(observer -> observer.accept(demand));
    }
  }

  /** Packets to and from the link may have been lost. */
  public void restart() {
    idle.clear();
    List.copyOf(names.values()).forEach(LentName::restart);
  }

  public void close() {
    observers.clear();
    for (LentName lent : List.copyOf(names.values())) {
      List.copyOf(lent.loans).forEach(NameLoan::cancel);
      lent.check.stop();
    }
    announcer.close();
  }

  public void describe(StatusItem.Builder item) {
    gateways.describe(item);
  }

  /** One with less than half its life left is not known: the client is refreshing it (§7.1). */
  private Set<Name> knownTargets(MdnsPacket query, Question question) {
    Set<Name> known = new HashSet<>();
    for (Resource listed : query.answers()) {
      if (listed.record() instanceof PTRRecord pointer
          && pointer.getName().equals(question.name())
          && pointer.getTTL() * 2 >= toldTtl(pointer)) {
        known.add(pointer.getTarget());
      }
    }
    return known;
  }

  private long toldTtl(PTRRecord pointer) {
    LentName lent = names.get(pointer.getTarget());
    return lent == null || lent.loans.isEmpty() ? 0 : lent.loans.get(0).toldTtl(pointer);
  }

  private void runCallbacks() {
    List<Runnable> due = List.copyOf(callbacks);
    callbacks.clear();
    due.forEach(Runnable::run);
  }

  private void forget(Name name) {
    idle.remove(name);
    names.remove(name);
  }
}
