package org.lanspan.config.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.control.Json;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.file.UciSection.Entry;

/**
 * A source, read and checked. The sections must not be used if there is any problem.
 *
 * @param file the file's name as it was given; empty if there is none
 */
public record ConfigFile(String file, List<ConfigSection> sections, List<Problem> problems) {

  public static ConfigFile read(ConfigSource source) {
    return read(source, Networks.ofThisSystem());
  }

  static ConfigFile read(ConfigSource source, Networks networks) {
    String file = source.file().map(Path::toString).orElse("");
    Problems problems = new Problems();
    try {
      return new ConfigFile(file, sections(source, networks, problems), problems.sorted());
    } catch (Problems.GivenUp e) {
      List<Problem> all = new ArrayList<>(problems.sorted());
      all.add(new Problem(Problem.WHOLE_FILE, String.valueOf(e.getMessage())));
      return new ConfigFile(file, List.of(), all);
    }
  }

  private static List<ConfigSection> sections(
      ConfigSource source, Networks networks, Problems problems) {
    String text = source.file().map(file -> FileText.read(file, problems)).orElse("");
    Path folder = source.file().map(file -> file.toAbsolutePath().getParent()).orElse(Path.of(""));
    SectionReader reader = new SectionReader(folder, problems);

    Map<String, ConfigSection> byPid = new LinkedHashMap<>();
    for (UciSection written : UciSection.parse(text, problems)) {
      reader
          .read(written)
          .map(section -> networks.resolve(section, problems))
          .ifPresent(section -> add(section, byPid, problems));
    }
    for (String name : source.links()) {
      reader
          .read(given(LinkSection.TYPE, LinkSection.INTERFACE, List.of(name), false))
          .ifPresent(link -> addLink(link, byPid));
    }
    if (!source.listen().isEmpty()) {
      reader
          .read(given(DnsSection.TYPE, "listen", source.listen(), true))
          .ifPresent(dns -> byPid.merge(dns.pid(), dns, ConfigFile::override));
    }

    List<ConfigSection> sections = List.copyOf(byPid.values());
    sections.forEach(section -> section.kind().check(section, sections, problems));
    return sections;
  }

  /** The names of the links. */
  public List<String> links() {
    return ConfigSection.ofType(LinkSection.TYPE, sections).stream()
        .map(ConfigSection::name)
        .toList();
  }

  /** Where the DNS server listens. */
  public List<String> listen() {
    return DnsSection.listen(sections);
  }

  /** The problems as lines for a person. */
  public List<String> errors() {
    return problems.stream().map(problem -> problem.text(file)).toList();
  }

  /** The verdict as a report, to which a command adds its own fields. */
  public Json json() {
    List<Json> errors =
        problems.stream()
            .map(p -> new Json().with("line", Math.max(0, p.line())).with("message", p.message()))
            .toList();
    return new Json().with("file", file).with("valid", errors.isEmpty()).with("errors", errors);
  }

  private static void add(
      ConfigSection section, Map<String, ConfigSection> byPid, Problems problems) {
    ConfigSection earlier = byPid.putIfAbsent(section.pid(), section);
    if (earlier != null) {
      String mend = section.kind().many() ? "rename one, or merge them" : "merge them";
      String where = Problem.at(earlier.line());
      problems.add(
          new Problem(section.line(), section.title() + " is already " + where + "; " + mend));
    }
  }

  /** An interface that the file has keeps the file's settings. */
  private static void addLink(ConfigSection link, Map<String, ConfigSection> byPid) {
    String wanted = link.get(LinkSection.INTERFACE, "").text();
    if (ConfigSection.ofType(LinkSection.TYPE, List.copyOf(byPid.values())).stream()
        .anyMatch(other -> other.get(LinkSection.INTERFACE, "").text().equals(wanted))) {
      return;
    }
    ConfigSection unique = link;
    for (int n = 2; byPid.containsKey(unique.pid()); n++) {
      unique = link.named(link.name() + "-" + n);
    }
    byPid.put(unique.pid(), unique);
  }

  private static ConfigSection override(ConfigSection written, ConfigSection given) {
    Map<String, List<Value>> values = new HashMap<>(written.values());
    values.putAll(given.values());
    return new ConfigSection(written.kind(), written.name(), written.line(), values);
  }

  private static UciSection given(String type, String option, List<String> values, boolean list) {
    List<Entry> entries =
        values.stream().map(value -> new Entry(list, option, value, Problem.COMMAND_LINE)).toList();
    return new UciSection(type, "", Problem.COMMAND_LINE, entries, false);
  }
}
