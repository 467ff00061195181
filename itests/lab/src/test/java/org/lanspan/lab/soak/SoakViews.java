package org.lanspan.lab.soak;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.assertj.core.api.SoftAssertions;
import org.lanspan.lab.programs.BrowserOutput;

/**
 * Checks, while the soak runs, that each client's list of printers agrees with the printers that
 * are there.
 */
final class SoakViews {
  /** A printer is due in a view once it has been there, and shown by the rule, for this long. */
  private static final Duration DUE = Duration.ofSeconds(40);

  /** A printer that left is offered to nobody after this. */
  private static final Duration OVERDUE = Duration.ofSeconds(150);

  /** The time that the goodbyes of a narrowed rule may take to show in a log. */
  private static final Duration RULE_LAG = Duration.ofSeconds(5);

  /** A lookup may miss a printer that is asleep, or whose answer is lost. */
  private static final double MOST_MISSED = 0.1;

  private final ChangingDevices devices;
  private final Removals local;
  private final Removals push;
  private final Removals reflected;
  private final Map<String, Samples> samples = new LinkedHashMap<>();
  private final Samples open = new Samples();
  private boolean narrow;
  private long widenedAt = System.nanoTime() - DUE.toNanos();

  SoakViews(
      ChangingDevices devices, BrowserOutput local, BrowserOutput push, BrowserOutput reflected) {
    this.devices = devices;
    this.local = new Removals(local);
    this.push = new Removals(push);
    this.reflected = new Removals(reflected);
  }

  /** Call it before the rule changes to {@code *1}. */
  void narrowing() {
    narrow = true;
  }

  /** Call it once the rule is {@code *}. */
  void widened() {
    if (narrow) {
      narrow = false;
      widenedAt = System.nanoTime();
    }
  }

  /** Call it every second. */
  void judgeOpenBrowsers() {
    local.read(name -> shownFor(RULE_LAG, name));
    push.read(name -> shownFor(RULE_LAG, name));
    reflected.read(name -> true);
    open.countMissed(local.listing.present());
  }

  /** Judges what a new browser, a poller or a subscriber is offered. */
  void judgeOffer(String view, Set<String> offered, Set<String> overdue) {
    Samples ofView = samples.computeIfAbsent(view, key -> new Samples());
    ofView.countMissed(offered);
    offered.stream().filter(overdue::contains).forEach(ofView.stale::add);
  }

  /** The printers that no lookup which begins now may find. */
  Set<String> overdue() {
    return devices.goneFor(OVERDUE);
  }

  String report() {
    return """
        false removals: %d from a share's .local browser, %d from the reflector's, %d from Push
        the open browser: %s; %d of %d goodbyes reached it
        others: %s"""
        .formatted(
            local.wrong.size(),
            reflected.wrong.size(),
            push.wrong.size(),
            open,
            goodbyesShown(),
            devices.saidGoodbye().size(),
            samples);
  }

  void verify(SoftAssertions softly) {
    softly.assertThat(local.wrong).as("false removals in .local").isEmpty();
    softly.assertThat(push.wrong).as("false removals from Push").isEmpty();
    softly.assertThat(reflected.listing.present()).as("the reflector's browser").isNotEmpty();
    softly.assertThat(open.missed).as("missing from the open browser").isEmpty();
    // Each goodbye is sent once, and a fifth are lost.
    softly
        .assertThat(goodbyesShown())
        .as("goodbyes")
        .isGreaterThan(devices.saidGoodbye().size() / 2);
    samples.forEach(
        (view, it) -> {
          softly.assertThat(it.stale).as("offered to %s after %s", view, OVERDUE).isEmpty();
          softly
              .assertThat((double) it.missed.size())
              .as("missed by %s", view)
              .isLessThan(MOST_MISSED * it.due);
        });
  }

  private long goodbyesShown() {
    Set<String> present = local.listing.present();
    return devices.saidGoodbye().stream().filter(name -> !present.contains(name)).count();
  }

  private boolean shownFor(Duration time, String name) {
    return name.endsWith("1") || (!narrow && System.nanoTime() - widenedAt >= time.toNanos());
  }

  /** The removals of live printers from an open browser. */
  private final class Removals {
    final BrowserOutput listing;
    final List<String> wrong = new ArrayList<>();
    private int read;

    Removals(BrowserOutput listing) {
      this.listing = listing;
    }

    void read(Predicate<String> shown) {
      List<String> all = listing.removals();
      all.subList(read, all.size()).stream()
          .distinct()
          .filter(devices.printers()::contains)
          .filter(shown)
          .forEach(name -> wrong.add(name + " at " + Instant.now()));
      read = all.size();
    }
  }

  /** What one view lacked, and what it had for too long. */
  private final class Samples {
    final List<String> missed = new ArrayList<>();
    final Set<String> stale = new TreeSet<>();
    int due;

    void countMissed(Set<String> offered) {
      List<String> names =
          devices.presentFor(DUE).stream().filter(name -> shownFor(DUE, name)).toList();
      due += names.size();
      names.stream()
          .filter(name -> !offered.contains(name))
          .forEach(name -> missed.add(name + " at " + Instant.now()));
    }

    @Override
    public String toString() {
      return "%d of %d missed".formatted(missed.size(), due)
          + (stale.isEmpty() ? "" : ", stale: " + stale);
    }
  }
}
