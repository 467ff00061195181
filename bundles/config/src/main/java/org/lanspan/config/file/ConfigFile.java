package org.lanspan.config.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lanspan.api.control.Json;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.config.syntax.FileProblem;
import org.lanspan.config.syntax.FileProblems;
import org.lanspan.config.syntax.FileText;
import org.lanspan.config.syntax.UciSection;
import org.lanspan.config.syntax.UciSection.Entry;

/**
 * Reads and checks the configuration file and the command line's additions, and holds the sections
 * and problems found. The sections must not be used if there is any problem.
 *
 * @param file the file's name as it was given; empty if there is none
 */
public record ConfigFile(
    String file,
    List<SectionDeclaration> schema,
    List<ConfigSection> sections,
    List<FileProblem> problems) {

  public static ConfigFile read(ConfigSource source, ConfigSchema schema) {
    return read(source, schema.sections(), OpenWrtNetworks.ofThisSystem());
  }

  static ConfigFile read(
      ConfigSource source, List<SectionDeclaration> schema, OpenWrtNetworks networks) {
    String file = source.file().map(Path::toString).orElse("");
    FileProblems problems = new FileProblems();
    try {
      List<ConfigSection> sections = sections(source, schema, networks, problems);
      ConfigFile unchecked = new ConfigFile(file, schema, sections, List.of());
      sections.forEach(section -> new SectionChecks(unchecked, section, problems).run());
      return new ConfigFile(file, schema, sections, problems.sorted());
    } catch (FileProblems.TooMany e) {
      List<FileProblem> all = new ArrayList<>(problems.sorted());
      all.add(new FileProblem(FileProblem.WHOLE_FILE, String.valueOf(e.getMessage())));
      return new ConfigFile(file, schema, List.of(), all);
    }
  }

  private static List<ConfigSection> sections(
      ConfigSource source,
      List<SectionDeclaration> schema,
      OpenWrtNetworks networks,
      FileProblems problems) {
    String text = source.file().map(file -> FileText.read(file, problems)).orElse("");
    Path folder = source.file().map(file -> file.toAbsolutePath().getParent()).orElse(Path.of(""));
    SectionReader reader = new SectionReader(schema, folder, problems);

    Map<String, ConfigSection> byPid = new LinkedHashMap<>();
    for (UciSection written : UciSection.parse(text, problems)) {
      reader
          .read(written)
          .map(section -> networks.resolve(section, problems))
          .ifPresent(section -> add(section, byPid, problems));
    }
    for (String name : source.links()) {
      reader
          .read(given("link", "interface", List.of(name), false))
          .ifPresent(link -> addLink(link, byPid));
    }
    if (!source.listen().isEmpty()) {
      reader
          .read(given("dns", "listen", source.listen(), true))
          .ifPresent(
              dns -> byPid.merge(dns.pid(), dns, (written, given) -> written.with(given.values())));
    }
    return List.copyOf(byPid.values());
  }

  /** The names of the links. */
  public List<String> links() {
    return sectionsOf("link").stream().map(ConfigSection::name).toList();
  }

  /** Where the DNS server listens. */
  public List<String> listen() {
    return dns("listen");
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

  List<ConfigSection> sectionsOf(String type) {
    return sections.stream().filter(section -> section.kind().type().equals(type)).toList();
  }

  /** An option of {@code config dns}, whose defaults hold without the section too. */
  List<String> dns(String option) {
    Stream<ConfigSection> unwritten =
        schema.stream()
            .filter(kind -> kind.type().equals("dns"))
            .map(kind -> new ConfigSection(kind, "", FileProblem.WHOLE_FILE, Map.of()));
    return Stream.concat(sectionsOf("dns").stream(), unwritten)
        .findFirst()
        .map(dns -> valuesOrDefault(dns, option))
        .orElse(List.of());
  }

  List<String> valuesOrDefault(ConfigSection section, String option) {
    if (section.has(option)) {
      return section.list(option).stream().map(Value::text).distinct().toList();
    }
    return section.kind().option(option).stream()
        .flatMap(declared -> declared.defaults().stream())
        .map(text -> text.replace("<name>", section.name()))
        .map(text -> text.contains("<domain>") ? text.replace("<domain>", domain()) : text)
        .toList();
  }

  private String domain() {
    return String.join("", dns("domain"));
  }

  private static void add(
      ConfigSection section, Map<String, ConfigSection> byPid, FileProblems problems) {
    ConfigSection earlier = byPid.putIfAbsent(section.pid(), section);
    if (earlier != null) {
      String advice = section.kind().many() ? "rename one, or merge them" : "merge them";
      String where = FileProblem.at(earlier.line());
      problems.add(section.line(), section.title() + " is already " + where + "; " + advice);
    }
  }

  /** An interface that the file has keeps the file's settings. */
  private static void addLink(ConfigSection link, Map<String, ConfigSection> byPid) {
    if (byPid.values().stream()
        .filter(other -> other.kind().type().equals("link"))
        .anyMatch(other -> other.text("interface").equals(link.text("interface")))) {
      return;
    }
    ConfigSection unique = link;
    for (int n = 2; byPid.containsKey(unique.pid()); n++) {
      unique = link.named(link.name() + "-" + n);
    }
    byPid.put(unique.pid(), unique);
  }

  private static UciSection given(String type, String option, List<String> values, boolean list) {
    List<Entry> entries =
        values.stream()
            .map(value -> new Entry(list, option, value, FileProblem.COMMAND_LINE))
            .toList();
    return new UciSection(type, "", FileProblem.COMMAND_LINE, entries, false);
  }
}
