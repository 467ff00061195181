package org.lanspan.hncp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.api.control.Options;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.net.Addresses;
import org.lanspan.common.options.DnsDefaults;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * The Config Admin configurations that carry out hnetd's assignment beside those of other writers,
 * which always win. A second link on one of their interfaces would double its query rate and get
 * round its {@code visible_to}.
 *
 * @param conflicts why each of the other links is left out
 */
record ConfigurationPlan(
    Optional<InetSocketAddress> listen, List<Served> served, List<String> conflicts) {
  static final ConfigurationPlan NOTHING =
      new ConfigurationPlan(Optional.empty(), List.of(), List.of());
  static final String DNS = "org.lanspan.dns";
  static final String LINK = LinkService.FACTORY_PID + "~";
  static final String LISTENER = DNS + ".listener~hncp";

  /**
   * A zone that will answer.
   *
   * @param by the name of the link that has it
   * @param own whether that link was configured by this bundle
   */
  record Served(HncpAssignment.Link asked, String by, boolean own) {}

  private record Existing(String name, String device, List<Name> zones) {}

  /** Given the others' configurations by PID. */
  static ConfigurationPlan of(HncpAssignment assignment, Map<String, Map<String, Object>> others) {
    List<Existing> taken = linksIn(others);
    List<Served> served = new ArrayList<>();
    List<String> conflicts = new ArrayList<>();
    for (HncpAssignment.Link link : assignment.links()) {
      Optional<Existing> onDevice =
          taken.stream().filter(it -> it.device().equals(link.device())).findFirst();
      Optional<Existing> sameZoneOrName =
          taken.stream()
              .filter(it -> it.zones().contains(link.zone()) || it.name().equals(link.name()))
              .findFirst();
      if (onDevice.isPresent() && onDevice.get().zones().contains(link.zone())) {
        served.add(new Served(link, onDevice.get().name(), false));
      } else if (onDevice.isPresent()) {
        conflicts.add(
            "%s is not served: the interface belongs to link '%s'; remove that link, or set its zone to '%s'"
                .formatted(link, onDevice.get().name(), Names.text(link.zone())));
      } else if (sameZoneOrName.isPresent()) {
        conflicts.add(
            "%s is not served: link '%s' has that zone or name; rename one of them"
                .formatted(link, sameZoneOrName.get().name()));
      } else {
        served.add(new Served(link, link.name(), true));
        taken.add(new Existing(link.name(), link.device(), List.of(link.zone())));
      }
    }
    return new ConfigurationPlan(Optional.of(assignment.listen()), served, conflicts);
  }

  /** The served links, each as IFACE=ZONE. */
  List<String> links() {
    return served.stream().map(link -> link.asked().toString()).toList();
  }

  /** By PID. The listener is last, so that no query comes before its zone. */
  Map<String, Map<String, Object>> configurations() {
    Map<String, Map<String, Object>> all = new LinkedHashMap<>();
    for (Served link : served) {
      if (link.own()) {
        String zone = Names.text(link.asked().zone());
        all.put(
            LINK + link.by(),
            Map.of("interface", link.asked().device(), "zone", zone, "host_zone", zone));
      }
    }
    listen.ifPresent(endpoint -> all.put(LISTENER, Map.of("listen", Addresses.text(endpoint))));
    return all;
  }

  private static List<Existing> linksIn(Map<String, Map<String, Object>> others) {
    Name domain =
        new Options(others.getOrDefault(DNS, Map.of()))
            .one("domain", Names::parse, Names.parse(DnsDefaults.DOMAIN));
    List<Existing> links = new ArrayList<>();
    for (var other : others.entrySet()) {
      if (other.getKey().startsWith(LinkService.FACTORY_PID)) {
        String name = other.getKey().substring(LINK.length());
        Options options = new Options(other.getValue());
        Name byDefault = Names.child(name.getBytes(UTF_8), domain).orElse(Name.root);
        Name zone = options.one("zone", Names::parse, byDefault);
        Name hostZone = options.one("host_zone", Names::parse, byDefault);
        String device = options.one("interface", text -> text, "");
        links.add(new Existing(name, device, List.of(zone, hostZone)));
      }
    }
    return links;
  }
}
