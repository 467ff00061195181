package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.options.FileSection;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.config.schema.ValueType;
import org.lanspan.runtime.Metatype.Attribute;
import org.lanspan.runtime.container.Distribution;

/** What is made from the shipped bundles' declarations of their options is as they are now. */
class DeclaredOptionsIT {
  private static final Distribution BUILT = new Distribution(Path.of("target/lanspan"));

  private static ConfigSchema schema;
  private static List<Attribute> described;

  @BeforeAll
  static void readBundles() throws Exception {
    schema = new ConfigSchema();
    schema.addRelease(BUILT.optionDeclarations());
    described = Metatype.of(BUILT.bundles());
  }

  @Test
  void theManualsTablesAreCurrent() throws IOException {
    Path page = Path.of("../docs/configuration.md");
    assertCurrent(page, OptionTables.rewrite(Files.readString(page), schema));
  }

  /** The file's unit tests and fuzzers run before the bundles are built, and so read a copy. */
  @Test
  void theCopyForUnitTestsIsCurrent() throws IOException {
    String copy =
        Stream.of(Files.readString(BUILT.optionDeclarations()).split("(?=\n== )"))
            .filter(part -> part.contains(FileSection.NAMESPACE))
            .collect(Collectors.joining("", "# Written by itests/rewrite-options.", ""))
            .replaceAll("(?<=\\.jar) \\d+| (name|description|localization)=\"[^\"]*\"", "")
            .replaceAll("(OCD id|ocdref)=\"[^\"]*\"", "$1=\"options\"");
    assertCurrent(Path.of("../bundles/config/src/test/resources/shipped-metatype.txt"), copy);
  }

  @Test
  void theSchemaHasExactlyTheOptionsThatMetatypeDescribes() {
    assertThat(schema.sections()).isNotEmpty();
    for (SectionDeclaration section : schema.sections()) {
      assertThat(section.description()).as(section.type()).isNotEmpty();
      assertThat(section.options()).noneMatch(option -> option.description().isEmpty());
      assertThat(attributes(section).map(Attribute::id))
          .hasSameElementsAs(section.options().stream().map(OptionDeclaration::name).toList());
    }
  }

  /** Also where a second bundle describes an option, for a container that lacks the first. */
  @Test
  void typesRangesAndDefaultsAgree() {
    for (SectionDeclaration section : schema.sections()) {
      for (Attribute attribute : attributes(section).toList()) {
        OptionDeclaration option = section.option(attribute.id()).orElseThrow();

        assertThat(attribute.list()).as("%s is a list", attribute).isEqualTo(option.list());
        assertThat(attribute.type()).as("%s", attribute).isEqualTo(typeOf(option));
        assertThat(attribute.byDefault())
            .as("%s", attribute)
            .isIn("", String.join(",", option.defaults()));
        if (option.type() instanceof ValueType.Range range) {
          assertThat(attribute.min()).as("%s", attribute).isEqualTo("" + range.min());
          assertThat(attribute.max()).as("%s", attribute).isIn("", "" + range.max());
        }
      }
    }
  }

  @Test
  void theManualNamesEveryPid() throws IOException {
    String pages =
        Files.readString(Path.of("../docs/configuration.md"))
            + Files.readString(Path.of("../docs/embedding.md"));

    assertThat(Pattern.compile("PID `(org[^`~]*)").matcher(pages).results().map(it -> it.group(1)))
        .hasSameElementsAs(described.stream().map(Attribute::pid).toList());
  }

  @Test
  void theLauncherTriesThePortThatTheServerTakesByDefault() {
    ConfigSource nothing = new ConfigSource(Optional.empty(), List.of(), List.of());

    assertThat(
            described.stream()
                .filter(a -> a.pid().equals("org.lanspan.dns") && a.id().equals("listen")))
        .map(Attribute::byDefault)
        .isEqualTo(ConfigFile.read(nothing, schema).listen());
  }

  private static void assertCurrent(Path file, String text) throws IOException {
    if (Boolean.getBoolean("options.rewrite")) {
      Files.writeString(file, text);
    }
    assertThat(Files.readString(file)).as("%s; run itests/rewrite-options", file).isEqualTo(text);
  }

  private static String typeOf(OptionDeclaration option) {
    if (option.type() instanceof ValueType.Range) {
      return "Integer";
    }
    return option.type() instanceof ValueType.Flag ? "Boolean" : "String";
  }

  private static Stream<Attribute> attributes(SectionDeclaration section) {
    return described.stream().filter(attribute -> attribute.pid().equals(section.pid()));
  }
}
