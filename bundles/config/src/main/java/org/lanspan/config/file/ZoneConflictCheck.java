package org.lanspan.config.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.syntax.FileProblems;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** Checks that a zone, given or by default, is no other link's and holds no server's name. */
record ZoneConflictCheck(ConfigFile file, FileProblems problems) {
  private static final List<String> OPTIONS = List.of("zone", "host_zone");

  private record Zone(String option, Name name, int line) {}

  void checkLink(ConfigSection link, List<ConfigSection> earlier) {
    if (OPTIONS.stream()
        .flatMap(option -> file.valuesOrDefault(link, option).stream())
        .anyMatch(zone -> parse(zone).isEmpty())) {
      problems.add(link.line(), "the name is too long for a zone; shorten it");
    }
    for (Zone zone : zones(link)) {
      checkIsFree(zone, earlier);
      checkHoldsNoServer(zone, link);
    }
  }

  void checkRegistrar(ConfigSection srp) {
    zone(srp, "zone").ifPresent(zone -> checkIsFree(zone, file.sectionsOf("link")));
  }

  private void checkIsFree(Zone zone, List<ConfigSection> earlier) {
    for (ConfigSection other : earlier) {
      if (zones(other).stream().anyMatch(taken -> taken.name().equals(zone.name()))) {

        report(zone, "is already a zone of " + other.titleAndLine() + "; give each link its own");
        return;
      }
    }
  }

  /** Every name in a proxied zone is looked up on the link, where a server is not (§6.2). */
  private void checkHoldsNoServer(Zone zone, ConfigSection link) {
    for (String hostname : file.dns("hostname")) {
      if (holds(zone, hostname)) {
        String advice = "; choose another zone, or set 'hostname' in 'config dns'";
        report(zone, "holds this server's name '" + hostname + "' (RFC 8766 §6.2)" + advice);
      }
    }
    for (ConfigSection other : file.sectionsOf("link")) {
      for (Value fellow : other.list("fellow")) {
        if (holds(zone, fellow.text())) {
          String message =
              "fellow: '%s' is inside a zone of %s (RFC 8766 §6.2); use a name outside '%s'"
                  .formatted(fellow.text(), link.title(), Names.text(zone.name()));
          problems.add(fellow.line(), message);
        }
      }
    }
  }

  private static boolean holds(Zone zone, String host) {
    return parse(host).filter(name -> name.subdomain(zone.name())).isPresent();
  }

  private void report(Zone zone, String what) {
    problems.add(zone.line(), zone.option() + ": '" + Names.text(zone.name()) + "' " + what);
  }

  private List<Zone> zones(ConfigSection link) {
    List<Zone> zones = new ArrayList<>();
    for (String option : OPTIONS) {
      zone(link, option)
          .filter(zone -> zones.isEmpty() || !zones.get(0).name().equals(zone.name()))
          .ifPresent(zones::add);
    }
    return zones;
  }

  private Optional<Zone> zone(ConfigSection section, String option) {
    return file.valuesOrDefault(section, option).stream()
        .findFirst()
        .flatMap(ZoneConflictCheck::parse)
        .map(name -> new Zone(option, name, section.lineOf(option)));
  }

  /** A default is made of two valid parts, which may be too long together. */
  private static Optional<Name> parse(String text) {
    try {
      return Optional.of(Names.parse(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
