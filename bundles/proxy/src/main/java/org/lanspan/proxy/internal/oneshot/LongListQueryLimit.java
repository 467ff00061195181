package org.lanspan.proxy.internal.oneshot;

import java.util.HashMap;
import java.util.Map;
import org.lanspan.api.mdns.Question;

/**
 * Limits how many unicast queries may wait at once for a very long answer, since each is costly to
 * work out again.
 */
public final class LongListQueryLimit {
  public static final int MAX = 16;

  private static final long REST_MILLIS_EACH = 25;

  private final Map<OneShotQuery, Question> waiting = new HashMap<>();

  /** Gives it a place if there is room, and says whether it has one. */
  boolean admit(OneShotQuery lookup, Question question) {
    if (waiting.size() < MAX) {
      waiting.put(lookup, question);
    }
    return holds(lookup);
  }

  boolean holds(OneShotQuery lookup) {
    return waiting.containsKey(lookup);
  }

  /** Whether it has no place and would get none, for a list that has turned out long. */
  boolean refuses(OneShotQuery lookup, Question question) {
    return waiting.size() == MAX && !holds(lookup) && waiting.containsValue(question);
  }

  /** How long changes gather before a look, so that many look no more often than one. */
  long restMillis() {
    return REST_MILLIS_EACH * waiting.size();
  }

  void leave(OneShotQuery lookup) {
    waiting.remove(lookup);
  }
}
