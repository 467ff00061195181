package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;
import static org.lanspan.config.file.Option.one;

import java.util.List;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.file.ValueType.Range;
import org.lanspan.config.file.ValueType.Text;
import org.lanspan.wire.Names;

/** {@code config srp}: the registrar. */
final class SrpSection implements SectionType {
  private static final int YEAR = 365 * 86_400;

  @Override
  public String type() {
    return "srp";
  }

  @Override
  public boolean many() {
    return false;
  }

  @Override
  public List<Option> options() {
    return List.of(
        one("zone", Text.HOST_NAME),
        list("advertise", Text.ANY),
        list("sleep_proxy", Text.ANY),
        list("allow_udp", Text.LINK_OR_PREFIX),
        list("visible_to", Text.LINK_OR_PREFIX),
        one("min_lease", new Range(1, YEAR)),
        one("max_lease", new Range(1, YEAR)),
        one("max_key_lease", new Range(1, YEAR)),
        one("min_ttl", new Range(0, 86_400)),
        one("max_ttl", new Range(0, 86_400)),
        list("reverse", Text.PREFIX),
        list("key", Text.PUBLIC_KEY),
        list("reserved", Text.NAME),
        one("max_hosts", new Range(1, 100_000)),
        one("max_hosts_per_source", new Range(1, 100_000)),
        one("max_kb", new Range(64, 1_048_576)));
  }

  @Override
  public void check(ConfigSection section, List<ConfigSection> all, Problems problems) {
    checkOrder(section, "min_lease", "max_lease", problems);
    checkOrder(section, "max_lease", "max_key_lease", problems);
    checkOrder(section, "min_ttl", "max_ttl", problems);
    checkZone(section, all, problems);
    LinkSection.checkAudience("allow_udp", section, all, problems);
    for (String option : List.of("advertise", "sleep_proxy")) {
      for (Value link : section.list(option)) {
        LinkSection.checkIsAmong(option, link, LinkSection.names(all), problems);
      }
    }
    LinkSection.checkAudience("visible_to", section, all, problems);
    for (Value name : section.list("reserved")) {
      if (Names.parse(name.text()).labels() != 2) {
        String message = "reserved: '%s' has several labels; give the name without type or zone";
        problems.add(new Problem(name.line(), message.formatted(name.text())));
      }
    }
  }

  private static void checkZone(ConfigSection section, List<ConfigSection> all, Problems problems) {
    section.get("zone").ifPresent(zone -> DnsSection.checkNotLocal("zone", zone, problems));
    Value zone = section.get("zone", "srp." + DnsSection.domain(all).text());
    new LinkZones(all, problems).checkIsNoLinks("zone", zone);
  }

  private static void checkOrder(
      ConfigSection section, String lesser, String greater, Problems problems) {
    Optional<Value> low = section.get(lesser);
    Optional<Value> high = section.get(greater);
    if (low.isPresent() && high.isPresent() && (int) low.get().value() > (int) high.get().value()) {
      problems.add(
          new Problem(high.get().line(), greater + " is less than " + lesser + "; raise it"));
    }
  }
}
