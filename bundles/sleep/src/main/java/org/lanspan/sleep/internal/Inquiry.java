package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;

/**
 * Finds which addresses are a registrant's, while it is awake and waiting for its response: those
 * for which the MAC that answers for the update's source answers too, and no other. The OWNER
 * option must name that MAC, or it may be a NAT's or a repeater's, which answers for other hosts as
 * well.
 */
final class Inquiry implements Cancellable {
  static final long ROUND_MILLIS = 300;
  private static final int MIN_ROUNDS = 2;
  private static final int MAX_ROUNDS = 5;

  /**
   * The outcome.
   *
   * @param mac the registrant's; present if there are addresses
   * @param doubts why each of the other addresses is left out
   */
  record Finding(Optional<Mac> mac, List<InetAddress> addresses, List<String> doubts) {
    static Finding nothing(String reason) {
      return new Finding(Optional.empty(), List.of(), List.of(reason));
    }
  }

  private final Scheduler clock;
  private final Owner owner;
  private final InetAddress source;
  private final List<InetAddress> wanted;
  private final Consumer<Finding> done;
  private final Map<InetAddress, Set<Mac>> answers = new LinkedHashMap<>();
  private Cancellable timer = Cancellable.DONE;
  private boolean over;

  Inquiry(
      Scheduler clock,
      Owner owner,
      InetAddress source,
      List<InetAddress> wanted,
      Consumer<Finding> done) {
    this.clock = clock;
    this.owner = owner;
    this.source = source;
    this.wanted = wanted;
    this.done = done;
    answers.put(source, new HashSet<>());
    wanted.forEach(address -> answers.put(address, new HashSet<>()));
  }

  void start(Voice voice) {
    round(voice, 0);
  }

  void heard(Heard heard) {
    if (heard instanceof Heard.Answer answer) {
      Set<Mac> macs = answers.get(answer.address());
      // Two are enough to show a dispute.
      if (macs != null && macs.size() < 2) {
        macs.add(answer.sender());
        macs.add(answer.at());
      }
    }
  }

  boolean isOver() {
    return over;
  }

  @Override
  public void cancel() {
    over = true;
    timer.cancel();
  }

  void fail(String reason) {
    end(Finding.nothing(reason));
  }

  private void end(Finding finding) {
    if (!over) {
      cancel();
      done.accept(finding);
    }
  }

  private void round(Voice voice, int number) {
    boolean allAnswered = answers.values().stream().noneMatch(Set::isEmpty);
    if (number == MAX_ROUNDS || (number >= MIN_ROUNDS && allAnswered)) {
      Finding finding = conclude();
      finding.addresses().forEach(voice.tap()::resolve);
      end(finding);
      return;
    }
    answers.forEach(
        (address, macs) -> {
          if (number < MIN_ROUNDS || macs.isEmpty()) {
            voice.ask(Mac.BROADCAST, address);
          }
        });
    timer = clock.after(ROUND_MILLIS, () -> round(voice, number + 1));
  }

  private Finding conclude() {
    Set<Mac> registrant = answers.getOrDefault(source, Set.of());
    if (registrant.size() != 1) {
      String who = registrant.isEmpty() ? "no host" : "more than one host";
      return Finding.nothing(
          who + " on the link answers for " + Addresses.text(source) + ", which sent the update");
    }
    Mac mac = registrant.iterator().next();
    if (!mac.isNamedBy(owner)) {
      return Finding.nothing(
          "the update came from " + mac + ", which its OWNER option does not name");
    }
    List<String> doubts = new ArrayList<>();
    List<InetAddress> proven = new ArrayList<>();
    for (InetAddress address : wanted) {
      Set<Mac> macs = answers.getOrDefault(address, Set.of());
      Optional<Mac> other = macs.stream().filter(it -> !it.equals(mac)).findAny();
      if (macs.isEmpty()) {
        doubts.add(Addresses.text(address) + " does not answer");
      } else if (other.isPresent()) {
        doubts.add(Addresses.text(address) + " is in use by " + other.get());
      } else {
        proven.add(address);
      }
    }
    return new Finding(Optional.of(mac), proven, doubts);
  }
}
