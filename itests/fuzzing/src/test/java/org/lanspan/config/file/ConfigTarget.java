package org.lanspan.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.lanspan.api.options.TextKind;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.config.schema.ValueType;
import org.lanspan.config.syntax.FileProblem;
import org.lanspan.config.syntax.FileProblems;
import org.lanspan.config.syntax.FileText;
import org.lanspan.config.syntax.UciSection;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.fuzz.SharedInvariants;

/** A file gives printable errors on lines that exist, or sections that can be delivered. */
public final class ConfigTarget implements FuzzTarget {
  static final List<SectionDeclaration> SCHEMA = shippedSchema();

  private static final Set<String> NAMING_FILES =
      SCHEMA.stream()
          .flatMap(kind -> kind.options().stream())
          .filter(
              it ->
                  it.type() instanceof ValueType.Text text
                      && (text.kind() == TextKind.FILE || text.kind() == TextKind.CERTIFICATES))
          .map(OptionDeclaration::name)
          .collect(Collectors.toSet());

  private static final String CERTIFICATE = "peer.crt";
  private static final String LONGEST_NAME = ("x".repeat(62) + ".").repeat(4) + "a";

  private final Path file = SeedSamples.scratchFile();

  public ConfigTarget() {
    try {
      Files.copy(SeedSamples.CERTIFICATE, file.resolveSibling(CERTIFICATE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    String link = "config link 'lan'\n\toption interface br-lan # wired\n";
    seeds.addAll(
        SeedSamples.texts(
            link + "option zone \"Io\\\"T é.home.arpa\"\nconfig dns\nlist listen '[::1]:53'\n"));
    for (SectionDeclaration kind : SCHEMA) {
      StringBuilder text =
          new StringBuilder(link + "config " + kind.type() + (kind.many() ? " x\n" : "\n"));
      for (OptionDeclaration option : kind.options()) {
        text.append(option.list() ? "list " : "option ").append(option.name());
        text.append(" '").append(samples(option.type()).get(0)).append("'\n");
      }
      seeds.add(text.toString().getBytes(UTF_8));
    }
    return seeds;
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    SeedSamples.write(file, input);
    String text = FileText.read(file, new FileProblems());
    if (namesAFileElsewhere(text)) {
      return false;
    }
    ConfigFile settings =
        ConfigFile.read(
            new ConfigSource(Optional.of(file), List.of(), List.of()),
            SCHEMA,
            new OpenWrtNetworks(Optional.empty()));
    for (FileProblem problem : settings.problems()) {
      assertTrue(problem.line() >= 0 && problem.line() <= input.length + 1, problem::toString);
      assertTrue(text.isEmpty() || problem.line() <= text.lines().count() + 1, problem::toString);
    }
    settings
        .problems()
        .forEach(problem -> SharedInvariants.printable(withoutFolder(problem).text("f")));
    if (settings.problems().isEmpty()) {
      Set<String> pids = new HashSet<>();
      for (var section : settings.sections()) {
        assertTrue(pids.add(section.pid()), section::pid);
        section.properties().values().forEach(value -> assertNotNull(value));
      }
    }
    return settings.problems().isEmpty() && !settings.sections().isEmpty();
  }

  private static List<SectionDeclaration> shippedSchema() {
    ConfigSchema schema = new ConfigSchema();
    try {
      schema.addRelease(Path.of("../../bundles/config/src/test/resources/shipped-metatype.txt"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return schema.sections();
  }

  /** The folder's name is random, and would change the coverage from one pass to the next. */
  private FileProblem withoutFolder(FileProblem problem) {
    return new FileProblem(
        problem.line(), problem.message().replace(file.getParent().toString(), ""));
  }

  /** The reader opens the files that options name, and must stay within the scratch folder. */
  private static boolean namesAFileElsewhere(String text) {
    List<UciSection> sections;
    try {
      sections = UciSection.parse(text, new FileProblems());
    } catch (FileProblems.TooMany beforeAnyFileIsOpened) {
      return false;
    }
    return sections.stream()
        .flatMap(section -> section.entries().stream())
        .filter(entry -> entry.value().contains("/") || entry.value().contains(".."))
        .anyMatch(entry -> NAMING_FILES.contains(entry.name()));
  }

  /** Good values, some of which agree or clash with each other. */
  static List<String> samples(ValueType type) {
    if (type instanceof ValueType.Range range) {
      return List.of(Integer.toString(range.max()), Integer.toString(range.min()));
    } else if (type instanceof ValueType.Choice choice) {
      return choice.words();
    } else if (type instanceof ValueType.Text text) {
      return switch (text.kind()) {
        case ENDPOINT -> List.of("192.168.1.1:5300", "0.0.0.0:5300", "[::]:5300", "[::1]:853");
        case PREFIX -> List.of("fd00:7::/64", "fd00::/8", "0.0.0.0/0", "192.168.1.7");
        case PUBLIC_KEY -> List.of("A".repeat(43));
        case NAME, LABEL, HOST_NAME, MAILBOX ->
            List.of("a.home.arpa", "home.arpa", "LAN.home.arpa", "local", LONGEST_NAME);
        case SERVICE_TYPE -> List.of("_ipp._tcp", "_IPP._tcp.local");
        case FILE -> List.of("file");
        case CERTIFICATES -> List.of(CERTIFICATE);
        default -> List.of("lan", "iot", "guest", "srp", "*");
      };
    }
    return List.of("1", "0");
  }
}
