package org.lanspan.config.file;

import java.util.List;
import java.util.Set;

/** The schema of one kind of section. To add a kind, implement this and list it in {@link #all}. */
public interface SectionType {
  static List<SectionType> all() {
    return List.of(
        new DnsSection(),
        new LinkSection(),
        new ShareSection(),
        new StatusSection(),
        new SrpSection(),
        new RelaySection(),
        new RelayClientSection(),
        new UpdateSection());
  }

  /** The word after {@code config}. */
  String type();

  /** Whether there may be many, each a factory configuration with the section's name. */
  boolean many();

  List<Option> options();

  /** The options that a section must have. */
  default List<String> required() {
    return List.of();
  }

  /** The same, for a kind in which one option can stand in for another. */
  default List<String> required(Set<String> written) {
    return required();
  }

  /** The PID, or the factory PID if there may be many. */
  default String pid() {
    return "org.lanspan." + type();
  }

  /** The name of an anonymous section of which there may be many; empty if it needs one. */
  default String defaultName(ConfigSection section) {
    return "";
  }

  /** Adds what is wrong between options, or between this section and others. */
  default void check(ConfigSection section, List<ConfigSection> all, Problems problems) {}
}
