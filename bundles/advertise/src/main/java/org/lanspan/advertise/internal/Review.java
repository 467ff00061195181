package org.lanspan.advertise.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.Verdict;

/** Keeps an update's names on every link until it is stored or dropped, and gives the verdict. */
final class Review {
  private final List<Voice> joined = new ArrayList<>();
  private final Set<Voice> awaited = new HashSet<>();
  private final Consumer<Verdict> done;
  private final long receivedAt;
  private boolean decided;

  Review(long receivedAt, Consumer<Verdict> done) {
    this.receivedAt = receivedAt;
    this.done = done;
  }

  void add(Voice voice, Holding proposed) {
    joined.add(voice);
    if (voice.join(this, proposed)) {
      awaited.add(voice);
    }
  }

  void acceptIfClear() {
    if (awaited.isEmpty()) {
      decide(Verdict.ACCEPTED);
    }
  }

  void cleared(Voice voice) {
    awaited.remove(voice);
    acceptIfClear();
  }

  /** The voice is gone. */
  void release(Voice voice) {
    joined.remove(voice);
    cleared(voice);
  }

  void veto(String reason) {
    decide(new Verdict.Conflict(reason));
  }

  /** Whether the registration is the outcome of this update. */
  boolean ledTo(Registration registration) {
    return registration.receivedAt() >= receivedAt;
  }

  void end() {
    decided = true;
    List<Voice> voices = List.copyOf(joined);
    joined.clear();
    voices.forEach(voice -> voice.leave(this));
  }

  private void decide(Verdict verdict) {
    if (!decided) {
      decided = true;
      done.accept(verdict);
    }
  }
}
