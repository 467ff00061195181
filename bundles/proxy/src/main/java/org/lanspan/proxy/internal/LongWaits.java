package org.lanspan.proxy.internal;

import java.util.HashMap;
import java.util.Map;
import org.lanspan.api.mdns.Question;

/** The few queries of a link that may wait for a long list, since each look at one is costly. */
final class LongWaits {
  static final int MAX = 16;

  private static final long REST_MILLIS_EACH = 25;

  private final Map<Lookup, Question> waiting = new HashMap<>();

  /** Gives it a place if there is room, and says whether it has one. */
  boolean admit(Lookup lookup, Question question) {
    if (waiting.size() < MAX) {
      waiting.put(lookup, question);
    }
    return holds(lookup);
  }

  boolean holds(Lookup lookup) {
    return waiting.containsKey(lookup);
  }

  /** Whether it has no place and would get none, for a list that has turned out long. */
  boolean shutsOut(Lookup lookup, Question question) {
    return waiting.size() == MAX && !holds(lookup) && waiting.containsValue(question);
  }

  /** How long changes gather before a look, so that many look no more often than one. */
  long restMillis() {
    return REST_MILLIS_EACH * waiting.size();
  }

  void leave(Lookup lookup) {
    waiting.remove(lookup);
  }
}
