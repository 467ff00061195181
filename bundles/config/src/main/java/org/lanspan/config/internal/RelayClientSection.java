package org.lanspan.config.internal;

import static org.lanspan.config.internal.Option.list;
import static org.lanspan.config.internal.Option.one;

import java.util.List;
import java.util.Optional;
import org.lanspan.config.internal.Section.Value;
import org.lanspan.config.internal.ValueType.Text;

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
  public void check(Section section, List<Section> all, Problems problems) {
    List<Section> links = Section.ofType(LinkSection.TYPE, all);
    for (Value name : section.list("link")) {
      objection(name.text(), links)
          .map(why -> new Problem(name.line(), "link: '" + name.text() + "' " + why))
          .ifPresent(problems::add);
    }
  }

  private static Optional<String> objection(String name, List<Section> links) {
    Optional<Section> link = links.stream().filter(it -> it.name().equals(name)).findAny();
    if (link.isEmpty()) {
      List<String> names = links.stream().map(Section::name).toList();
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
