package org.lanspan.push.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Merges a DNS Push session's subscriptions to one name. The client keeps one set of records for
 * all of them, so a change that matches several is told once (RFC 8765 §6.3.1).
 */
final class SubscribedName {
  /** One SUBSCRIBE to the name, and the answer that its zone last gave. */
  final class Subscription {
    final int type;
    final int dclass;
    Cancellable watch = Cancellable.DONE;
    List<Record> records = List.of();

    /** Whether it has yet to be sent its first records. */
    private boolean isNew = true;

    private Subscription(int type, int dclass) {
      this.type = type;
      this.dclass = dclass;
    }

    SubscribedName owner() {
      return SubscribedName.this;
    }
  }

  final Name name;

  private final List<Subscription> subscriptions = new ArrayList<>(1);
  private List<Record> told = List.of();

  SubscribedName(Name name) {
    this.name = name;
  }

  boolean has(int type, int dclass) {
    return subscriptions.stream().anyMatch(each -> each.type == type && each.dclass == dclass);
  }

  List<Record> told() {
    return told;
  }

  boolean isEmpty() {
    return subscriptions.isEmpty();
  }

  Subscription add(int type, int dclass) {
    Subscription subscription = new Subscription(type, dclass);
    subscriptions.add(subscription);
    return subscription;
  }

  /** The client lets records that nothing covers any more age by themselves. */
  void remove(Subscription subscription) {
    subscriptions.remove(subscription);
    told = told.stream().filter(this::isCovered).toList();
  }

  private boolean isCovered(Record record) {
    return subscriptions.stream().anyMatch(each -> PushTlv.covers(each.type, record));
  }

  /** What the client has yet to be told, which from now on counts as told. */
  RecordSetChange advance() {
    List<Record> now = List.of();
    List<Record> repeat = List.of();
    boolean wholeName = false;
    for (Subscription subscription : subscriptions) {
      now = union(now, subscription.records);
      wholeName |= subscription.type == Type.ANY;
      if (subscription.isNew && !told.isEmpty()) {
        repeat = union(repeat, subscription.records);
      }
      subscription.isNew = false;
    }
    RecordSetChange change = new RecordSetChange(told, now, repeat, wholeName);
    told = now;
    return change;
  }

  /** Keeps the zone's own list where it can, since that one is shared with other sessions. */
  private static List<Record> union(List<Record> some, List<Record> others) {
    if (some.isEmpty() || others.isEmpty()) {
      return others.isEmpty() ? some : others;
    }
    return Stream.concat(some.stream(), others.stream()).distinct().toList();
  }
}
