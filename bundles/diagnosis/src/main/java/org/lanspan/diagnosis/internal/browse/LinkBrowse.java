package org.lanspan.diagnosis.internal.browse;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/**
 * Sends the mDNS queries that find all services on one link: their types, instances, hosts and
 * addresses.
 */
public final class LinkBrowse {
  /** Long enough for a question to go out twice, since Wi-Fi loses multicast. */
  static final long LISTEN_MILLIS = 1300;

  static final long DEADLINE_MILLIS = 8000;
  static final String TOO_MANY = "has too many services to list; name a type";

  private static final long STEP_MILLIS = 100;

  /** A question that went out this recently is not sent again at once (RFC 6762 §5.2). */
  private static final long SHARED_MILLIS = 1000;

  /** No client has this address, so a browse uses up nobody's share of the link. */
  private static final InetAddress OPERATOR = Addresses.of(new byte[4]);

  /** The cache that now holds the answers, and a warning if they may be incomplete. */
  public record Result(CachedServices cache, int cachedRecords, Optional<String> warning) {}

  private static final class OpenQuestion {
    private final Querier.Inquiry inquiry;
    private final long askedAt;
    private long sentAt = Long.MAX_VALUE;

    OpenQuestion(Querier.Inquiry inquiry, long askedAt) {
      this.inquiry = inquiry;
      this.askedAt = askedAt;
    }

    boolean hasWaitedLongEnough(long now) {
      if (inquiry.lastSentAt() >= askedAt - SHARED_MILLIS) {
        sentAt = Math.min(sentAt, inquiry.lastSentAt());
      }
      return sentAt <= now - LISTEN_MILLIS;
    }
  }

  private final Scheduler clock;
  private final Querier link;
  private final CachedServices cache;
  private final int maxQuestions;
  private final Consumer<Result> done;
  private final long deadline;
  private final Map<Question, OpenQuestion> open = new HashMap<>();
  private final Set<Question> finished = new HashSet<>();

  private LinkBrowse(
      Scheduler clock, CachedServices cache, int maxQuestions, Consumer<Result> done) {
    this.clock = clock;
    this.link = cache.link;
    this.cache = cache;
    this.maxQuestions = maxQuestions;
    this.done = done;
    deadline = clock.now() + DEADLINE_MILLIS;
  }

  /** Reports once, by the deadline, and then leaves no question open. */
  static void start(
      Scheduler clock, CachedServices cache, int maxQuestions, Consumer<Result> done) {
    new LinkBrowse(clock, cache, maxQuestions, done).step();
  }

  private void step() {
    if (link.linkState() instanceof LinkState.Down down) {
      finish(Optional.of("is down: " + down.reason()));
      return;
    }
    open.forEach(
        (question, asked) -> {
          if (asked.hasWaitedLongEnough(clock.now())) {
            finished.add(question);
          }
        });
    Set<Question> wanted =
        questions()
            .filter(question -> !finished.contains(question))
            .distinct()
            .limit(maxQuestions - finished.size())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (wanted.isEmpty()) {
      finish(finished.size() < maxQuestions ? Optional.empty() : Optional.of(TOO_MANY));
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
        open.put(question, new OpenQuestion(inquiry.get(), clock.now()));
      }
    }
  }

  /** Every list, and whatever the instances heard so far still lack. */
  private Stream<Question> questions() {
    Stream<Name> lists =
        cache.onlyType.isPresent()
            ? cache.types()
            : Stream.concat(Stream.of(Names.TYPE_LIST), cache.types());
    return Stream.concat(
        lists.map(name -> new Question(name, Type.PTR)),
        cache.instances().flatMap(this::questionsToResolve));
  }

  private Stream<Question> questionsToResolve(Name instance) {
    return Stream.concat(
        unknown(instance, Type.SRV, Type.TXT),
        cache.service(instance, false).device().stream()
            .filter(device -> !device.isOutside() && device.addressRecords().isEmpty())
            .flatMap(device -> unknown(device.host(), Type.A, Type.AAAA)));
  }

  private Stream<Question> unknown(Name name, int... types) {
    return IntStream.of(types)
        .filter(type -> link.lookup(name, type).isEmpty() && !link.denies(name, type))
        .mapToObj(type -> new Question(name, type));
  }

  private void finish(Optional<String> warning) {
    askOnly(Set.of());
    done.accept(new Result(cache, link.all().size(), warning.map(cache::warning)));
  }
}
