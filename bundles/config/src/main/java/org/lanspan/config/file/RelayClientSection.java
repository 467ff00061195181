package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;
import static org.lanspan.config.file.Option.one;

import java.util.List;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.file.ValueType.Text;
import org.lanspan.config.syntax.Spelling;

/** {@code config relay_client 'name'}: a proxy that may use this relay. */
final class RelayClientSection implements SectionType {
  @Override
  public String type() {
    return "relay_client";
  }

  @Override
  public boolean many() {
    return true;
  }

  @Override
  public List<Option> options() {
    return List.of(
        one("certificate", Text.CERTIFICATES),
        list("address", Text.PREFIX),
        list("link", Text.ANY));
  }

  @Override
  public List<String> required() {
    return List.of("certificate", "address", "link");
  }

  @Override
  public void check(ConfigSection section, List<ConfigSection> all, Problems problems) {
    List<ConfigSection> links = ConfigSection.ofType(LinkSection.TYPE, all);
    for (Value name : section.list("link")) {
      objection(name.text(), links)
          .map(why -> new Problem(name.line(), "link: '" + name.text() + "' " + why))
          .ifPresent(problems::add);
    }
  }

  private static Optional<String> objection(String name, List<ConfigSection> links) {
    Optional<ConfigSection> link = links.stream().filter(it -> it.name().equals(name)).findAny();
    if (link.isEmpty()) {
      List<String> names = links.stream().map(ConfigSection::name).toList();
      return Optional.of(
          "is not a link here; "
              + (names.isEmpty()
                  ? "add: config link '" + name + "'"
                  : Spelling.suggest(name, names)));
    }
    if (link.get().get(LinkPlace.RELAY).isPresent()) {
      return Optional.of("is itself behind a relay; grant it on that one");
    }
    return link.get().get(LinkPlace.ID).isPresent()
        ? Optional.empty()
        : Optional.of("has no id; add to its section: option id '1'");
  }
}
