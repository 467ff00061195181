package org.lanspan.config.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.lanspan.fuzz.Checks;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.Samples;

/** A file gives printable errors on lines that exist, or sections that can be delivered. */
public final class ConfigTarget implements FuzzTarget {
  private static final Set<String> NAMING_FILES =
      SectionType.all().stream()
          .flatMap(kind -> kind.options().stream())
          .filter(
              it -> it.type() == ValueType.Text.FILE || it.type() == ValueType.Text.CERTIFICATES)
          .map(Option::name)
          .collect(Collectors.toSet());

  private final Path file = Samples.scratchFile();

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    String link = "config link 'lan'\n\toption interface br-lan # wired\n";
    seeds.addAll(
        Samples.texts(
            link + "option zone \"Io\\\"T é.home.arpa\"\nconfig dns\nlist listen '[::1]:53'\n"));
    for (SectionType kind : SectionType.all()) {
      StringBuilder text =
          new StringBuilder(link + "config " + kind.type() + (kind.many() ? " x\n" : "\n"));
      for (Option option : kind.options()) {
        text.append(option.list() ? "list " : "option ").append(option.name());
        text.append(" '").append(sample(option.type())).append("'\n");
      }
      seeds.add(text.toString().getBytes(UTF_8));
    }
    return seeds;
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    Samples.write(file, input);
    String text = FileText.read(file, new ArrayList<>());
    if (namesAFileElsewhere(text)) {
      return false;
    }
    Settings settings =
        Settings.read(
            new Source(Optional.of(file), List.of(), List.of()), new Networks(Optional.empty()));
    for (Problem problem : settings.problems()) {
      assertTrue(problem.line() >= 0 && problem.line() <= input.length + 1, problem::toString);
      assertTrue(text.isEmpty() || problem.line() <= text.lines().count() + 1, problem::toString);
    }
    settings.problems().forEach(problem -> Checks.printable(withoutFolder(problem).text("f")));
    if (settings.problems().isEmpty()) {
      Set<String> pids = new HashSet<>();
      for (var section : settings.sections()) {
        assertTrue(pids.add(section.pid()), section::pid);
        section.properties().values().forEach(value -> assertNotNull(value));
      }
    }
    return settings.problems().isEmpty() && !settings.sections().isEmpty();
  }

  /** The folder's name is random, and would change the coverage from one pass to the next. */
  private Problem withoutFolder(Problem problem) {
    return new Problem(problem.line(), problem.message().replace(file.getParent().toString(), ""));
  }

  /** The reader opens the files that options name, and must stay within the scratch folder. */
  private static boolean namesAFileElsewhere(String text) {
    return UciSection.parse(text, new ArrayList<>()).stream()
        .flatMap(section -> section.entries().stream())
        .filter(entry -> entry.value().contains("/") || entry.value().contains(".."))
        .anyMatch(entry -> NAMING_FILES.contains(entry.name()));
  }

  private static String sample(ValueType type) {
    if (type instanceof ValueType.Range range) {
      return Integer.toString(range.max());
    } else if (type instanceof ValueType.Choice choice) {
      return choice.words().get(0);
    } else if (type instanceof ValueType.Text kind) {
      return switch (kind) {
        case ENDPOINT -> "192.168.1.1:5300";
        case PREFIX -> "fd00:7::/64";
        case PUBLIC_KEY -> "A".repeat(43);
        case NAME, HOST_NAME, MAILBOX -> "a.home.arpa";
        case SERVICE_TYPE -> "_ipp._tcp";
        case FILE, CERTIFICATES -> "file";
        default -> "lan";
      };
    }
    return "1";
  }
}
