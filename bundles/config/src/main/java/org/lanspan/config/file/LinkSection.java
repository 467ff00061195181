package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;
import static org.lanspan.config.file.Option.one;

import java.util.List;
import java.util.Set;
import org.lanspan.api.policy.Share;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.file.ValueType.Choice;
import org.lanspan.config.file.ValueType.Flag;
import org.lanspan.config.file.ValueType.Range;
import org.lanspan.config.file.ValueType.Text;
import org.lanspan.config.syntax.Spelling;

/** {@code config link 'name'}: a network whose services are made discoverable. */
final class LinkSection implements SectionType {
  static final String TYPE = "link";
  static final String INTERFACE = "interface";
  static final String NETWORK = "network";

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public boolean many() {
    return true;
  }

  @Override
  public List<Option> options() {
    return List.of(
        one(INTERFACE, Text.INTERFACE),
        one(NETWORK, Text.ANY),
        one("medium", new Choice(List.of("wifi", "wired"))),
        one("rate", new Range(1, 10_000)),
        one("cache_kb", new Range(64, 65_536)),
        one(LinkPlace.UNICAST_REPLIES, new Flag()),
        one("zone", Text.NAME),
        one("host_zone", Text.HOST_NAME),
        one("gather_ms", new Range(0, 3000)),
        one("suppress_unusable", new Flag()),
        one("trim_printer_txt", new Flag()),
        one("announce_domains", new Flag()),
        one(LinkPlace.ID, new Range(1, Integer.MAX_VALUE)),
        one(LinkPlace.RELAY, Text.ENDPOINT),
        one(LinkPlace.CERTIFICATE, Text.CERTIFICATES),
        one(LinkPlace.NAME, Text.HOST_NAME),
        one(LinkPlace.CA, Text.CERTIFICATES),
        list("fellow", Text.HOST_NAME),
        list("visible_to", Text.LINK_OR_PREFIX));
  }

  @Override
  public List<String> required(Set<String> written) {
    return written.contains(LinkPlace.RELAY) || written.contains(NETWORK)
        ? List.of()
        : List.of(INTERFACE);
  }

  /**
   * The network's or interface's name as one label of a host name: {@code eth0.10} gives {@code
   * eth0-10}.
   */
  @Override
  public String defaultName(ConfigSection section) {
    return section
        .get(NETWORK)
        .orElse(section.get(INTERFACE, ""))
        .text()
        .replaceAll("[^A-Za-z0-9_]+", "-");
  }

  @Override
  public void check(ConfigSection section, List<ConfigSection> all, Problems problems) {
    List<ConfigSection> links = ConfigSection.ofType(TYPE, all);
    List<ConfigSection> earlier = links.subList(0, links.indexOf(section));
    new LinkPlace(section, problems).check(earlier);
    new LinkZones(all, problems).check(section, earlier);
    checkAudience("visible_to", section, all, problems);
    if (section.name().equals(Share.REGISTRAR)) {
      problems.add(
          new Problem(
              section.line(),
              "a link cannot be named 'srp', which in a share stands for the registrar; choose another name"));
    }
  }

  static List<String> names(List<ConfigSection> all) {
    return ConfigSection.ofType(TYPE, all).stream().map(ConfigSection::name).toList();
  }

  /** Each element of the option that is not a prefix must name a link. */
  static void checkAudience(
      String option, ConfigSection section, List<ConfigSection> all, Problems problems) {
    section.list(option).stream()
        .filter(value -> !value.text().contains("/"))
        .forEach(value -> checkIsAmong(option, value, names(all), problems));
  }

  static void checkIsAmong(String option, Value value, List<String> links, Problems problems) {
    if (!links.contains(value.text())) {
      String mend = links.isEmpty() ? "add a 'config link'" : Spelling.suggest(value.text(), links);
      problems.add(
          new Problem(value.line(), option + ": there is no link '" + value.text() + "'; " + mend));
    }
  }
}
