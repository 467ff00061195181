package org.lanspan.mdns.internal.responder;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.mdns.Origin;
import org.lanspan.mdns.internal.responder.AnswerSet.Kind;
import org.xbill.DNS.Record;

/**
 * Keeps one owner's records in the {@link AnswerTable}, with an announcement or a goodbye for each
 * change.
 */
public final class PublishedRecords {
  /** RFC 6762 §8.3 allows up to eight, but airtime is scarce. */
  public static final int ANNOUNCEMENTS = 2;

  private final AnswerTable table;
  private final List<ResponseQueue> queues;
  private final Consumer<AnswerSet> onAdded;
  private List<AnswerSet> answers = List.of();

  /** Whether the answers are out of the table, though perhaps still in other hosts' caches. */
  private boolean muted;

  /** Tells {@code onAdded} of each answer that is new to the table. */
  public PublishedRecords(
      AnswerTable table, List<ResponseQueue> queues, Consumer<AnswerSet> onAdded) {
    this.table = table;
    this.queues = queues;
    this.onAdded = onAdded;
  }

  /** Replaces all its records. The unique ones have one name, which is ours alone. */
  public void update(List<Record> unique, List<Record> shared, @Nullable Origin origin) {
    List<AnswerSet> next = new ArrayList<>();
    for (int type : unique.stream().mapToInt(Record::getType).distinct().toArray()) {
      List<Record> set = unique.stream().filter(each -> each.getType() == type).distinct().toList();
      next.add(hold(new AnswerSet(Kind.UNIQUE, set), origin));
    }
    if (!unique.isEmpty()) {
      next.add(hold(new AnswerSet(Kind.DENIAL, unique), origin));
    }
    shared.forEach(record -> next.add(hold(new AnswerSet(Kind.SHARED, List.of(record)), null)));
    release(true);
    answers = List.copyOf(next);
    muted = false;
  }

  public void announceAgain() {
    answers.forEach(this::announce);
  }

  /** Stops answering, with no goodbye. */
  void mute() {
    release(false);
    muted = true;
  }

  public void withdraw() {
    update(List.of(), List.of(), null);
  }

  private AnswerSet hold(AnswerSet candidate, @Nullable Origin origin) {
    AnswerSet answer = table.hold(candidate);
    boolean added = answer.holders == 1;
    if (added) {
      onAdded.accept(answer);
    }
    if (added
        || answer.ttl() != candidate.ttl()
        || answer.content.size() != candidate.content.size()
        || !answer.content.containsAll(candidate.content)) {
      announce(answer);
    }
    answer.content = candidate.content;
    answer.origin = origin;
    answer.lent = false;
    return answer;
  }

  private void announce(AnswerSet answer) {
    if (answer.kind != Kind.DENIAL) {
      queues.forEach(queue -> queue.announce(answer, ANNOUNCEMENTS));
    }
  }

  private void release(boolean goodbye) {
    for (AnswerSet answer : answers) {
      if (!muted) {
        table.release(answer);
      }
      if (!answer.isLive() && !answer.leaving) {
        answer.leaving = goodbye && answer.kind != Kind.DENIAL && table.counterpart(answer) == null;
        queues.forEach(queue -> queue.retract(answer));
      }
    }
  }
}
