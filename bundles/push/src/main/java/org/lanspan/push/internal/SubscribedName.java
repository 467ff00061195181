package org.lanspan.push.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Merges a DNS Push session's subscriptions to one name. The client keeps one set of records for
 * all of them, so a change that matches several is told once (RFC 8765 §6.3.1).
 */
final class SubscribedName {
  final Name name;

  private final List<PushSubscription> subscriptions = new ArrayList<>(1);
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

  void add(PushSubscription subscription) {
    subscriptions.add(subscription);
  }

  /** The client lets records that nothing covers any more age by themselves. */
  void remove(PushSubscription subscription) {
    subscriptions.remove(subscription);
    told = told.stream().filter(r -> subscriptions.stream().anyMatch(s -> s.covers(r))).toList();
  }

  /** What the client has yet to be told, which from now on counts as told. */
  RecordSetChange advance() {
    List<Record> now = List.of();
    List<Record> repeat = List.of();
    boolean wholeName = false;
    for (PushSubscription subscription : subscriptions) {
      now = union(now, subscription.records);
      wholeName |= subscription.type == Type.ANY;
      if (subscription.isNew && !told.isEmpty()) {
        repeat = union(repeat, subscription.records);
      }
      subscription.isNew = false;
    }
    RecordSetChange step = new RecordSetChange(told, now, repeat, wholeName);
    told = now;
    return step;
  }

  /** Keeps the zone's own list where it can, since that one is shared with other sessions. */
  private static List<Record> union(List<Record> some, List<Record> others) {
    if (some.isEmpty() || others.isEmpty()) {
      return others.isEmpty() ? some : others;
    }
    return Stream.concat(some.stream(), others.stream()).distinct().toList();
  }
}
