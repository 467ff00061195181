package org.lanspan.api.zone;

import java.util.List;
import org.xbill.DNS.Record;

/** Receives the changing answer to a question, as for a DNS Push or LLQ subscription. */
public interface Watcher {
  /**
   * The whole answer as it now stands, with TTLs not capped. The first call tells what is known at
   * once, even if that is nothing. The list never changes, and watchers that see the same answer
   * may be given the same list.
   */
  void changed(List<Record> records);

  /** The watch is over, with {@link Answer.Failed} or {@link Answer.Refused} as its cause. */
  void ended(Answer cause);
}
