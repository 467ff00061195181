package org.lanspan.proxy.internal.querying;

import java.util.List;
import java.util.Optional;
import org.lanspan.api.mdns.Question;
import org.lanspan.proxy.internal.querying.FollowUpQueries.Stage;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Whether a cached record is shown to a client, hidden by policy, suppressed as unusable, or not
 * yet decided.
 */
public sealed interface RecordVerdict {
  RecordVerdict USABLE = new Usable("it is usable");
  RecordVerdict HIDDEN = new Hidden("no rule shows it");

  /** Why it is so, for the operator. */
  String reason();

  /** It is shown. */
  record Usable(String reason) implements RecordVerdict {}

  /** The client is answered as if it did not exist. */
  record Hidden(String reason) implements RecordVerdict {}

  /**
   * It is suppressed.
   *
   * @param elsewhere whether its host is on another link
   */
  record Unusable(String reason, boolean elsewhere) implements RecordVerdict {}

  /**
   * The cache does not say, so the link is asked.
   *
   * @param referrer the record that points to what is missing
   * @param shownFrom the stage of that asking from which it is shown all the same
   */
  record Undecided(Need need, Record referrer, String reason, Optional<Stage> shownFrom)
      implements RecordVerdict {
    public Undecided(Need need, Record referrer, String reason) {
      this(need, referrer, reason, Optional.empty());
    }

    public Undecided butShownFrom(Stage stage) {
      return new Undecided(need, referrer, reason, Optional.of(stage));
    }

    public boolean isShownAt(Stage stage) {
      return shownFrom.isPresent() && stage.compareTo(shownFrom.get()) >= 0;
    }
  }

  /**
   * Records of which any one would help to decide.
   *
   * @param nameUnknown whether nothing at all is known of the name
   */
  record Need(Name name, List<Integer> types, boolean nameUnknown) {
    List<Question> questions() {
      return types.stream().map(type -> new Question(name, type)).toList();
    }
  }
}
