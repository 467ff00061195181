package org.lanspan.push.internal.watch;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.lanspan.push.internal.ChangeNotification;
import org.lanspan.push.internal.PushTlv;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * The client's copy of the records of one DNS Push subscription. It reports each record's coming
 * and going once.
 */
public final class SubscribedRecords {
  public static final int MAX_RECORDS = 16_384;

  private final Name name;
  private final int type;
  private final PushSubscriber.Listener listener;
  private final Map<Record, Record> records = new LinkedHashMap<>();
  private final Set<Record> unconfirmed = new HashSet<>();

  SubscribedRecords(Name name, int type, PushSubscriber.Listener listener) {
    this.name = name;
    this.type = type;
    this.listener = listener;
  }

  /** What the subscription does not cover is ignored (RFC 8765 §6.3.1). */
  void apply(ChangeNotification change) {
    if (change instanceof ChangeNotification.Add add && covers(add.record())) {
      unconfirmed.remove(add.record());
      if (records.put(add.record(), add.record()) == null) {
        listener.added(add.record());
      }
    } else if (change instanceof ChangeNotification.Remove remove) {
      remove(remove.record());
    } else if (change instanceof ChangeNotification.RemoveAll all
        && all.name().equals(name)
        && (all.dclass() == DClass.IN || all.dclass() == DClass.ANY)) {
      removeIf(record -> all.type() == Type.ANY || all.type() == record.getType());
    }
  }

  boolean isOverfull() {
    return records.size() > MAX_RECORDS;
  }

  /** A new session tells what there is, but not what went while there was none. */
  void markAllUnconfirmed() {
    unconfirmed.addAll(records.keySet());
  }

  void removeUnconfirmed() {
    removeIf(unconfirmed::contains);
  }

  private void removeIf(Predicate<Record> gone) {
    List.copyOf(records.values()).stream().filter(gone).forEach(this::remove);
  }

  private void remove(Record record) {
    unconfirmed.remove(record);
    Record held = records.remove(record);
    if (held != null) {
      listener.removed(held);
    }
  }

  private boolean covers(Record record) {
    return record.getName().equals(name)
        && record.getDClass() == DClass.IN
        && PushTlv.covers(type, record);
  }
}
