package org.lanspan.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.fuzz.FuzzTarget;

/** A bundle's Metatype document, however broken, takes no option from another bundle. */
public final class MetatypeTarget implements FuzzTarget {
  private static final Map<String, List<byte[]>> SHIPPED = shipped();
  private static final String OTHER = "org.lanspan.status";

  static ConfigSchema shippedSchema() {
    ConfigSchema schema = new ConfigSchema();
    SHIPPED.forEach(schema::add);
    return schema;
  }

  @Override
  public List<byte[]> seeds() {
    return List.of(
        SHIPPED.get("org.lanspan.ratelimit").get(0), SHIPPED.get("org.lanspan.link").get(0));
  }

  @Override
  public boolean run(byte[] input) {
    ConfigSchema schema = new ConfigSchema();
    schema.add(OTHER, SHIPPED.get(OTHER));
    List<OptionDeclaration> before = optionsOfOther(schema);
    schema.add("com.example", List.of(input));
    assertEquals(before, optionsOfOther(schema));
    return schema.sections().size() > 1;
  }

  private static List<OptionDeclaration> optionsOfOther(ConfigSchema schema) {
    return schema.sections().stream()
        .flatMap(section -> section.options().stream())
        .filter(option -> option.bundle().equals(OTHER))
        .toList();
  }

  private static Map<String, List<byte[]>> shipped() {
    Path copy = Path.of("../../bundles/config/src/test/resources/shipped-metatype.txt");
    try {
      return Stream.of(Files.readString(copy).split("\n== "))
          .skip(1)
          .map(part -> part.split("\n", 2))
          .collect(
              Collectors.groupingBy(
                  part -> part[0],
                  TreeMap::new,
                  Collectors.mapping(part -> part[1].getBytes(UTF_8), Collectors.toList())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
