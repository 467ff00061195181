package org.lanspan.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.fuzz.FuzzTarget;

/**
 * Files in which each line is good by itself, to reach the checks between options and between
 * sections. Two bytes of the input choose a line: a section and its name, or an option and a value.
 */
public final class SectionsTarget implements FuzzTarget {
  private static final List<SectionDeclaration> KINDS = ConfigTarget.SCHEMA;
  private static final List<String> NAMES = List.of("lan", "iot", "LAN", "guest", "");
  private static final int FIRST_SECTION = 0xE0;

  private final ConfigTarget files = new ConfigTarget();

  @Override
  public List<byte[]> seeds() {
    return IntStream.range(0, KINDS.size())
        .mapToObj(
            kind -> new byte[] {section(1), 0, 0, 0, section(1), 1, 0, 1, section(kind), 4, 0, 0})
        .toList();
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    StringBuilder text = new StringBuilder();
    List<OptionDeclaration> options = List.of();
    for (int i = 0; i + 1 < input.length; i += 2) {
      if (options.isEmpty() || (input[i] & 0xFF) >= FIRST_SECTION) {
        SectionDeclaration kind = pick(KINDS, (input[i] & 0xFF) - FIRST_SECTION);
        options = kind.options();
        text.append("config " + kind.type() + " " + pick(NAMES, input[i + 1]) + "\n");
      } else {
        OptionDeclaration option = pick(options, input[i]);
        String value = pick(ConfigTarget.samples(option.type()), input[i + 1]);
        text.append((option.list() ? "list " : "option ") + option.name() + " '" + value + "'\n");
      }
    }
    return files.run(text.toString().getBytes(UTF_8));
  }

  private static byte section(int kind) {
    return (byte) (FIRST_SECTION + kind);
  }

  private static <T> T pick(List<T> choices, int choice) {
    return choices.get(Math.floorMod(choice, choices.size()));
  }
}
