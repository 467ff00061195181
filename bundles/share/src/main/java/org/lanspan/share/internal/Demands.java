package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Lender.Demand;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Sight;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Type;

/** Turns clients' questions into errands. What no rule shows is never asked of the source. */
final class Demands {
  /** A little longer than the TTLs that are lent: a client that still cares has asked again. */
  static final long LONG_LEASE_MILLIS = 1_140_000;

  static final long SHORT_LEASE_MILLIS = 120_000;

  /** Time for a device on the client's own link to answer for a name that we do not know. */
  static final long LOCAL_ANSWER_MILLIS = 150;

  static final long SURVEY_REST_MILLIS = 60_000;
  static final int MAX_SURVEYED_TYPES = 64;
  static final int MAX_WAITING = 128;

  private static final Question TYPES = new Question(Names.TYPE_LIST, Type.PTR);

  private final Map<Question, Cancellable> waiting = new HashMap<>();
  private final Set<Name> surveyedTypes = new HashSet<>();
  private final Scheduler clock;
  private final Lender lender;
  private final Source source;
  private final Showcase showcase;
  private final Mirror mirror;
  private final Errands errands;
  private final Consumer<Name> needsReview;
  private Sight.Through sight = new Sight.Through(List.of());
  private long surveyedAt = Scheduler.NEVER;
  private long crowdedOut;

  Demands(
      Scheduler clock,
      Lender lender,
      Source source,
      Showcase showcase,
      Mirror mirror,
      Errands errands,
      Consumer<Name> needsReview) {
    this.clock = clock;
    this.lender = lender;
    this.source = source;
    this.showcase = showcase;
    this.mirror = mirror;
    this.errands = errands;
    this.needsReview = needsReview;
  }

  /** Forgets what was asked under the rules before. */
  void setSight(Sight.Through next) {
    sight = next;
    surveyedAt = Scheduler.NEVER;
    close();
  }

  void heard(Demand demand) {
    Name name = demand.question().name();
    Shape shape = Shape.of(name);
    if (shape == Shape.TYPE_LIST && asks(demand, Type.PTR)) {
      survey(demand.client());
    } else if (shape == Shape.BROWSE && asks(demand, Type.PTR) && sight.coversType(name)) {
      browse(demand);
    } else if (shape == Shape.INSTANCE && asks(demand, Type.SRV, Type.TXT) && sight.shows(name)) {
      resolve(demand);
    } else if (shape == Shape.HOST && asks(demand, Type.A, Type.AAAA)) {
      lookUp(demand);
    }
  }

  /** Browses the source's types, if a survey is waiting for them. */
  void typesChanged() {
    Optional<InetAddress> client = errands.asker(TYPES);
    if (client.isPresent()) {
      source.lookup(TYPES.name(), Type.PTR).stream()
          .map(record -> ((PTRRecord) record).getTarget())
          .filter(type -> Shape.of(type) == Shape.BROWSE)
          .filter(type -> surveyedTypes.size() < MAX_SURVEYED_TYPES && surveyedTypes.add(type))
          .forEach(type -> errands.guess(new Question(type, Type.PTR), client.get()));
    }
  }

  long crowdedOut() {
    return crowdedOut;
  }

  void close() {
    waiting.values().forEach(Cancellable::cancel);
    waiting.clear();
    errands.clear();
  }

  private void browse(Demand demand) {
    Name name = demand.question().name();
    boolean known =
        !mirror.listedBy(name).isEmpty()
            || sight.shares().stream().anyMatch(share -> share.types().contains(name));
    errands.follow(new Question(name, Type.PTR), demand.client(), known, LONG_LEASE_MILLIS);
    for (SharedService service : mirror.listedBy(name)) {
      // A client that has not heard of it yet is about to resolve it, and must not wait for a
      // ghost.
      if (!demand.known().contains(service.instance)) {
        want(service, demand.client());
      }
    }
  }

  private void resolve(Demand demand) {
    Optional<SharedService> service = showcase.service(demand.question().name());
    if (service.isEmpty()) {
      unlessLocal(demand, () -> followInstance(demand, false));
      return;
    }
    want(service.get(), demand.client());
    if (!service.get().isSilenced()) {
      followInstance(demand, true);
    }
  }

  private void followInstance(Demand demand, boolean known) {
    Name name = demand.question().name();
    errands.follow(new Question(name, Type.SRV), demand.client(), known, SHORT_LEASE_MILLIS);
    if (asks(demand, Type.TXT)) {
      errands.follow(new Question(name, Type.TXT), demand.client(), known, LONG_LEASE_MILLIS);
    }
  }

  /** A host is visible only through a service, so an unknown one is looked for by browsing. */
  private void lookUp(Demand demand) {
    SharedHost host = showcase.host(demand.question().name()).orElse(null);
    if (host == null) {
      unlessLocal(demand, () -> survey(demand.client()));
      return;
    }
    host.services.forEach(service -> want(service, demand.client()));
    for (int type : List.of(Type.A, Type.AAAA)) {
      if (asks(demand, type) && !SharedService.isSilent(host.loan)) {
        errands.follow(new Question(host.name, type), demand.client(), true, SHORT_LEASE_MILLIS);
      }
    }
  }

  private void survey(InetAddress client) {
    if (clock.now() - surveyedAt < SURVEY_REST_MILLIS) {
      return;
    }
    surveyedAt = clock.now();
    surveyedTypes.clear();
    for (Share share : sight.shares()) {
      share.types().forEach(type -> errands.ask(new Question(type, Type.PTR), client));
      if (share.types().isEmpty()) {
        errands.ask(TYPES, client);
        typesChanged();
      }
    }
    showcase.services().stream().filter(it -> it.loan == null).forEach(it -> want(it, client));
  }

  private void want(SharedService service, InetAddress client) {
    mirror.want(service, client);
    if (service.loan != null) {
      service.loan.want();
    }
    if (service.host != null && service.host.loan != null) {
      service.host.loan.want();
    }
    if (!service.resolved) {
      needsReview.accept(service.instance);
    }
  }

  /** Most names that clients ask for are their own link's, and no business of the source's. */
  private void unlessLocal(Demand demand, Runnable ask) {
    Question question = demand.question();
    if (waiting.size() >= MAX_WAITING) {
      crowdedOut++;
    } else if (!waiting.containsKey(question)) {
      Runnable decide =
          () -> {
            waiting.remove(question);
            if (!lender.isTaken(question.name())) {
              ask.run();
            }
          };
      waiting.put(question, clock.after(LOCAL_ANSWER_MILLIS, decide));
    }
  }

  private static boolean asks(Demand demand, Integer... types) {
    int asked = demand.question().type();
    return asked == Type.ANY || List.of(types).contains(asked);
  }
}
