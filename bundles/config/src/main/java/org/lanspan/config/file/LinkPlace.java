package org.lanspan.config.file;

import static org.lanspan.config.file.LinkSection.INTERFACE;

import java.util.List;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;

/** Checks where a link is: on an interface or behind a relay, and in no other link's place. */
final class LinkPlace {
  static final String ID = "id";
  static final String RELAY = "relay";
  static final String CERTIFICATE = "relay_certificate";
  static final String NAME = "relay_name";
  static final String CA = "relay_ca";
  static final String UNICAST_REPLIES = "unicast_replies";

  private static final List<String> TRUST = List.of(CERTIFICATE, NAME, CA);

  private final ConfigSection link;
  private final Problems problems;

  LinkPlace(ConfigSection link, Problems problems) {
    this.link = link;
    this.problems = problems;
  }

  void check(List<ConfigSection> earlier) {
    if (has(RELAY)) {
      checkRelayed();
    } else {
      TRUST.stream()
          .filter(this::has)
          .forEach(option -> report(option, "is for a link that has a 'relay'; remove it"));
    }
    for (ConfigSection other : earlier) {
      String owner = other.title() + " " + Problem.at(other.line());
      boolean sameBox = same(RELAY, other);
      if (has(INTERFACE) && same(INTERFACE, other)) {
        report(
            INTERFACE,
            quoted(INTERFACE) + " already belongs to " + owner + "; keep one link for it");
        return;
      } else if (sameBox && has(ID) && same(ID, other)) {
        report(ID, quoted(ID) + " already belongs to " + owner + "; give each link its own");
        return;
      } else if (sameBox && has(RELAY) && !TRUST.stream().allMatch(it -> same(it, other))) {
        report(RELAY, "is recognised in another way by " + owner + "; use the same for both");
        return;
      }
    }
  }

  private void checkRelayed() {
    if (link.get(UNICAST_REPLIES).filter(flag -> flag.value().equals(true)).isPresent()) {
      report(UNICAST_REPLIES, "has no effect behind a relay; set it on the relay's own link");
    }
    if (has(INTERFACE)) {
      report(RELAY, "a link has an interface or a relay; keep one");
    } else if (!has(ID)) {
      report(RELAY, "needs the id that the link has there; add: option id '1'");
    } else if (has(CERTIFICATE) && has(NAME)) {
      report(NAME, "is not checked when '" + CERTIFICATE + "' pins the relay; keep one");
    } else if (has(CA) && !has(NAME)) {
      report(CA, "needs the name in the relay's certificate; add: option " + NAME + " '...'");
    } else if (!has(CERTIFICATE) && !has(NAME)) {
      report(RELAY, "needs the relay's certificate; add: option " + CERTIFICATE + " 'relay.crt'");
    }
  }

  private boolean has(String option) {
    return link.get(option).isPresent();
  }

  private boolean same(String option, ConfigSection other) {
    return text(link, option).equals(text(other, option));
  }

  private String quoted(String option) {
    return "'" + link.get(option, "").text() + "'";
  }

  private void report(String option, String what) {
    problems.add(new Problem(link.get(option, "").line(), option + ": " + what));
  }

  private static Optional<String> text(ConfigSection section, String option) {
    return section.get(option).map(Value::text);
  }
}
