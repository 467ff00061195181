package org.lanspan.lab.programs;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.lanspan.lab.Program;

/**
 * Reads from the log of {@code avahi-browse} or {@code lanspan watch} which instances it shows, of
 * those called {@code unit-1} and so on.
 */
public record BrowserOutput(Program browser) {
  private static final Pattern UNIT = Pattern.compile("unit-\\d+");

  /** The set that its additions and removals leave. avahi has a line for each family. */
  public Set<String> present() {
    List<String> present = new ArrayList<>();
    for (String line : browser.log().lines().toList()) {
      if (line.startsWith("+")) {
        present.addAll(units(List.of(line)));
      } else if (line.startsWith("-")) {
        units(List.of(line)).forEach(present::remove);
      }
    }
    return new TreeSet<>(present);
  }

  /** Every removal so far, in order. */
  public List<String> removals() {
    if (!browser.isAlive()) {
      throw new IllegalStateException(browser + " has ended:\n" + browser.log());
    }
    return browser
        .log()
        .lines()
        .filter(line -> line.startsWith("-"))
        .flatMap(line -> units(List.of(line)).stream())
        .toList();
  }

  /** The instances that these lines name. */
  public static Set<String> units(Collection<String> lines) {
    Set<String> units = new TreeSet<>();
    lines.forEach(line -> UNIT.matcher(line).results().map(MatchResult::group).forEach(units::add));
    return units;
  }
}
