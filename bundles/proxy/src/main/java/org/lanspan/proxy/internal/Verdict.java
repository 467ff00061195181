package org.lanspan.proxy.internal;

import java.util.List;
import java.util.Optional;
import org.lanspan.api.mdns.Question;
import org.lanspan.proxy.internal.FollowUpQueries.Stage;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Whether a client is given a record. */
sealed interface Verdict {
  Verdict USABLE = new Usable("it is usable");
  Verdict HIDDEN = new Hidden("no rule shows it");

  /** Why it is so, for the operator. */
  String reason();

  /** It is shown. */
  record Usable(String reason) implements Verdict {}

  /** The client is answered as if it did not exist. */
  record Hidden(String reason) implements Verdict {}

  /**
   * It is suppressed.
   *
   * @param elsewhere whether its host is on another link
   */
  record Unusable(String reason, boolean elsewhere) implements Verdict {}

  /**
   * The cache does not say, so the link is asked.
   *
   * @param referrer the record that points to what is missing
   * @param shownFrom the stage of that asking from which it is shown all the same
   */
  record Undecided(Need need, Record referrer, String reason, Optional<Stage> shownFrom)
      implements Verdict {
    Undecided(Need need, Record referrer, String reason) {
      this(need, referrer, reason, Optional.empty());
    }

    Undecided butShownFrom(Stage stage) {
      return new Undecided(need, referrer, reason, Optional.of(stage));
    }

    boolean isShownAt(Stage stage) {
      return shownFrom.isPresent() && stage.compareTo(shownFrom.get()) >= 0;
    }
  }

  /**
   * Records of which any one would help to decide.
   *
   * @param blind whether nothing at all is known of the name
   */
  record Need(Name name, List<Integer> types, boolean blind) {
    List<Question> questions() {
      return types.stream().map(type -> new Question(name, type)).toList();
    }
  }
}
