package org.lanspan.push.internal;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** One DNS Push SUBSCRIBE, and the answer that its zone last gave. */
final class PushSubscription {
  final SubscribedName topic;
  final int type;
  final int dclass;
  Cancellable watch = Cancellable.DONE;
  List<Record> records = List.of();

  /** Whether it has yet to be sent its first records. */
  boolean isNew = true;

  PushSubscription(SubscribedName topic, int type, int dclass) {
    this.topic = topic;
    this.type = type;
    this.dclass = dclass;
  }

  /** RFC 8765 §6.3.1. */
  boolean covers(Record record) {
    return type == Type.ANY || record.getType() == type || record.getType() == Type.CNAME;
  }
}
