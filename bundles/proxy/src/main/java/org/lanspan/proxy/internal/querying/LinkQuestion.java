package org.lanspan.proxy.internal.querying;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;
import org.xbill.DNS.Type;

/**
 * Keeps one mDNS question open on the link for a waiting unicast query, and notes when it was sent.
 */
public final class LinkQuestion implements Cancellable {
  /** Time for three queries and their replies (RFC 8766 §5.6). */
  public static final long LIMIT_MILLIS = 6000;

  /** When the third goes out, and a plain browse with it. */
  public static final long THIRD_QUERY_MILLIS = 3000;

  private static final long REPEAT_MILLIS = 1000;

  private final Scheduler clock;
  private final List<Inquiry> inquiries = new ArrayList<>();
  private boolean refused;
  private long sentAt = Scheduler.NEVER;

  public LinkQuestion(
      Scheduler clock, Querier querier, Question question, InetAddress client, Runnable sent) {
    this.clock = clock;
    Optional<Inquiry> inquiry = querier.ask(question, client, () -> wentOut(sent));
    if (inquiry.isEmpty()) {
      refused = true;
      return;
    }
    inquiries.add(inquiry.get());
    if (isRecent(inquiry.get(), clock)) {
      sentAt = inquiry.get().lastSentAt();
    }
    if (ProxiedQuestions.isForHost(question)) {
      // A host that lacks the type may say nothing. Its address shows that it heard us.
      boolean ofInstance = ProxiedQuestions.isForInstanceAddress(question);
      for (int type :
          ofInstance ? List.of(Type.A, Type.AAAA, Type.SRV) : List.of(Type.A, Type.AAAA)) {
        if (type != question.type()) {
          querier
              .ask(new Question(question.name(), type), client, () -> {})
              .ifPresent(inquiries::add);
        }
      }
    }
  }

  /** Whether the question went out so lately that it will not be repeated for a newcomer. */
  static boolean isRecent(Inquiry inquiry, Scheduler clock) {
    return clock.now() - inquiry.lastSentAt() < REPEAT_MILLIS;
  }

  public boolean refused() {
    return refused;
  }

  public boolean sent() {
    return sentAt != Scheduler.NEVER;
  }

  public long lastSentAt() {
    return sentAt;
  }

  @Override
  public void cancel() {
    inquiries.forEach(Cancellable::cancel);
    inquiries.clear();
  }

  private void wentOut(Runnable sent) {
    sentAt = clock.now();
    sent.run();
  }
}
