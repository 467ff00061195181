package org.lanspan.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.config.syntax.FileProblems;
import org.lanspan.config.syntax.UciLexer;
import org.lanspan.config.syntax.UciLexer.Statement;

class UciPropertiesTest {
  @Property(seed = "1", tries = 300)
  void aValueSurvivesEitherQuoting(@ForAll("values") String value) {
    String single = "'" + value.replace("'", "'\\''") + "'";
    String twice = '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    FileProblems problems = new FileProblems();
    List<Statement> statements = new ArrayList<>();

    UciLexer.read(single + " " + twice, problems, statements::add);

    assertThat(statements).containsExactly(new Statement(1, List.of(value, value), false));
    assertThat(problems.sorted()).isEmpty();
  }

  @Property(seed = "2", tries = 1000)
  void anyTextGivesErrorsOnLinesThatExist(@ForAll("jumbles") String text) {
    ConfigFile settings = SampleFiles.of(text);

    assertThat(settings.problems())
        .allSatisfy(
            problem -> assertThat(problem.line()).isBetween(1, (int) text.lines().count() + 1));
    assertThat(String.join("", settings.errors())).doesNotContainPattern("\\p{Cntrl}");
  }

  @Provide
  Arbitrary<String> values() {
    return Arbitraries.strings().withChars("ab'\"\\#; \té‘").ofMaxLength(12);
  }

  @Provide
  Arbitrary<String> jumbles() {
    List<String> pieces =
        new ArrayList<>(
            List.of(" ", "\n", "\r", "'", "\"", "\\", "#", ";", "=", ".", "@", "\0", "\033", "é"));
    pieces.addAll(List.of("a", "1", "local", "::1", "/8", ":53", "x".repeat(63)));
    for (SectionDeclaration kind : SampleFiles.SHIPPED.sections()) {
      pieces.add("\nconfig " + kind.type() + " ");
      kind.options().forEach(option -> pieces.add("\noption " + option.name() + " "));
    }
    return Arbitraries.of(pieces).list().ofMaxSize(30).map(list -> String.join("", list));
  }
}
