package org.lanspan.config.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** Checks that a link's zones, given or by default, collide with nothing. */
final class LinkZones {
  private static final List<String> OPTIONS = List.of("zone", "host_zone");

  private record Zone(String option, Name name, int line) {}

  private final List<ConfigSection> all;
  private final Problems problems;
  private final String domain;

  LinkZones(List<ConfigSection> all, Problems problems) {
    this.all = all;
    this.problems = problems;
    domain = DnsSection.domain(all).text();
  }

  void check(ConfigSection link, List<ConfigSection> earlier) {
    for (String option : OPTIONS) {
      link.get(option).ifPresent(zone -> DnsSection.checkNotLocal(option, zone, problems));
    }
    if (OPTIONS.stream().anyMatch(option -> zone(link, option).isEmpty())) {
      problems.add(new Problem(link.line(), "the name is too long for a zone; shorten it"));
    }
    for (Zone zone : zones(link)) {
      checkIsFree(zone, earlier);
      checkHoldsNoServer(zone, link);
    }
  }

  /** Checks the zone of a section that is not a link. */
  void checkIsNoLinks(String option, Value zone) {
    List<ConfigSection> links = ConfigSection.ofType(LinkSection.TYPE, all);
    parse(zone).ifPresent(name -> checkIsFree(new Zone(option, name, zone.line()), links));
  }

  private void checkIsFree(Zone zone, List<ConfigSection> earlier) {
    for (ConfigSection other : earlier) {
      if (zones(other).stream().anyMatch(taken -> taken.name().equals(zone.name()))) {
        String owner = other.title() + " " + Problem.at(other.line());
        report(zone, "is already a zone of " + owner + "; give each link its own");
        return;
      }
    }
  }

  /** Every name in a proxied zone is looked up on the link, where a server is not (§6.2). */
  private void checkHoldsNoServer(Zone zone, ConfigSection link) {
    Value hostname = DnsSection.hostname(all);
    if (holds(zone, hostname)) {
      String mend = "; choose another zone, or set 'hostname' in 'config dns'";
      report(zone, "holds this server's name '" + hostname.text() + "' (RFC 8766 §6.2)" + mend);
    }
    for (ConfigSection other : ConfigSection.ofType(LinkSection.TYPE, all)) {
      for (Value fellow : other.list("fellow")) {
        if (holds(zone, fellow)) {
          String message =
              "fellow: '%s' is inside a zone of %s (RFC 8766 §6.2); use a name outside '%s'"
                  .formatted(fellow.text(), link.title(), Names.text(zone.name()));
          problems.add(new Problem(fellow.line(), message));
        }
      }
    }
  }

  private static boolean holds(Zone zone, Value host) {
    return parse(host).filter(name -> name.subdomain(zone.name())).isPresent();
  }

  private void report(Zone zone, String what) {
    String message = zone.option() + ": '" + Names.text(zone.name()) + "' " + what;
    problems.add(new Problem(zone.line(), message));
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

  private Optional<Zone> zone(ConfigSection link, String option) {
    Value value = link.get(option, link.name() + "." + domain);
    return parse(value).map(name -> new Zone(option, name, value.line()));
  }

  /** A default is made of two valid parts, which may be too long together. */
  private static Optional<Name> parse(Value value) {
    try {
      return Optional.of(Names.parse(value.text()));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
