package org.lanspan.lab.cases;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.scripted.ServiceRecords;

/**
 * The assertions of field cases. Each text says what is wrong otherwise, and goes into the table.
 */
final class Expect {
  private Expect() {}

  static void that(boolean right, String otherwise) {
    if (!right) {
      throw new AssertionError(otherwise);
    }
  }

  static void within(int seconds, BooleanSupplier right, String otherwise) {
    that(
        Wait.holdsWithin(Duration.ofSeconds(seconds), right),
        otherwise + " within " + seconds + " s");
  }

  static void listed(int seconds, BrowserOutput browser, Collection<ServiceRecords> services) {
    List<String> names = services.stream().map(ServiceRecords::instance).toList();
    within(seconds, () -> browser.present().containsAll(names), "not listed");
  }

  /** The browser has removed nothing so far, and removes nothing for that much longer. */
  static void noRemoval(int seconds, BrowserOutput browser) {
    Wait.throughout(
        Duration.ofSeconds(seconds),
        () -> that(browser.removals().isEmpty(), "an open browser lost a live device"));
  }
}
