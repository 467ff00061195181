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
  boolean admit(OneShotQuery query, Question question) {
    if (waiting.size() < MAX) {
      waiting.put(query, question);
    }
    return holds(query);
  }

  boolean holds(OneShotQuery query) {
    return waiting.containsKey(query);
  }

  /** Whether it has no place and would get none, for a list that has turned out long. */
  boolean refuses(OneShotQuery query, Question question) {
    return waiting.size() == MAX && !holds(query) && waiting.containsValue(question);
  }

  /** How long a query waits after a change, so that all together try no more often than one. */
  long restMillis() {
    return REST_MILLIS_EACH * waiting.size();
  }

  void leave(OneShotQuery query) {
    waiting.remove(query);
  }
}
