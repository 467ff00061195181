package org.lanspan.sleep.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.api.net.Addresses;
import org.lanspan.sleep.internal.AddressProofs.Proof;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualWorker;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

class AddressProofsTest {
  private static final String FORMAT_1 =
      """
      lanspan-sleep-proofs 1
      nas.local.\tlan\t02:00:00:00:00:20\t192.168.7.20,fd00:7::20
      """;
  private static final Proof PROOF =
      new Proof(
          "lan",
          VirtualEthernet.mac(20),
          List.of(Addresses.parse(SleepFixture.V4), Addresses.parse(SleepFixture.V6)));

  private final List<String> stored = new ArrayList<>();
  private final VirtualClock clock = new VirtualClock();

  @Test
  void format1IsWrittenAndRead() {
    new AddressProofs("", stored::add).put(SleepFixture.NAS, PROOF, host -> 1);

    assertThat(stored).containsExactly(FORMAT_1);
    assertThat(new AddressProofs(FORMAT_1, stored::add).of(SleepFixture.NAS)).contains(PROOF);
  }

  @Test
  void aNameWithTabsAndLineEndsStaysOneField() {
    Name odd =
        Names.child(new byte[] {'a', '\t', '\n', '.', (byte) 0x85}, Names.LOCAL).orElseThrow();

    new AddressProofs("", stored::add).put(odd, PROOF, host -> 1);

    assertThat(new AddressProofs(stored.get(0), stored::add).of(odd)).contains(PROOF);
  }

  @Test
  void damagedLinesAreCountedAndTheRestKept() {
    AddressProofs proofs =
        new AddressProofs(
            FORMAT_1
                + "junk\nb.local.\tlan\t02:00\t192.168.7.9\n..\tlan\t02:00:00:00:00:21\t192.168.7.9\n",
            stored::add);

    assertThat(proofs.unreadableLines()).isEqualTo(3);
    assertThat(proofs.of(SleepFixture.NAS)).contains(PROOF);
  }

  @Test
  void anotherVersionProvesNothing() {
    AddressProofs proofs = new AddressProofs(FORMAT_1.replace("proofs 1", "proofs 2"), stored::add);

    assertThat(proofs.of(SleepFixture.NAS)).isEmpty();
    assertThat(proofs.unreadableLines()).isEqualTo(2);
  }

  @Test
  void theOldestThatIsNotInUseMakesRoom() {
    AddressProofs proofs = new AddressProofs(FORMAT_1, text -> {});

    for (int i = 0; i < 10 * AddressProofs.MAX_PROOFS; i++) {
      proofs.put(Names.parse("h" + i), PROOF, host -> host.equals(SleepFixture.NAS) ? 1 : 0);
    }

    assertThat(proofs.of(SleepFixture.NAS)).isPresent();
    assertThat(proofs.of(Names.parse("h" + 9 * AddressProofs.MAX_PROOFS))).isEmpty();
    assertThat(proofs.of(Names.parse("h" + (9 * AddressProofs.MAX_PROOFS + 1)))).isPresent();
  }

  @Test
  void onlyTheNewest256OfALongFileAreKept() {
    StringBuilder text = new StringBuilder(FORMAT_1);
    for (int i = 0; i < 2560; i++) {
      text.append("h" + i + ".\tlan\t02:00:00:00:00:20\t192.168.7.20\n");
    }
    AddressProofs proofs = new AddressProofs(text.toString(), stored::add);

    assertThat(proofs.of(Names.parse("h2303"))).isEmpty();
    assertThat(proofs.of(Names.parse("h2304"))).isPresent();
    proofs.put(SleepFixture.NAS, PROOF, host -> 0);
    assertThat(stored.get(0).lines()).hasSize(1 + 256);
  }

  @Test
  void aBurstIsWrittenAtItsStartAndItsEnd(@TempDir Path folder) {
    AddressProofFile file = fileAt(folder.resolve("sleep/proofs"));

    file.write("first");
    for (int i = 0; i < 10; i++) {
      file.write("between");
    }
    file.write("third");

    clock.advance(AddressProofFile.PAUSE_MILLIS - 1);
    assertThat(file.read()).isEqualTo("first");
    clock.advance(1);
    assertThat(file.read()).isEqualTo("third");
  }

  @Test
  void aFailedWriteIsReportedAndTriedAgain(@TempDir Path folder) throws IOException {
    Path problem = Files.createFile(folder.resolve("sleep"));
    AddressProofFile file = fileAt(problem.resolve("proofs"));

    file.write("text");
    clock.advance(0);
    assertThat(file.problem()).get().asString().startsWith("cannot write");
    Files.delete(problem);
    clock.advance(AddressProofFile.PAUSE_MILLIS);

    assertThat(file.problem()).isEmpty();
    assertThat(file.read()).isEqualTo("text");
  }

  private AddressProofFile fileAt(Path path) {
    return new AddressProofFile(clock, new VirtualWorker(clock).lane("disk", 2), path);
  }
}
