package org.lanspan.config.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Finds options that do nothing, because the bundle that reads them is not installed. */
public final class IdleOptions {
  /** Options of a section that only this bundle reads, while others read the rest. */
  record Reader(String bundle, String section, List<String> options) {}

  static final List<Reader> READERS =
      List.of(
          new Reader(
              "push", DnsSection.TYPE, List.of("max_push_sessions", "max_push_subscriptions")),
          new Reader("mdns", LinkSection.TYPE, List.of("cache_kb")),
          new Reader("relay.client", LinkSection.TYPE, List.of(LinkPlace.RELAY)),
          new Reader(
              "proxy",
              LinkSection.TYPE,
              List.of(
                  "zone",
                  "host_zone",
                  "gather_ms",
                  "suppress_unusable",
                  "trim_printer_txt",
                  "announce_domains",
                  "fellow",
                  "visible_to")),
          new Reader("advertise", "srp", List.of("advertise")),
          new Reader("sleep", "srp", List.of("sleep_proxy")));

  private IdleOptions() {}

  /** A line for each, given the symbolic names of the bundles. */
  public static List<String> among(List<ConfigSection> sections, Set<String> installed) {
    List<String> lines = new ArrayList<>();
    for (Reader reader : READERS) {
      if (!installed.contains("org.lanspan." + reader.bundle())) {
        for (ConfigSection section : ConfigSection.ofType(reader.section(), sections)) {
          reader.options().stream()
              .filter(option -> isOn(section, option))
              .map(
                  option ->
                      "'%s' of %s has no effect: the %s bundle is not in this feature"
                          .formatted(option, section.title(), reader.bundle()))
              .forEach(lines::add);
        }
      }
    }
    return lines;
  }

  private static boolean isOn(ConfigSection section, String option) {
    return section.get(option).filter(value -> !value.value().equals(false)).isPresent();
  }
}
