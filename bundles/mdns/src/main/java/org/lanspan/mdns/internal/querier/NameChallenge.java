package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.mdns.internal.cache.CacheEntry;
import org.lanspan.mdns.internal.cache.RecordCache;
import org.lanspan.mdns.internal.querier.OpenQuestion.Mode;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/** Asks the link whether anybody answers for a name. What is cached of it is no answer. */
public final class NameChallenge implements Cancellable {
  /** For a name that was in use: one lost packet must not cost its owner the name. */
  public static final int THOROUGH = 3;

  /** Time for a delayed answer, and for a prober's next packet (RFC 6762 §6.3, §8.1). */
  public static final long ANSWER_MILLIS = 400;

  private static final long REPEAT_MILLIS = 1000;
  private static final InetAddress ASKER = InetAddress.getLoopbackAddress();

  private final Scheduler clock;
  private final RecordCache cache;
  private final QuestionSchedule questions;
  private final Name name;
  private final Runnable silent;
  private final long startedAt;
  private final List<Cancellable> pending = new ArrayList<>(2);
  private int queriesLeft;
  private int unsent;
  private long roundEndedAt;

  NameChallenge(
      Scheduler clock,
      RecordCache cache,
      QuestionSchedule questions,
      Name name,
      int queries,
      Runnable silent) {
    this.clock = clock;
    this.cache = cache;
    this.questions = questions;
    this.name = name;
    this.silent = silent;
    this.startedAt = clock.now();
    this.roundEndedAt = startedAt;
    this.queriesLeft = queries;
    ask();
  }

  @Override
  public void cancel() {
    pending.forEach(Cancellable::cancel);
    pending.clear();
  }

  private void ask() {
    cache.index.set(name, Type.ANY).forEach(entry -> entry.wantedAgain = true);
    List<Integer> types = types();
    unsent = types.size();
    for (int type : types) {
      Optional<Inquiry> inquiry =
          questions.ask(new Question(name, type), Mode.ORDINARY, ASKER, this::sent);
      if (inquiry.isEmpty()) {
        waitFor(REPEAT_MILLIS);
        return;
      }
      pending.add(inquiry.get());
      if (inquiry.get().lastSentAt() > roundEndedAt) {
        // It went out for somebody else meanwhile, and may not go again for a second.
        inquiry.get().cancel();
        sent();
      }
    }
  }

  /** Not ANY, to which python-zeroconf gives no address. */
  private List<Integer> types() {
    DnsSdName parsed = DnsSdName.of(name);
    return switch (parsed.kind()) {
      case INSTANCE -> List.of(parsed.isDeviceInfo() ? Type.TXT : Type.SRV);
      case REVERSE -> List.of(Type.PTR);
      default -> List.of(Type.A, Type.AAAA);
    };
  }

  /** The time runs from the last question, so that a lack of budget is never taken for silence. */
  private void sent() {
    if (--unsent == 0) {
      roundEndedAt = clock.now();
      waitFor(--queriesLeft > 0 ? REPEAT_MILLIS : ANSWER_MILLIS);
    }
  }

  private void waitFor(long millis) {
    cancel();
    pending.add(clock.after(millis, this::endRound));
  }

  private void endRound() {
    List<CacheEntry> entries = cache.index.set(name, Type.ANY);
    if (entries.stream().anyMatch(entry -> entry.heardAt > startedAt)) {
      return;
    }
    if (queriesLeft > 0) {
      ask();
    } else {
      entries.forEach(entry -> cache.unconfirmWithin(entry, 0));
      pending.add(clock.after(0, silent));
    }
  }
}
