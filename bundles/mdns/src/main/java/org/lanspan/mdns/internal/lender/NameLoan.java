package org.lanspan.mdns.internal.lender;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Loan;
import org.lanspan.mdns.internal.responder.AnswerSet;
import org.lanspan.mdns.internal.responder.AnswerSet.Kind;
import org.lanspan.mdns.internal.responder.PublishedRecords;
import org.lanspan.wire.Names;
import org.lanspan.wire.Pace;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Answers, announces and says goodbye in mDNS for one shared name, with the records from one source
 * link. It remembers which of them clients have been told.
 */
public final class NameLoan implements Loan {
  /** A device can pile up subtypes that lapse. Those beyond this many get no goodbye. */
  public static final int MAX_LAPSED = 64;

  /** After a burst, a device that says the same again and again is repeated this often. */
  static final long REPEAT_MILLIS = 10_000;

  static final int REPEAT_BURST = 4;

  /** What is sent as one: the name's records of one type, or one shared record. */
  private record Key(int type, @Nullable Record shared) {
    Kind kind() {
      return shared == null ? Kind.UNIQUE : Kind.SHARED;
    }

    boolean isTypeListing() {
      return shared != null && shared.getName().equals(Names.TYPE_LIST);
    }
  }

  private final LinkLender lender;
  private final LentName lent;
  private final Runnable standingChanged;
  private final Runnable challenged;
  private final Pace repeats = Pace.every(REPEAT_MILLIS, REPEAT_BURST);

  /** What the link may have in its caches, lapsed records included. */
  private final Map<Key, List<Record>> told = new HashMap<>();

  /** How often each is to be announced, as soon as it is answered for. */
  private final Map<Key, Integer> due = new HashMap<>(0);

  /** What its device has announced again, and waits for the rate limit. */
  private final Set<Key> repeated = new HashSet<>(0);

  private Map<Key, List<Record>> given = Map.of();
  private Map<Key, AnswerSet> live = Map.of();
  private List<Record> lastRecords = List.of();
  private Standing standing = Standing.PENDING;
  private @Nullable Cancellable delayedRepeat;
  private boolean withheld;
  private boolean ended;

  NameLoan(LinkLender lender, LentName lent, Runnable standingChanged, Runnable challenged) {
    this.lender = lender;
    this.lent = lent;
    this.standingChanged = standingChanged;
    this.challenged = challenged;
  }

  @Override
  public Standing standing() {
    return standing;
  }

  @Override
  public void update(List<Record> records, List<Record> shared) {
    set(records, shared, false);
  }

  @Override
  public void withhold(List<Record> records, List<Record> shared) {
    set(records, shared, true);
  }

  @Override
  public void retract(Record record) {
    Key key = keyOf(record);
    if (!ended && told.getOrDefault(key, List.of()).contains(record)) {
      given = new LinkedHashMap<>(given);
      given.computeIfPresent(key, (same, set) -> without(set, record));
      told.computeIfPresent(key, (same, set) -> without(set, record));
      lent.goodbyes.add(record);
      updateAnswers();
      lent.updateStandings();
    }
  }

  @Override
  public void want() {
    if (!ended) {
      told.keySet().stream()
          .filter(key -> !live.containsKey(key) && !key.isTypeListing())
          .forEach(key -> plan(key, 1));
      lent.claim(this, NameConflictCheck.HOLDER_ANSWER_MILLIS);
    }
  }

  @Override
  public void announce(List<Record> records) {
    if (ended) {
      return;
    }
    lent.claim(this, 0);
    records.stream()
        .map(this::keyOf)
        .filter(told::containsKey)
        .filter(key -> !due.containsKey(key))
        .forEach(repeated::add);
    if (delayedRepeat == null && !repeated.isEmpty()) {
      long delay = repeats.nextAt() - lender.clock.now();
      if (delay > 0) {
        delayedRepeat = lender.clock.after(delay, this::repeat);
      } else {
        repeat();
      }
    }
  }

  @Override
  public void refresh(List<Record> records, long heardAt) {
    records.stream()
        .flatMap(record -> Stream.ofNullable(live.get(keyOf(record))))
        .forEach(answer -> lender.announcer.announceUnlessSent(answer, heardAt));
  }

  @Override
  public void checkName() {
    if (!ended && lent.check.isFree()) {
      lent.check.reset();
      lent.updateStandings();
    }
  }

  @Override
  public void concede() {
    if (!ended) {
      lent.concede(this);
    }
  }

  @Override
  public void withdraw() {
    if (ended) {
      return;
    }
    Map<Key, List<Record>> said = new HashMap<>(told);
    dropRecords();
    said.forEach(
        (key, records) -> {
          if (!key.isTypeListing() || !lender.isListedByOthers((PTRRecord) records.get(0))) {
            records.forEach(lent.goodbyes::add);
          }
        });
    lent.updateStandings();
  }

  @Override
  public void cancel() {
    if (!ended) {
      ended = true;
      if (delayedRepeat != null) {
        delayedRepeat.cancel();
      }
      dropRecords();
      lent.remove(this);
    }
  }

  /** Whether it has nothing to say, and the link holds nothing of it. */
  boolean isEmpty() {
    return given.isEmpty() && told.isEmpty();
  }

  boolean hasRecords() {
    return !given.isEmpty();
  }

  Stream<Record> told() {
    return told.values().stream().flatMap(List::stream);
  }

  /** The TTL with which the link has been told the record's set, or 0 if it has not. */
  long toldTtl(Record record) {
    List<Record> set = told.get(keyOf(record));
    return set == null ? 0 : set.get(0).getTTL();
  }

  /** The last records of its name that it had. */
  List<Record> lastRecords() {
    return lastRecords;
  }

  /** Another host, or the loan that is answered for, has these records under the name. */
  void yieldTo(List<Record> theirs) {
    boolean same = standing == Standing.YIELDED || !Collections.disjoint(lastRecords, theirs);
    become(same ? Standing.YIELDED : Standing.CONTESTED);
  }

  void become(Standing next) {
    if (next != standing) {
      standing = next;
      if (next == Standing.YIELDED || next == Standing.CONTESTED) {
        told.clear(); // A goodbye would hit the holder's records.
      }
      updateAnswers();
      notifyLater(standingChanged);
    }
  }

  /** Another loan wants to be answered for. */
  void challenge() {
    notifyLater(challenged);
  }

  /** The link may have missed what it was told. */
  void announceAnew() {
    told.keySet().forEach(key -> plan(key, PublishedRecords.ANNOUNCEMENTS));
  }

  /** Announces what is due and is answered for. */
  void announceDue() {
    if (standing == Standing.SPEAKING) {
      live.forEach(
          (key, answer) -> {
            Integer times = due.remove(key);
            if (times != null && (!key.isTypeListing() || answer.isUnsent())) {
              lender.announcer.announce(answer, times);
            }
          });
    }
  }

  private void set(List<Record> records, List<Record> shared, boolean withhold) {
    if (ended) {
      return;
    }
    boolean hadRecords = hasRecords();
    given = new LinkedHashMap<>();
    for (Record record : Stream.concat(shared.stream(), records.stream()).toList()) {
      given.computeIfAbsent(keyOf(record), key -> new ArrayList<>(1)).add(record);
      if (!withhold) {
        lent.goodbyes.cancel(record);
      }
    }
    withheld = withhold;
    lastRecords = records.isEmpty() ? lastRecords : List.copyOf(records);
    lent.updateStandings();
    updateAnswers();
    if (!hadRecords && hasRecords()) {
      lent.claim(this, NameConflictCheck.HOLDER_ANSWER_MILLIS);
    }
  }

  private void repeat() {
    delayedRepeat = null;
    repeats.spend(lender.clock.now());
    repeated.stream().filter(told::containsKey).forEach(key -> plan(key, 1));
    repeated.clear();
    lender.announcer.announceSoon(this);
  }

  void dropRecords() {
    given = Map.of();
    told.clear();
    updateAnswers();
  }

  private void updateAnswers() {
    Map<Key, AnswerSet> next = new LinkedHashMap<>();
    given.forEach(
        (key, records) -> {
          boolean allowed =
              standing == Standing.SPEAKING || (standing == Standing.PENDING && key.shared != null);
          if (allowed && !withheld) {
            next.put(key, hold(key, records));
          }
        });
    // A resolver waits for both families. Any other missing type may just have lapsed.
    Key ipv6 = new Key(Type.AAAA, null);
    if (next.containsKey(new Key(Type.A, null))
        && (next.containsKey(ipv6) || !told.containsKey(ipv6))) {
      next.put(
          new Key(Type.NSEC, null), lender.announcer.hold(new AnswerSet(Kind.DENIAL, lastRecords)));
    }
    live.values().forEach(lender.announcer::release);
    live = next;
    if (told.size() > live.size() + MAX_LAPSED) {
      told.keySet().retainAll(live.keySet());
    }
    due.keySet().retainAll(told.keySet());
    if (!Collections.disjoint(due.keySet(), live.keySet())) {
      lender.announcer.announceSoon(this);
    }
  }

  private AnswerSet hold(Key key, List<Record> records) {
    List<Record> before = told.put(key, records);
    if (before == null || before.size() != records.size() || !before.containsAll(records)) {
      plan(key, PublishedRecords.ANNOUNCEMENTS);
    }
    return lender.announcer.hold(new AnswerSet(key.kind(), records));
  }

  private void plan(Key key, int times) {
    due.merge(key, times, Math::max);
  }

  private Key keyOf(Record record) {
    return new Key(record.getType(), record.getName().equals(lent.name) ? null : record);
  }

  /** Callbacks never run inside a call to the lender. */
  private void notifyLater(Runnable callback) {
    lender.later(
        () -> {
          if (!ended) {
            callback.run();
          }
        });
  }

  private static @Nullable List<Record> without(List<Record> set, Record record) {
    List<Record> rest = set.stream().filter(it -> !it.equals(record)).toList();
    return rest.isEmpty() ? null : rest;
  }
}
