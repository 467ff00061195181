package org.lanspan.config.file;

import java.util.List;
import org.lanspan.config.syntax.FileProblems;

/** Checks that a link has an interface or a relay and id, and that no other link has the same. */
record LinkLocationCheck(ConfigSection link, FileProblems problems) {
  private static final String INTERFACE = "interface";
  private static final String ID = "id";
  private static final String RELAY = "relay";
  private static final String CERTIFICATE = "relay_certificate";
  private static final String NAME = "relay_name";
  private static final String CA = "relay_ca";
  private static final String UNICAST_REPLIES = "unicast_replies";

  private static final List<String> TRUST = List.of(CERTIFICATE, NAME, CA);

  void check(List<ConfigSection> earlier) {
    if (link.has(RELAY)) {
      checkRelayed();
    } else {
      TRUST.stream()
          .filter(link::has)
          .forEach(option -> report(option, "is for a link that has a 'relay'; remove it"));
    }
    for (ConfigSection other : earlier) {
      String owner = other.titleAndLine();
      boolean sameBox = same(RELAY, other);
      if (link.has(INTERFACE) && same(INTERFACE, other)) {
        reportTaken(INTERFACE, owner, "keep one link for it");
        return;
      } else if (sameBox && link.has(ID) && same(ID, other)) {
        reportTaken(ID, owner, "give each link its own");
        return;
      } else if (sameBox && link.has(RELAY) && !TRUST.stream().allMatch(it -> same(it, other))) {
        report(RELAY, "is recognised in another way by " + owner + "; use the same for both");
        return;
      }
    }
  }

  private void checkRelayed() {
    if (link.isOn(UNICAST_REPLIES)) {
      report(UNICAST_REPLIES, "has no effect behind a relay; set it on the relay's own link");
    }
    if (link.has(INTERFACE)) {
      report(RELAY, "a link has an interface or a relay; keep one");
    } else if (!link.has(ID)) {
      report(RELAY, "needs the id that the link has there; add: option id '1'");
    } else if (link.has(CERTIFICATE) && link.has(NAME)) {
      report(NAME, "is not checked when '" + CERTIFICATE + "' pins the relay; keep one");
    } else if (link.has(CA) && !link.has(NAME)) {
      report(CA, "needs the name in the relay's certificate; add: option " + NAME + " '...'");
    } else if (!link.has(CERTIFICATE) && !link.has(NAME)) {
      report(RELAY, "needs the relay's certificate; add: option " + CERTIFICATE + " 'relay.crt'");
    }
  }

  private boolean same(String option, ConfigSection other) {
    return link.text(option).equals(other.text(option));
  }

  private void reportTaken(String option, String owner, String advice) {
    report(option, "'" + link.text(option) + "' already belongs to " + owner + "; " + advice);
  }

  private void report(String option, String what) {
    problems.add(link.lineOf(option), option + ": " + what);
  }
}
