package org.lanspan.hncp.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HncpAssignmentTest {
  private static final String FORMAT_1 =
      """
      lanspan-hncp 1
      127.0.0.2:54
      br-lan=lan.r1.home
      eth0.2=eth0_2.r1.home
      """;
  private static final HncpAssignment SAMPLE = of("br-lan=lan.r1.home.", "eth0.2=eth0_2.r1.home.");

  @TempDir Path folder;

  static HncpAssignment of(String... links) {
    return HncpAssignment.of(Optional.empty(), Optional.empty(), List.of(links));
  }

  @Test
  void format1IsWrittenAndRead() throws IOException {
    file().write(Optional.of(SAMPLE));

    assertThat(file().path()).hasContent(FORMAT_1);
    assertThat(file().read()).contains(SAMPLE);
  }

  @Test
  void anyZoneAndAddressSurviveStorage() {
    HncpAssignment odd =
        HncpAssignment.of(
            Optional.of("::1"), Optional.of("5354"), List.of("eth1=Küche = 1\\.OG\\010x.home"));

    assertThat(HncpAssignment.restore(odd.stored())).isEqualTo(odd);
  }

  @Test
  void theSameLinksInAnotherOrderWriteNothing() throws IOException {
    Files.setLastModifiedTime(Files.writeString(file().path(), FORMAT_1), FileTime.fromMillis(0));

    file().write(Optional.of(of("eth0.2=eth0_2.r1.home", "br-lan=lan.r1.home")));

    assertThat(Files.getLastModifiedTime(file().path()).toMillis()).isZero();
  }

  @Test
  void stopLeavesNoFile() throws IOException {
    file().write(Optional.of(SAMPLE));

    file().write(Optional.empty());

    assertThat(folder).isEmptyDirectory();
    assertThat(file().read()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "lanspan-hncp 2\n127.0.0.2:54\na=a.home\n",
        "lanspan-hncp 1\n127.0.0.2:54\na=a.ho",
        "lanspan-hncp 1\njunk\na=a.home\n"
      })
  void aDamagedOrNewerFileIsRefusedAndTheNextStartReplacesIt(String text) throws IOException {
    Files.writeString(file().path(), text);

    assertThatIOException().isThrownBy(file()::read);
    file().write(Optional.of(SAMPLE));

    assertThat(file().read()).contains(SAMPLE);
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.2, 54, eth1, is not IFACE=ZONE",
    "127.0.0.2, 54, =a.home, is not an interface name",
    "127.0.0.2, 54, sixteen-letters-=a.home, is not an interface name",
    "127.0.0.2, 54, eth1=, is not a DNS name",
    "127.0.0.2, 54, eth1=a..home, is not a DNS name",
    "127.0.0.2, 54, eth1=., cannot be a link's zone",
    "127.0.0.2, 54, eth1=r1.LOCAL., cannot be a link's zone",
    "127.0.0.2, 54, eth1=a.home eth1=b.home, eth1 is given twice",
    "127.0.0.2, 0, eth1=a.home, is not a port",
    "127.0.0.2, 65536, eth1=a.home, is not a port",
    "localhost, 54, eth1=a.home, localhost",
    "224.0.0.251, 54, eth1=a.home, is a multicast address"
  })
  void badInputIsNamed(String address, String port, String links, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                HncpAssignment.of(
                    Optional.of(address), Optional.of(port), List.of(links.split(" "))))
        .withMessageContaining(message);
  }

  @Test
  void thereAreAtMost64Links() {
    String[] links =
        IntStream.range(0, 65)
            .mapToObj(n -> "eth%d=eth%d.home".formatted(n, n))
            .toArray(String[]::new);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> of(links))
        .withMessageContaining("1 to 64 links");
  }

  @Test
  void aFileThatWouldNotFitInTheHeapIsNotRead() throws IOException {
    Files.write(file().path(), new byte[10 * AssignmentFile.MAX_BYTES]);

    assertThatIOException().isThrownBy(file()::read).withMessage("it is too large");
  }

  private AssignmentFile file() {
    return new AssignmentFile(folder.resolve("hncp"));
  }
}
