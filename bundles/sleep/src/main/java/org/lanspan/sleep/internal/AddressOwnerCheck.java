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
import org.lanspan.sleep.internal.frame.Frame;
import org.lanspan.sleep.internal.frame.FrameSender;
import org.lanspan.sleep.internal.frame.Mac;

/**
 * Checks by ARP and Neighbor Discovery which addresses in an SRP Update belong to its sender, while
 * that is awake and waiting for the response. An address belongs to it if the MAC that answers for
 * the update's source answers for the address too, and no other MAC does. The OWNER option must
 * name that MAC, or it may be a NAT's or a repeater's, which answers for other hosts as well.
 */
final class AddressOwnerCheck implements Cancellable {
  static final long ROUND_MILLIS = 300;
  private static final int MIN_ROUNDS = 2;
  private static final int MAX_ROUNDS = 5;

  /**
   * The addresses that are proven to be the sender's.
   *
   * @param mac the registrant's; present if there are addresses
   * @param unclaimed why each of the other addresses is left out
   */
  record Result(Optional<Mac> mac, List<InetAddress> addresses, List<String> unclaimed) {
    static Result nothing(String reason) {
      return new Result(Optional.empty(), List.of(), List.of(reason));
    }
  }

  private final Scheduler clock;
  private final Owner owner;
  private final InetAddress source;
  private final List<InetAddress> wanted;
  private final Consumer<Result> done;
  private final Map<InetAddress, Set<Mac>> answers = new LinkedHashMap<>();
  private Cancellable timer = Cancellable.DONE;
  private boolean over;

  AddressOwnerCheck(
      Scheduler clock,
      Owner owner,
      InetAddress source,
      List<InetAddress> wanted,
      Consumer<Result> done) {
    this.clock = clock;
    this.owner = owner;
    this.source = source;
    this.wanted = wanted;
    this.done = done;
    answers.put(source, new HashSet<>());
    wanted.forEach(address -> answers.put(address, new HashSet<>()));
  }

  void start(FrameSender frames) {
    round(frames, 0);
  }

  void received(Frame heard) {
    if (heard instanceof Frame.NeighborAnswer answer) {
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
    end(Result.nothing(reason));
  }

  private void end(Result result) {
    if (!over) {
      cancel();
      done.accept(result);
    }
  }

  private void round(FrameSender frames, int number) {
    boolean allAnswered = answers.values().stream().noneMatch(Set::isEmpty);
    if (number == MAX_ROUNDS || (number >= MIN_ROUNDS && allAnswered)) {
      Result result = conclude();
      result.addresses().forEach(frames.socket()::resolve);
      end(result);
      return;
    }
    answers.forEach(
        (address, macs) -> {
          if (number < MIN_ROUNDS || macs.isEmpty()) {
            frames.ask(Mac.BROADCAST, address);
          }
        });
    timer = clock.after(ROUND_MILLIS, () -> round(frames, number + 1));
  }

  private Result conclude() {
    Set<Mac> registrant = answers.getOrDefault(source, Set.of());
    if (registrant.size() != 1) {
      String who = registrant.isEmpty() ? "no host" : "more than one host";
      return Result.nothing(
          who + " on the link answers for " + Addresses.text(source) + ", which sent the update");
    }
    Mac mac = registrant.iterator().next();
    if (!mac.isNamedBy(owner)) {
      return Result.nothing(
          "the update came from " + mac + ", which its OWNER option does not name");
    }
    List<String> unclaimed = new ArrayList<>();
    List<InetAddress> proven = new ArrayList<>();
    for (InetAddress address : wanted) {
      Set<Mac> macs = answers.getOrDefault(address, Set.of());
      Optional<Mac> other = macs.stream().filter(it -> !it.equals(mac)).findAny();
      if (macs.isEmpty()) {
        unclaimed.add(Addresses.text(address) + " does not answer");
      } else if (other.isPresent()) {
        unclaimed.add(Addresses.text(address) + " is in use by " + other.get());
      } else {
        proven.add(address);
      }
    }
    return new Result(Optional.of(mac), proven, unclaimed);
  }
}
