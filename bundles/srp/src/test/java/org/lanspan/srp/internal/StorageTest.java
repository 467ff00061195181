package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.server.Transport;
import org.lanspan.api.srp.Owner;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Type;

class StorageTest extends OnRig {
  private static SrpDevice.Draft numbered(int number) {
    return LAMP.named("d" + number).update("10.0.0.1");
  }

  private Path aside() {
    return rig.file.resolveSibling("registrations.damaged");
  }

  private void assertLeaseEndsIn(long seconds) {
    rig.pass(seconds - 1);
    assertThat(browse()).containsExactly(LIGHT);
    rig.pass(1);
    assertThat(browse()).isEmpty();
  }

  @Test
  void updateIsAcknowledgedOnlyOnceItIsStored() {
    assertThat(rig.exchange(lamp()).writesBeforeResponse).isPositive().isEqualTo(rig.disk.writes);
  }

  @Test
  void everyKindOfChangeSurvivesACrash() {
    rig.register(lamp().service("gone._hap._udp", 1, ""));
    rig.register(host().delete("gone._hap._udp"));
    rig.register(LAMP.named("moved").update("10.0.0.3").service(LIGHT, 7, "a", "_sub1"));
    rig.register(numbered(1));
    rig.register(numbered(1).lease(0, 600));
    rig.register(numbered(2));
    rig.release("d2");
    String before = new Listing(rig.engine.hosts(), rig.clock.now()).json().toString();
    rig.start();

    assertThat(new Listing(rig.engine.hosts(), rig.clock.now()).json()).hasToString(before);
    assertThat(rig.hostNames()).containsExactly("lamp", "moved", "d1");
  }

  @Test
  void unchangedRefreshIsNotWrittenYetACrashDoesNotCutItsLease() {
    rig.register(LAMP.update("10.0.0.1", "10.0.0.2").service(LIGHT, 1, "", "_a", "_b"));
    int writes = rig.disk.writes;
    rig.pass(3000);
    byte[] reordered =
        LAMP.update("10.0.0.2", "10.0.0.1").service(LIGHT, 1, "", "_b", "_a").signed();
    assertThat(rig.exchange(reordered, "10.0.0.2", Transport.TCP).rcode()).isEqualTo("NOERROR");
    rig.start();

    assertThat(rig.disk.writes).isEqualTo(writes);
    assertLeaseEndsIn(3600);
  }

  @Test
  void longerLeaseIsAChange() {
    rig.register(lamp());
    rig.register(lamp().lease(7000, 86_400));
    rig.start();

    assertLeaseEndsIn(7000);
  }

  @Test
  void orderlyRestartKeepsTheExactLease() {
    rig.register(lamp());
    rig.pass(1000);
    rig.register(lamp());
    rig.pass(600);
    rig.stop();
    rig.start();

    assertThat(rig.engine.registrations().get(0).receivedAt()).isEqualTo(rig.clock.now() - 600_000);
    assertLeaseEndsIn(3000);
  }

  @Test
  void crashAfterAnOrderlyRestartDoesNotTrustTheOldTimes() {
    rig.register(lamp());
    rig.pass(3000);
    rig.stop();
    rig.start();
    rig.register(lamp());
    rig.start();

    assertLeaseEndsIn(3600);
  }

  @Test
  void refreshFailsWhileTheMarkOfAnOrderlyStopCannotBeRemoved() {
    rig.register(lamp());
    rig.stop();
    rig.disk.readOnly = true;
    rig.start();
    assertThat(rig.send(lamp())).isEqualTo("SERVFAIL");

    rig.disk.readOnly = false;
    assertThat(rig.send(lamp())).isEqualTo("NOERROR");
    assertThat(rig.problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 4_000_000_000L})
  void wrongClockAtBootLosesNoLease(long unixTime) {
    rig.register(lamp());
    rig.register(numbered(1).lease(0, 5000));
    rig.wallClock = Instant.ofEpochSecond(unixTime);
    rig.start();
    rig.pass(0);
    rig.wallClock = Rig.START;

    assertLeaseEndsIn(3600);
    assertThat(rig.hostNames()).contains("d1");
  }

  @Test
  void downtimeMakesAnUpdateOlderButNotItsLeaseShorter() {
    rig.register(lamp());
    rig.stop();
    rig.wallClock = rig.wallClock.plusSeconds(9000);
    rig.start();

    assertThat(rig.engine.registrations().get(0).receivedAt())
        .isEqualTo(rig.clock.now() - 9_000_000);
    assertLeaseEndsIn(3600);
  }

  @Test
  void crashesNeitherReviveAnExpiredLeaseNorRenewAHeldName() {
    rig.register(lamp());
    rig.pass(3600);
    rig.start();
    assertThat(browse()).isEmpty();

    rig.pass(86_400 - 3600);
    assertThat(rig.hostNames()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writeTornAtAnyOffsetLosesOnlyItself(boolean paddedWithZeros) throws IOException {
    rig.register(lamp());
    int acknowledged = (int) Files.size(rig.file);
    rig.register(numbered(1));
    byte[] whole = Files.readAllBytes(rig.file);
    byte[] next = numbered(2).signed();
    for (int length = acknowledged; length < whole.length; length++) {
      Files.write(
          rig.file,
          Arrays.copyOf(Arrays.copyOf(whole, length), paddedWithZeros ? whole.length : length));
      rig.start();
      assertThat(rig.problems()).isEmpty();
      assertThat(rig.send(next)).isEqualTo("NOERROR");
      rig.start();
      assertThat(rig.hostNames()).as("torn at %d", length).containsExactly("lamp", "d2");
    }
  }

  @Test
  void damageAtAnyOffsetIsNoticedAndCostsOnlyTheLinesItTouches() throws IOException {
    IntStream.range(0, 3).forEach(i -> rig.register(numbered(i)));
    byte[] good = Files.readAllBytes(rig.file);
    for (int offset = 0; offset < good.length; offset++) {
      byte[] bad = good.clone();
      bad[offset] ^= 0x10;
      Files.write(rig.file, bad);
      Recovery found = Recovery.of(rig.file);
      assertThat(found.damagedLines()).as("damage at %d", offset).isPositive();
      assertThat(found.hosts(0, Rig.START))
          .hasSizeGreaterThanOrEqualTo(good[offset] == '\n' ? 1 : 2);
    }
  }

  @Test
  void damagedFileIsSetAsideAndReported() throws IOException {
    IntStream.range(0, 3).forEach(i -> rig.register(numbered(i)));
    byte[] bad = Files.readAllBytes(rig.file);
    bad[bad.length / 2] = '!';
    Files.write(rig.file, bad);
    rig.start();

    assertThat(rig.problems()).singleElement().asString().contains("damaged", "2 hosts were kept");
    rig.register(lamp());
    rig.start();
    assertThat(rig.problems()).isEmpty();
    assertThat(rig.hostNames()).containsExactly("d0", "d2", "lamp");
    assertThat(aside()).hasBinaryContent(bad);
  }

  @Test
  void fileOfALaterFormatIsSetAsideWhole() throws IOException {
    Files.createDirectories(rig.file.getParent());
    Files.writeString(rig.file, "lanspan-srp 2\nanything\n");
    rig.start();

    assertThat(aside()).hasContent("lanspan-srp 2\nanything\n");
    assertThat(rig.send(lamp())).isEqualTo("NOERROR");
  }

  @Test
  void fullDiskGivesServfailAndLosesNothing() throws IOException {
    rig.register(lamp());
    rig.disk.capacity = Files.size(rig.file) + 20;

    assertThat(rig.send(host().service(LIGHT, 9, ""))).isEqualTo("SERVFAIL");
    assertThat(rig.release("lamp")).contains("No space left");
    assertThat(rig.problems()).singleElement().asString().contains("No space left");
    assertThat(rig.send(lamp())).isEqualTo("NOERROR");
    rig.stop();
    rig.start();
    assertThat(rig.lookup(LIGHT, Type.SRV)).containsExactly("0 0 5683 lamp");

    rig.disk.capacity = Long.MAX_VALUE;
    rig.register(numbered(1));
    rig.start();
    assertThat(rig.hostNames()).containsExactly("lamp", "d1");
  }

  @Test
  void nameThatExpiredUnrecordedStaysWithItsNewHolder() {
    rig.register(lamp().lease(60));
    rig.disk.readOnly = true;
    rig.pass(60);
    rig.disk.readOnly = false;
    rig.register(OTHER.update("10.0.0.2").service(LIGHT, 1, ""));
    rig.start();
    rig.pass(60);

    assertThat(rig.lookup(LIGHT, Type.SRV)).containsExactly("0 0 1 other");
  }

  @Test
  void fileStaysSmallHoweverManyChangesThereAre() throws IOException {
    rig.register(numbered(1));
    Crowd.send(
        rig, host().service(LIGHT, 1, Crowd.NUMBER + "x".repeat(245)), 1200, i -> Rig.SOURCE);
    rig.register(host().service(LIGHT, 250, "x"));
    assertThat(rig.counter("changes")).isEqualTo(1202);
    rig.start();

    assertThat(Files.size(rig.file)).isLessThan(Journal.SLACK_BYTES + 4096);
    assertThat(rig.lookup(LIGHT, Type.SRV)).containsExactly("0 0 250 lamp");
    assertThat(rig.hostNames()).contains("d1");
  }

  @Test
  void deletedFileIsWrittenAgainWholeAtTheNextChange() throws IOException {
    rig.register(lamp());
    Files.delete(rig.file);
    rig.register(numbered(1));
    rig.start();

    assertThat(rig.hostNames()).containsExactly("lamp", "d1");
  }

  @Test
  void readsTheKeptSampleOfFormat1() throws IOException {
    Files.createDirectories(rig.file.getParent());
    try (InputStream sample = StorageTest.class.getResourceAsStream("format-1")) {
      Files.copy(sample, rig.file);
    }
    rig.start();

    assertThat(rig.problems()).isEmpty();
    assertThat(new Listing(rig.engine.hosts(), rig.clock.now()).lines())
        .containsExactly(
            "NAME                         LEASE   KEY LEASE  WHERE",
            "d2                           ended   10 min",
            "lamp                         60 min  24 h       192.168.2.20",
            "  light._hap._udp            60 min  24 h       port 5683",
            "srp-api-test                 60 min  7 d        10.77.3.2 fd77:3::2",
            "  srp-api-test._ipps._tcp    60 min  7 d        port 30466",
            "  srp-api-test._second._tcp  60 min  7 d        port 30466");
    assertThat(rig.lookup("foo._sub._second._tcp", Type.PTR)).hasSize(1);
    assertThat(rig.lookup(LIGHT, Type.TXT)).containsExactly("on=1");
    assertThat(rig.engine.registrations().get(1).owner())
        .contains(new Owner(7, "02:00:00:00:00:01", "02:00:00:00:00:0a", "a1:a2:a3:a4"));
    assertThat(rig.send(RealClientsTest.captured("remove-host"))).isEqualTo("NOERROR");
  }
}
