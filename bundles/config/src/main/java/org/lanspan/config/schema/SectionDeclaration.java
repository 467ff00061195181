package org.lanspan.config.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One type of section of the configuration file, with its options.
 *
 * @param type the word after {@code config}
 * @param many whether there may be many, each a factory configuration with the section's name
 * @param bundle the symbolic name of the bundle that describes it; others may add options
 */
public record SectionDeclaration(
    String type,
    String pid,
    boolean many,
    String bundle,
    String description,
    List<OptionDeclaration> options) {

  public Optional<OptionDeclaration> option(String name) {
    return options.stream().filter(option -> option.name().equals(name)).findAny();
  }

  /** With the options that another bundle adds. A name keeps its first declaration. */
  SectionDeclaration with(SectionDeclaration other) {
    List<OptionDeclaration> all = new ArrayList<>(options);
    if (other.pid.equals(pid)) {
      other.options.stream().filter(added -> option(added.name()).isEmpty()).forEach(all::add);
    }
    return new SectionDeclaration(type, pid, many, bundle, description, List.copyOf(all));
  }
}
