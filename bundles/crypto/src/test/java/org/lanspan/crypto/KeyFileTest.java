package org.lanspan.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyFileTest {
  /** The key of RFC 6979 §A.2.5. */
  private static final String FORMAT_1 =
      """
      lanspan-key 1
      algorithm 13
      private ya+p2EW6dRZrXCFXZ7HWk05Qw9s26JsSe4piKxIPZyE=
      public YP7UuiVanTHJYet0xjVtaMBJuJI7Yfps5mliLmDyn7Z5A/4QCLi8maQa6elWKLxk8vGyDC1+n1F3o8KU1EYimQ==
      """;

  @TempDir Path folder;

  @Test
  void keyIsMadeOnceAndOnlyItsOwnerCanReadIt() throws IOException {
    Path file = folder.resolve("new/folder/a.key");
    SigningKey key = KeyFile.loadOrCreate(file);

    assertThat(KeyFile.loadOrCreate(file).secret()).isEqualTo(key.secret());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(file.getParent().toFile().list()).containsExactly("a.key");
  }

  @Test
  void writerThatLosesARaceLeavesTheWinnersFile() throws IOException {
    Path file = Files.writeString(folder.resolve("a.key"), FORMAT_1);
    DurableFiles.createIfAbsent(file, new byte[1]);

    assertThat(file).hasContent(FORMAT_1);
    assertThat(folder.toFile().list()).containsExactly("a.key");
  }

  @Test
  void keyThatRootMakesBelongsToTheFoldersOwner() throws IOException {
    assumeTrue(Files.getAttribute(folder, "unix:uid").equals(0), "this test needs root");
    Files.setAttribute(folder, "unix:uid", 65534);
    KeyFile.loadOrCreate(folder.resolve("a.key"));

    assertThat(Files.getAttribute(folder.resolve("a.key"), "unix:uid")).isEqualTo(65534);
  }

  @Test
  void readsFormat1() throws IOException {
    Path file = Files.writeString(folder.resolve("a.key"), FORMAT_1);

    assertThat(KeyFile.load(file).secret()).startsWith(0xc9, 0xaf, 0xa9, 0xd8);
  }

  @Test
  void damagedFileIsReportedAndKept() throws IOException {
    String damaged = FORMAT_1.replace("ya+p", "yb+p");
    Path file = Files.writeString(folder.resolve("a.key"), damaged);

    assertThatIOException()
        .isThrownBy(() -> KeyFile.loadOrCreate(file))
        .withMessageContaining("a.key is damaged");
    assertThat(file).hasContent(damaged);
  }

  @Test
  void laterFormatIsNamedAsSuch() throws IOException {
    Path file = Files.writeString(folder.resolve("a.key"), FORMAT_1.replace("key 1", "key 2"));

    assertThatIOException().isThrownBy(() -> KeyFile.load(file)).withMessageContaining("format");
  }
}
