package org.lanspan.runtime.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateFolderTest {
  @ParameterizedTest
  @CsvSource({
    "/s, /x, root, /s",
    "'', /x, root, /var/lib/lanspan",
    "'', /x, ann, /x/lanspan",
    "'', relative, ann, /h/.local/state/lanspan",
    "'', '', ann, /h/.local/state/lanspan"
  })
  void theDefaultFollowsTheEnvironment(String chosen, String xdg, String user, Path expected) {
    Map<String, String> environment =
        Map.of("LANSPAN_STATE", chosen, "XDG_STATE_HOME", xdg, "HOME", "/h");

    assertThat(StateFolder.byDefault(environment, user)).isEqualTo(expected);
  }

  @Test
  void aNewFolderIsPrivate(@TempDir Path parent) throws IOException {
    StateFolder.claim(parent.resolve("a/b")).close();

    assertThat(Files.getPosixFilePermissions(parent.resolve("a/b")))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
  }

  @Test
  void aFileInItsPlaceIsNamed(@TempDir Path parent) throws IOException {
    Path file = Files.createFile(parent.resolve("a"));

    assertThatIOException()
        .isThrownBy(() -> StateFolder.claim(file))
        .withMessageContaining(file + ": it is not a folder");
  }
}
