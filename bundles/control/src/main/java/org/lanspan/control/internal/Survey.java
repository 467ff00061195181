package org.lanspan.control.internal;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** Finds one link's services: their types (RFC 6763 §9), instances, hosts and addresses. */
final class Survey {
  /** Long enough for a question to go out twice, since Wi-Fi loses multicast. */
  static final long LISTEN_MILLIS = 1300;

  static final long DEADLINE_MILLIS = 8000;
  static final int MAX_SERVICES = 5000;

  private static final long STEP_MILLIS = 100;

  /** A question that went out this recently is not sent again at once (RFC 6762 §5.2). */
  private static final long SHARED_MILLIS = 1000;

  /** No client has this address, so a survey uses up nobody's share of the link. */
  private static final InetAddress OPERATOR = Addresses.of(new byte[4]);

  /** What was found, and why that may not be all. */
  record Result(List<Service> services, Optional<String> warning) {}

  private static final class Asked {
    private final Querier.Inquiry inquiry;
    private final long askedAt;
    private long sentAt = Long.MAX_VALUE;

    Asked(Querier.Inquiry inquiry, long askedAt) {
      this.inquiry = inquiry;
      this.askedAt = askedAt;
    }

    boolean hasHadItsTime(long now) {
      if (inquiry.lastSentAt() >= askedAt - SHARED_MILLIS) {
        sentAt = Math.min(sentAt, inquiry.lastSentAt());
      }
      return sentAt <= now - LISTEN_MILLIS;
    }
  }

  private final Scheduler clock;
  private final Querier link;
  private final Optional<Name> onlyType;
  private final Consumer<Result> done;
  private final List<Name> overheard;
  private final long deadline;
  private final Map<Question, Asked> open = new HashMap<>();
  private final Set<Question> finished = new HashSet<>();

  private Survey(Scheduler clock, Querier link, Optional<Name> onlyType, Consumer<Result> done) {
    this.clock = clock;
    this.link = link;
    this.onlyType = onlyType;
    this.done = done;
    overheard = overheardTypes(link);
    deadline = clock.now() + DEADLINE_MILLIS;
  }

  /** Reports once, by the deadline, and then leaves no question open. */
  static void start(Scheduler clock, Querier link, Optional<Name> onlyType, Consumer<Result> done) {
    new Survey(clock, link, onlyType, done).step();
  }

  private void step() {
    if (link.linkState() instanceof LinkState.Down down) {
      finish(Optional.of("is down: " + down.reason()));
      return;
    }
    open.forEach(
        (question, asked) -> {
          if (asked.hasHadItsTime(clock.now())) {
            finished.add(question);
          }
        });
    Set<Question> wanted = questions();
    wanted.removeAll(finished);
    if (wanted.isEmpty()) {
      finish(Optional.empty());
    } else if (clock.now() >= deadline) {
      finish(Optional.of("is busy, so its list may be incomplete"));
    } else {
      askOnly(wanted);
      clock.after(STEP_MILLIS, this::step);
    }
  }

  private void askOnly(Set<Question> wanted) {
    for (Question question : List.copyOf(open.keySet())) {
      if (!wanted.contains(question)) {
        Optional.ofNullable(open.remove(question)).ifPresent(asked -> asked.inquiry.cancel());
      }
    }
    for (Question question : wanted) {
      if (!open.containsKey(question)) {
        Optional<Querier.Inquiry> inquiry = link.ask(question, OPERATOR, () -> {});
        if (inquiry.isEmpty()) {
          return;
        }
        open.put(question, new Asked(inquiry.get(), clock.now()));
      }
    }
  }

  /** Every list, and whatever the instances heard so far still lack. */
  private Set<Question> questions() {
    Set<Question> questions = new LinkedHashSet<>();
    if (onlyType.isEmpty()) {
      questions.add(new Question(Names.TYPE_LIST, Type.PTR));
    }
    types().forEach(type -> questions.add(new Question(type, Type.PTR)));
    for (Name instance : instances()) {
      addIfUnknown(instance, Type.SRV, questions);
      addIfUnknown(instance, Type.TXT, questions);
      Service.records(link, instance, Type.SRV, SRVRecord.class)
          .map(SRVRecord::getTarget)
          .filter(host -> host.subdomain(Names.LOCAL) && Service.addresses(link, host).isEmpty())
          .forEach(
              host -> {
                addIfUnknown(host, Type.A, questions);
                addIfUnknown(host, Type.AAAA, questions);
              });
    }
    return questions;
  }

  private void addIfUnknown(Name name, int type, Set<Question> questions) {
    if (link.lookup(name, type).isEmpty() && !link.denies(name, type)) {
      questions.add(new Question(name, type));
    }
  }

  private Stream<Name> types() {
    return onlyType.isPresent()
        ? onlyType.stream()
        : Stream.concat(targets(Names.TYPE_LIST), overheard.stream()).distinct();
  }

  /** Not every device answers the question for all types, but each announces its own. */
  private static List<Name> overheardTypes(Querier link) {
    return link.all().stream()
        .filter(cached -> cached.type() == Type.PTR)
        .map(CachedRecord::name)
        .filter(
            name ->
                name.labels() == 4
                    && (Names.labelIs(name, 1, "_tcp") || Names.labelIs(name, 1, "_udp")))
        .distinct()
        .toList();
  }

  private List<Name> instances() {
    return types().flatMap(this::targets).distinct().limit(MAX_SERVICES).toList();
  }

  private Stream<Name> targets(Name name) {
    return Service.records(link, name, Type.PTR, PTRRecord.class)
        .map(PTRRecord::getTarget)
        .filter(target -> target.subdomain(Names.LOCAL) && !target.equals(Names.LOCAL));
  }

  private void finish(Optional<String> warning) {
    askOnly(Set.of());
    List<Service> services = instances().stream().map(name -> Service.of(link, name)).toList();
    Optional<String> why =
        services.size() == MAX_SERVICES
            ? Optional.of("has too many services to list; name a type")
            : warning;
    done.accept(new Result(services, why.map(text -> "link " + link.linkName() + " " + text)));
  }
}
