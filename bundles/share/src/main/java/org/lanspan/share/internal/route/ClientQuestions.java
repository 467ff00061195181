package org.lanspan.share.internal.route;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Lender.Demand;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.share.internal.source.RecordSource;
import org.lanspan.share.internal.source.SourceSearches;
import org.lanspan.share.internal.source.SourceSearches.Plain;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Turns the mDNS questions of clients on one link into queries on the link that is shared from. The
 * lender answers them with what is confirmed. What no rule shows is never asked for.
 */
final class ClientQuestions {
  /** Time for a device on the client's own link to answer for a name that we do not know. */
  static final long LOCAL_ANSWER_MILLIS = 150;

  static final long SURVEY_REST_MILLIS = 10_000;
  static final int MAX_WAITING = 128;

  private final Scheduler clock;
  private final RecordSource source;
  private final Lender lender;
  private final SharedNameTable table;
  private final AnswerReader reader;
  private final DeviceEvents events;
  private final PendingUpdates pending;
  private final TypeSurvey survey;
  private final BrowsePacer pacer;
  private final Map<Question, Cancellable> waiting = new HashMap<>();
  private long surveyedAt = Scheduler.NEVER;
  private long crowdedOut;

  ClientQuestions(
      Scheduler clock,
      RecordSource source,
      Lender lender,
      SharedNameTable table,
      AnswerReader reader,
      DeviceEvents events,
      PendingUpdates pending,
      TypeSurvey survey) {
    this.clock = clock;
    this.source = source;
    this.lender = lender;
    this.table = table;
    this.reader = reader;
    this.events = events;
    this.pending = pending;
    this.survey = survey;
    this.pacer = new BrowsePacer(clock);
  }

  /**
   * Takes a client's question.
   *
   * @param mayBeEcho whether a gateway has just asked the same, so that a reflector may have
   *     brought that here. It must not lead to further queries without end.
   */
  void heard(Demand demand, boolean mayBeEcho) {
    DnsSdName name = DnsSdName.of(demand.question().name());
    int type = demand.question().type();
    boolean forPointers = type == Type.PTR || type == Type.ANY;
    if (name.kind() == DnsSdName.Kind.TYPE_LIST && forPointers) {
      pacer.take(demand, merged -> listTypes(merged, mayBeEcho));
    } else if (name.isBrowseName() && forPointers && reader.visibility.mayShow(name)) {
      if (table.lists(name.name())) {
        pacer.take(demand, merged -> browse(merged, mayBeEcho));
      } else {
        browse(demand, mayBeEcho);
      }
    } else if (reader.mayShow(name) || table.get(name.name()).isPresent()) {
      lookUp(demand, mayBeEcho);
      if (type == Type.A
          && !mayBeEcho
          && table.get(name.name()).stream().noneMatch(it -> it.wasWhole)) {
        // An A that is alone goes out with a denial of AAAA, and avahi gives only what is asked.
        Question ipv6 = new Question(name.name(), Type.AAAA);
        lookUp(new Demand(ipv6, demand.client(), Set.of()), false);
      }
    } else if (!mayBeEcho && mayBelongToAService(name)) {
      unlessLocal(demand.question(), () -> findServices(demand.client()));
    }
  }

  /** Has the name sent as soon as it is whole, and says whether the source is asked for that. */
  boolean want(SharedName entry, int type, List<Record> pointers, InetAddress client) {
    markWanted(entry);
    Question wanted = new Question(entry.name(), type);
    boolean searching =
        source.searches().filter(it -> it.find(wanted, pointers, true, client)).isPresent();
    if (!entry.whole) {
      pending.add(entry);
    }
    return searching;
  }

  /**
   * Like {@link #want}, for a reason other than a client's question, and so at most now and then.
   */
  void wantUnasked(SharedName entry, List<Record> pointers) {
    if (clock.now() - entry.searchedUnaskedAt >= ShareRoute.UNASKED_SEARCH_MILLIS
        && want(entry, Type.ANY, pointers, ShareRoute.GATEWAY)) {
      entry.searchedUnaskedAt = clock.now();
    }
  }

  long crowdedOut() {
    return crowdedOut;
  }

  void close() {
    waiting.values().forEach(Cancellable::cancel);
    waiting.clear();
    pacer.clear();
  }

  private void browse(Demand demand, boolean mayBeEcho) {
    Name name = demand.question().name();
    boolean searching = wantListed(name, demand, mayBeEcho);
    SourceSearches searches = source.searches().orElse(null);
    if (searches != null && mayBeEcho) {
      searches.askOnce(new Question(name, Type.PTR), demand.client());
    } else if (searches != null) {
      boolean newBrowser =
          demand.known().isEmpty() && (searching || !searches.wasBrowsedPlainly(name));
      boolean known =
          table.lists(name)
              || reader.visibility.shares().stream().anyMatch(it -> it.types().contains(name));
      searches.browse(
          name, demand.client(), newBrowser ? 2 : 1, newBrowser ? Plain.FIRST : Plain.NEVER, known);
    }
  }

  /** Wants what the client lacks of a list, and says whether any of it has to be searched for. */
  private boolean wantListed(Name browseName, Demand demand, boolean mayBeEcho) {
    boolean searching = false;
    for (SharedName entry : table.listedBy(browseName)) {
      List<Record> pointer = List.of(Objects.requireNonNull(entry.pointers.get(browseName)));
      if (demand.known().contains(entry.name())) {
        continue;
      }
      if (mayBeEcho) {
        markWanted(entry);
        wantUnasked(entry, pointer);
      } else {
        searching |= want(entry, Type.ANY, pointer, demand.client());
      }
    }
    return searching;
  }

  /** A type is listed only while it has a service to show. */
  private void listTypes(Demand demand, boolean mayBeEcho) {
    List<Name> types =
        table.browseNames().stream()
            .filter(name -> DnsSdName.kindOf(name) == DnsSdName.Kind.SERVICE_TYPE)
            .filter(type -> !demand.known().contains(type))
            .toList();
    types.forEach(type -> wantListed(type, demand, mayBeEcho));
    if (!mayBeEcho) {
      survey.run(demand.client(), demand.known().isEmpty() ? 2 : 1, types.stream(), demand.known());
    }
  }

  private void lookUp(Demand demand, boolean mayBeEcho) {
    Question question = demand.question();
    if (table.get(question.name()).isEmpty()) {
      source.find(question.name(), Type.ANY).forEach(record -> events.learn(record, false));
    }
    SharedName entry = table.get(question.name()).orElse(null);
    if (entry == null) {
      unlessLocal(question, () -> askForUnknown(demand, mayBeEcho));
    } else if (mayBeEcho) {
      markWanted(entry);
      wantUnasked(entry, List.of());
    } else if (want(entry, question.type(), List.of(), demand.client()) && !entry.whole) {
      // Some hosts give their address only with a service.
      table.usersOf(entry.name()).stream()
          .filter(user -> user.parsed.isService() && !user.equals(entry))
          .findFirst()
          .ifPresent(user -> want(user, Type.ANY, List.of(), demand.client()));
    }
  }

  private void askForUnknown(Demand demand, boolean mayBeEcho) {
    Question question = demand.question();
    SourceSearches searches = source.searches().orElse(null);
    if (searches != null && mayBeEcho) {
      searches.askOnce(question, demand.client());
    } else if (searches != null) {
      searches.find(question, List.of(), false, demand.client());
    }
  }

  private boolean mayBelongToAService(DnsSdName name) {
    return (name.kind() == DnsSdName.Kind.HOST || name.isDeviceInfo())
        && reader.visibility.mayShow(name);
  }

  /** A host is visible only through a service, so an unknown one is looked for by browsing. */
  private void findServices(InetAddress client) {
    if (clock.now() - surveyedAt >= SURVEY_REST_MILLIS) {
      surveyedAt = clock.now();
      survey.run(client, 2, Stream.empty(), Set.of());
      table.all().stream()
          .filter(entry -> entry.parsed.isService() && entry.service == null && !entry.whole)
          .forEach(entry -> want(entry, Type.ANY, List.of(), client));
    }
  }

  /** Has whoever holds its names on the clients' link asked whether they still do. */
  void markWanted(SharedName entry) {
    Stream.concat(Stream.of(entry), entry.uses.stream().flatMap(it -> table.get(it).stream()))
        .flatMap(it -> Stream.ofNullable(it.loan))
        .forEach(Loan::want);
  }

  /** Most names that clients ask for are their own link's, and no business of the source's. */
  private void unlessLocal(Question question, Runnable ask) {
    if (waiting.size() >= MAX_WAITING) {
      crowdedOut++;
    } else if (!waiting.containsKey(question)) {
      Runnable decide =
          () -> {
            waiting.remove(question);
            if (!lender.isAnswering(question.name())) {
              ask.run();
            }
          };
      waiting.put(question, clock.after(LOCAL_ANSWER_MILLIS, decide));
    }
  }
}
