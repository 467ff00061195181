package org.lanspan.share.internal.route;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Loan.Standing;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.dnssd.Visibility;
import org.lanspan.share.internal.route.PendingUpdates.News;
import org.lanspan.share.internal.source.RecordSource;
import org.lanspan.share.internal.source.SourceSearches;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/**
 * Shares the {@code .local} services of one source, a link or the SRP registrar, to one other link.
 */
public final class ShareRoute {
  /** No client has this address, so what a route asks by itself uses up nobody's share. */
  static final InetAddress GATEWAY = Addresses.parse("127.0.0.2");

  /** The least time between two searches for a name that no client has just asked for. */
  static final long UNASKED_SEARCH_MILLIS = 120_000;

  /** At 0, 1, 3 and 7 s, which reaches a device that is deaf for 6 s in every 10. */
  private static final int ROUND_QUERIES = 4;

  private static final int CONTESTED_SHOWN = 10;

  private final Scheduler clock;
  private final RecordSource source;
  private final ClientLink clients;
  private final SharedNameTable table;
  private final PendingUpdates pending;
  private final AnswerReader reader;
  private final LoanUpdater updater;
  private final TypeSurvey survey;
  private final DeviceEvents events;
  private final ClientQuestions questions;
  private final List<Cancellable> attachments;

  /**
   * Begins one that shows nothing until it has rules.
   *
   * @param gatewayAsked whether a gateway has just asked a question, on any link
   */
  public ShareRoute(
      Scheduler clock,
      MemoryBudget memory,
      RecordSource source,
      ClientLink clients,
      Predicate<Question> gatewayAsked) {
    this.clock = clock;
    this.source = source;
    this.clients = clients;
    Lender lender = clients.lender;
    table = new SharedNameTable(memory);
    pending = new PendingUpdates(clock, this::update);
    reader = new AnswerReader(clock, source, table, visibility(Rules.NONE));
    NameConflicts conflicts = new NameConflicts(clock, source, table);
    updater = new LoanUpdater(clock, source, lender, table, reader, conflicts, pending);
    survey = new TypeSurvey(clock, source, reader);
    events = new DeviceEvents(clock, clients, table, reader, updater, pending, survey);
    questions = new ClientQuestions(clock, source, lender, table, reader, events, pending, survey);
    attachments =
        List.of(
            source.observe(events),
            lender.serve(),
            lender.observeDemand(it -> questions.heard(it, gatewayAsked.test(it.question()))));
  }

  public boolean leadsTo(@Nullable ClientLink link) {
    return clients.equals(link);
  }

  /** Applies the rules at once. */
  public void setRules(Rules rules, long maxBytes) {
    table.setMaxBytes(maxBytes);
    Visibility before = reader.visibility;
    Visibility next = visibility(rules);
    if (!next.equals(before)) {
      questions.close();
      reader.visibility = next;
      updater.rulesChanged();
      source.all().forEach(record -> events.learn(record, false).ifPresent(pending::add));
      pending.run();
      if (!before.shares().containsAll(next.shares())
          || before.addresses().enabled() != next.addresses().enabled()) {
        learnAgain();
      }
    }
  }

  /**
   * Asks the source for everything in one bounded round. What is new to the clients' link is then
   * announced, since its open browsers may not ask for an hour.
   */
  public void learnAgain() {
    survey.run(
        GATEWAY,
        ROUND_QUERIES,
        Stream.concat(table.browseNames().stream(), clients.browsed().stream()),
        Set.of());
    for (SharedName entry : table.all()) {
      entry.searchedUnaskedAt = Scheduler.NEVER;
      if (entry.parsed.isService() || clients.wasAskedFor(entry.name())) {
        questions.want(entry, Type.ANY, List.copyOf(entry.pointers.values()), GATEWAY);
      }
      pending.add(entry);
    }
  }

  public void close(boolean goodbye) {
    attachments.forEach(Cancellable::cancel);
    questions.close();
    table.all().forEach(entry -> updater.remove(entry, goodbye));
    pending.clear();
  }

  public void describe(StatusItem.Builder item) {
    List<SharedName> services =
        table.all().stream().filter(it -> it.service != null && isStillKnown(it)).toList();
    long silenced = services.stream().filter(ShareRoute::isSilenced).count();
    table.describe(item);
    item.gauge("shared_services", services.size() - silenced)
        .gauge("yielded_services", silenced)
        .counter(
            "refused_questions",
            source.searches().map(SourceSearches::refused).orElse(0L) + questions.crowdedOut())
        .gauge("errands", source.searches().map(SourceSearches::size).orElse(0));
    services.stream()
        .flatMap(this::contestedName)
        .distinct()
        .sorted()
        .limit(CONTESTED_SHOWN)
        .forEach(
            name ->
                item.problem(
                    "%s is not shared: that name is in use on link %s"
                        .formatted(Names.text(name), clients.lender.linkName())));
  }

  private void update(SharedName entry, News news) {
    boolean announced = !news.announced.isEmpty();
    boolean caredFor = announced || (news.heard && clients.mayCareFor(entry));
    if (caredFor && !news.overheard.isEmpty()) {
      entry.overhear(news.overheard, clock.now());
    }
    updater.update(entry);
    if (announced && entry.loan != null) {
      entry.loan.announce(news.announced);
    }
    if (news.newlyListed && entry.isSilent()) {
      questions.markWanted(entry); // The browse that brought it came too early to do so.
    }
    if (entry.whole) {
      entry.wasWhole = true;
      entry.searchedUnaskedAt = Scheduler.NEVER;
    } else if (table.holds(entry)
        && (news.freed || (caredFor && !entry.wasWhole) || needsTheRest(news))) {
      questions.wantUnasked(entry, List.copyOf(entry.pointers.values()));
    }
  }

  /** Only a TXT is shared without the rest of its service. */
  private static boolean needsTheRest(News news) {
    return news.announced.stream().anyMatch(record -> record.getType() != Type.TXT);
  }

  private Visibility visibility(Rules rules) {
    return Visibility.inLocal(rules, source.addressFilter(rules), clients.lender.linkName());
  }

  /** One whose records have all run out is kept only for its goodbye. */
  private boolean isStillKnown(SharedName service) {
    return source.knows(service.name(), Type.ANY);
  }

  /** Whether somebody else on the link answers for its name, or has taken its host's. */
  private static boolean isSilenced(SharedName service) {
    return service.isSilent() || service.hostContestedSince != Scheduler.NEVER;
  }

  /** A host that offers the service on both links is as it should be, and so is one that moved. */
  private Stream<Name> contestedName(SharedName service) {
    boolean withdrawn = service.withdrawnForHost && service.standing() == Standing.SPEAKING;
    if (!service.whole || !(withdrawn || service.standing() == Standing.CONTESTED)) {
      return Stream.empty();
    }
    return Stream.concat(
            Stream.of(service), service.uses.stream().flatMap(it -> table.get(it).stream()))
        .filter(it -> it.standing() == Standing.CONTESTED && !it.parsed.isDeviceInfo())
        .map(SharedName::name)
        .limit(1);
  }
}
