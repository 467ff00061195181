package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParsedArgumentsTest {
  private static final CommandFlag LINK = CommandFlag.of("[--link IFACE]...: A link");
  private static final CommandUsage SYNTAX =
      new CommandUsage(
          "try", "NAME [TYPE]", "", List.of(CommandFlag.CONFIG, LINK, CommandFlag.JSON));

  @Test
  void optionsGoAnywhereInEitherForm() throws UsageException {
    ParsedArguments arguments = parse("--link a x -c f --link=b=c --json y");

    assertThat(arguments.operands()).containsExactly("x", "y");
    assertThat(arguments.all(LINK)).containsExactly("a", "b=c");
    assertThat(arguments.get(CommandFlag.CONFIG)).contains("f");
    assertThat(arguments.has(CommandFlag.JSON)).isTrue();
  }

  @Test
  void twoDashesEndTheOptions() throws UsageException {
    assertThat(parse("-- --json").operands()).containsExactly("--json");
  }

  @Test
  void helpNeedsNoOperand() throws UsageException {
    assertThat(parse("-h").has(CommandFlag.HELP)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          x --lnk a | unknown option '--lnk'; did you mean '--link'?
          x --link | --link needs IFACE after it
          x --link --json | --link needs IFACE after it
          x -c a --config b | --config is given twice
          x --json=1 | --json takes no value
          --json | NAME is missing
          x y z | unexpected 'z'
          """)
  void aMistakeIsNamed(String line, String message) {
    assertThatExceptionOfType(UsageException.class)
        .isThrownBy(() -> parse(line))
        .withMessage(message);
  }

  private static ParsedArguments parse(String line) throws UsageException {
    return ParsedArguments.parse(SYNTAX, List.of(line.split(" ")));
  }
}
