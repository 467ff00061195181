package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.config.file.Option;
import org.lanspan.config.file.SectionType;
import org.lanspan.config.file.ValueType;
import org.lanspan.runtime.Metatype.Attribute;
import org.lanspan.runtime.container.Distribution;

/** The file's schema, the shipped bundles' Metatype and docs/configuration.md say the same. */
class OptionsAgreeIT {
  private static List<Attribute> described;

  @BeforeAll
  static void readBundles() throws Exception {
    described = Metatype.of(new Distribution(Path.of("target/lanspan")).bundles());
  }

  static Stream<Named<SectionType>> sections() {
    return SectionType.all().stream().map(section -> Named.of(section.type(), section));
  }

  @ParameterizedTest
  @MethodSource("sections")
  void theBundlesDescribeExactlyTheSchemasOptions(SectionType section) {
    assertThat(attributes(section).map(Attribute::id)).hasSameElementsAs(names(section));
  }

  @ParameterizedTest
  @MethodSource("sections")
  void theManualListsExactlyTheSchemasOptions(SectionType section) throws IOException {
    assertThat(rows(section).stream().map(row -> row.get(0).replace("`", "")))
        .containsExactlyInAnyOrderElementsOf(names(section));
  }

  @ParameterizedTest
  @MethodSource("sections")
  void typesAndRangesAgree(SectionType section) throws IOException {
    for (Attribute attribute : attributes(section).toList()) {
      Option option =
          section.options().stream()
              .filter(o -> o.name().equals(attribute.id()))
              .findAny()
              .orElseThrow();
      String value = row(section, attribute).get(1);

      assertThat(attribute.list()).as("%s is a list", attribute).isEqualTo(option.list());
      assertThat(value.startsWith("list"))
          .as("%s is '%s'", attribute, value)
          .isEqualTo(option.list());
      assertThat(attribute.type()).as("%s", attribute).isEqualTo(typeOf(option));
      if (option.type() instanceof ValueType.Range range) {
        assertThat(value).as("%s", attribute).contains(range.min() + " to " + range.max());
        assertThat(attribute.min()).as("%s", attribute).isIn("", "" + range.min());
        assertThat(attribute.max()).as("%s", attribute).isIn("", "" + range.max());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("sections")
  void theManualGivesTheBundlesDefaults(SectionType section) throws IOException {
    for (Attribute attribute : attributes(section).filter(a -> !a.byDefault().isEmpty()).toList()) {
      String asInTheFile = attribute.byDefault().replace("true", "1").replace("false", "0");

      assertThat(row(section, attribute).get(2).replace("`", ""))
          .as("%s", attribute)
          .isEqualTo(asInTheFile);
    }
  }

  @Test
  void theManualListsEveryPid() throws IOException {
    assertThat(
            Manual.table("embedding.md", "## PIDs").stream()
                .map(row -> row.get(0).replace("`", "")))
        .hasSameElementsAs(described.stream().map(Attribute::pid).toList());
  }

  @Test
  void theLauncherTriesThePortThatTheServerTakesByDefault() {
    assertThat(
            described.stream()
                .filter(a -> a.pid().equals("org.lanspan.dns") && a.id().equals("listen")))
        .map(Attribute::byDefault)
        .isEqualTo(
            ConfigFile.read(new ConfigSource(Optional.empty(), List.of(), List.of())).listen());
  }

  /** Else the clients of a link that has gone would see what the next rules show. */
  @Test
  void aReloadOutwaitsTheServersGraceForALinkThatHasGone() throws Exception {
    assertThat(constant("org.lanspan.config.internal.Transition", "DEPARTURE_MILLIS"))
        .isGreaterThan(constant("org.lanspan.dns.internal.zone.ZoneTable", "GRACE_MILLIS"));
  }

  private static long constant(String type, String name) throws Exception {
    URL[] server = {Path.of("target/lanspan/bundles/org.lanspan.dns.jar").toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(server, ConfigFile.class.getClassLoader())) {
      Field field = loader.loadClass(type).getDeclaredField(name);
      field.setAccessible(true);
      return field.getLong(null);
    }
  }

  private static String typeOf(Option option) {
    if (option.list()
        || !(option.type() instanceof ValueType.Range || option.type() instanceof ValueType.Flag)) {
      return "String";
    }
    return option.type() instanceof ValueType.Range ? "Integer" : "Boolean";
  }

  private static Stream<Attribute> attributes(SectionType section) {
    return described.stream().filter(attribute -> attribute.pid().equals(section.pid()));
  }

  private static List<String> names(SectionType section) {
    return section.options().stream().map(Option::name).toList();
  }

  private static List<List<String>> rows(SectionType section) throws IOException {
    return Manual.table("configuration.md", "## `config " + section.type() + "`");
  }

  private static List<String> row(SectionType section, Attribute attribute) throws IOException {
    return rows(section).stream()
        .filter(row -> row.get(0).equals("`" + attribute.id() + "`"))
        .findAny()
        .orElseThrow(() -> new AssertionError("the manual lacks " + attribute));
  }
}
