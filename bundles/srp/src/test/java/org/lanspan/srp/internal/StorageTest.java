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
import org.lanspan.srp.internal.store.Journal;
import org.lanspan.srp.internal.store.JournalReader;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Type;

class StorageTest extends RegistrarFixture {
  private static SrpDevice.Draft numbered(int number) {
    return LAMP.named("d" + number).update("10.0.0.1");
  }

  private Path aside() {
    return srp.file.resolveSibling("registrations.damaged");
  }

  private void assertLeaseEndsIn(long seconds) {
    srp.pass(seconds - 1);
    assertThat(browse()).containsExactly(LIGHT);
    srp.pass(1);
    assertThat(browse()).isEmpty();
  }

  @Test
  void updateIsAcknowledgedOnlyOnceItIsStored() {
    assertThat(srp.exchange(lamp()).writesBeforeResponse).isPositive().isEqualTo(srp.disk.writes);
  }

  @Test
  void everyKindOfChangeSurvivesACrash() {
    srp.register(lamp().service("gone._hap._udp", 1, ""));
    srp.register(host().delete("gone._hap._udp"));
    srp.register(LAMP.named("moved").update("10.0.0.3").service(LIGHT, 7, "a", "_sub1"));
    srp.register(numbered(1));
    srp.register(numbered(1).lease(0, 600));
    srp.register(numbered(2));
    srp.release("d2");
    String before = new RegistryListing(srp.engine.hosts(), srp.clock.now()).json().toString();
    srp.start();

    assertThat(new RegistryListing(srp.engine.hosts(), srp.clock.now()).json()).hasToString(before);
    assertThat(srp.hostNames()).containsExactly("lamp", "moved", "d1");
  }

  @Test
  void unchangedRefreshIsNotWrittenYetACrashDoesNotCutItsLease() {
    srp.register(LAMP.update("10.0.0.1", "10.0.0.2").service(LIGHT, 1, "", "_a", "_b"));
    int writes = srp.disk.writes;
    srp.pass(3000);
    byte[] reordered =
        LAMP.update("10.0.0.2", "10.0.0.1").service(LIGHT, 1, "", "_b", "_a").signed();
    assertThat(srp.exchange(reordered, "10.0.0.2", Transport.TCP).rcode()).isEqualTo("NOERROR");
    srp.start();

    assertThat(srp.disk.writes).isEqualTo(writes);
    assertLeaseEndsIn(3600);
  }

  @Test
  void longerLeaseIsAChange() {
    srp.register(lamp());
    srp.register(lamp().lease(7000, 86_400));
    srp.start();

    assertLeaseEndsIn(7000);
  }

  @Test
  void orderlyRestartKeepsTheExactLease() {
    srp.register(lamp());
    srp.pass(1000);
    srp.register(lamp());
    srp.pass(600);
    srp.stop();
    srp.start();

    assertThat(srp.engine.registrations().get(0).receivedAt()).isEqualTo(srp.clock.now() - 600_000);
    assertLeaseEndsIn(3000);
  }

  @Test
  void crashAfterAnOrderlyRestartDoesNotTrustTheOldTimes() {
    srp.register(lamp());
    srp.pass(3000);
    srp.stop();
    srp.start();
    srp.register(lamp());
    srp.start();

    assertLeaseEndsIn(3600);
  }

  @Test
  void refreshFailsWhileTheMarkOfAnOrderlyStopCannotBeRemoved() {
    srp.register(lamp());
    srp.stop();
    srp.disk.readOnly = true;
    srp.start();
    assertThat(srp.send(lamp())).isEqualTo("SERVFAIL");

    srp.disk.readOnly = false;
    assertThat(srp.send(lamp())).isEqualTo("NOERROR");
    assertThat(srp.problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 4_000_000_000L})
  void wrongClockAtBootLosesNoLease(long unixTime) {
    srp.register(lamp());
    srp.register(numbered(1).lease(0, 5000));
    srp.wallClock = Instant.ofEpochSecond(unixTime);
    srp.start();
    srp.pass(0);
    srp.wallClock = TestRegistrar.START;

    assertLeaseEndsIn(3600);
    assertThat(srp.hostNames()).contains("d1");
  }

  @Test
  void downtimeMakesAnUpdateOlderButNotItsLeaseShorter() {
    srp.register(lamp());
    srp.stop();
    srp.wallClock = srp.wallClock.plusSeconds(9000);
    srp.start();

    assertThat(srp.engine.registrations().get(0).receivedAt())
        .isEqualTo(srp.clock.now() - 9_000_000);
    assertLeaseEndsIn(3600);
  }

  @Test
  void crashesNeitherReviveAnExpiredLeaseNorRenewAHeldName() {
    srp.register(lamp());
    srp.pass(3600);
    srp.start();
    assertThat(browse()).isEmpty();

    srp.pass(86_400 - 3600);
    assertThat(srp.hostNames()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writeTornAtAnyOffsetLosesOnlyItself(boolean paddedWithZeros) throws IOException {
    srp.register(lamp());
    int acknowledged = (int) Files.size(srp.file);
    srp.register(numbered(1));
    byte[] whole = Files.readAllBytes(srp.file);
    byte[] next = numbered(2).signed();
    for (int length = acknowledged; length < whole.length; length++) {
      Files.write(
          srp.file,
          Arrays.copyOf(Arrays.copyOf(whole, length), paddedWithZeros ? whole.length : length));
      srp.start();
      assertThat(srp.problems()).isEmpty();
      assertThat(srp.send(next)).isEqualTo("NOERROR");
      srp.start();
      assertThat(srp.hostNames()).as("torn at %d", length).containsExactly("lamp", "d2");
    }
  }

  @Test
  void damageAtAnyOffsetIsNoticedAndCostsOnlyTheLinesItTouches() throws IOException {
    IntStream.range(0, 3).forEach(i -> srp.register(numbered(i)));
    byte[] good = Files.readAllBytes(srp.file);
    for (int offset = 0; offset < good.length; offset++) {
      byte[] bad = good.clone();
      bad[offset] ^= 0x10;
      Files.write(srp.file, bad);
      JournalReader found = JournalReader.of(srp.file);
      assertThat(found.damagedLines()).as("damage at %d", offset).isPositive();
      assertThat(found.hosts(0, TestRegistrar.START))
          .hasSizeGreaterThanOrEqualTo(good[offset] == '\n' ? 1 : 2);
    }
  }

  @Test
  void damagedFileIsSetAsideAndReported() throws IOException {
    IntStream.range(0, 3).forEach(i -> srp.register(numbered(i)));
    byte[] bad = Files.readAllBytes(srp.file);
    bad[bad.length / 2] = '!';
    Files.write(srp.file, bad);
    srp.start();

    assertThat(srp.problems()).singleElement().asString().contains("damaged", "2 hosts were kept");
    srp.register(lamp());
    srp.start();
    assertThat(srp.problems()).isEmpty();
    assertThat(srp.hostNames()).containsExactly("d0", "d2", "lamp");
    assertThat(aside()).hasBinaryContent(bad);
  }

  @Test
  void fileOfALaterFormatIsSetAsideWhole() throws IOException {
    Files.createDirectories(srp.file.getParent());
    Files.writeString(srp.file, "lanspan-srp 2\nanything\n");
    srp.start();

    assertThat(aside()).hasContent("lanspan-srp 2\nanything\n");
    assertThat(srp.send(lamp())).isEqualTo("NOERROR");
  }

  @Test
  void fullDiskGivesServfailAndLosesNothing() throws IOException {
    srp.register(lamp());
    srp.disk.capacity = Files.size(srp.file) + 20;

    assertThat(srp.send(host().service(LIGHT, 9, ""))).isEqualTo("SERVFAIL");
    assertThat(srp.release("lamp")).contains("No space left");
    assertThat(srp.problems()).singleElement().asString().contains("No space left");
    assertThat(srp.send(lamp())).isEqualTo("NOERROR");
    srp.stop();
    srp.start();
    assertThat(srp.lookup(LIGHT, Type.SRV)).containsExactly("0 0 5683 lamp");

    srp.disk.capacity = Long.MAX_VALUE;
    srp.register(numbered(1));
    srp.start();
    assertThat(srp.hostNames()).containsExactly("lamp", "d1");
  }

  @Test
  void nameThatExpiredUnrecordedStaysWithItsNewHolder() {
    srp.register(lamp().lease(60));
    srp.disk.readOnly = true;
    srp.pass(60);
    srp.disk.readOnly = false;
    srp.register(OTHER.update("10.0.0.2").service(LIGHT, 1, ""));
    srp.start();
    srp.pass(60);

    assertThat(srp.lookup(LIGHT, Type.SRV)).containsExactly("0 0 1 other");
  }

  @Test
  void fileStaysSmallHoweverManyChangesThereAre() throws IOException {
    srp.register(numbered(1));
    ManyHosts.send(
        srp,
        host().service(LIGHT, 1, ManyHosts.NUMBER + "x".repeat(245)),
        1200,
        i -> TestRegistrar.SOURCE);
    srp.register(host().service(LIGHT, 250, "x"));
    assertThat(srp.counter("changes")).isEqualTo(1202);
    srp.start();

    assertThat(Files.size(srp.file)).isLessThan(Journal.SLACK_BYTES + 4096);
    assertThat(srp.lookup(LIGHT, Type.SRV)).containsExactly("0 0 250 lamp");
    assertThat(srp.hostNames()).contains("d1");
  }

  @Test
  void deletedFileIsWrittenAgainWholeAtTheNextChange() throws IOException {
    srp.register(lamp());
    Files.delete(srp.file);
    srp.register(numbered(1));
    srp.start();

    assertThat(srp.hostNames()).containsExactly("lamp", "d1");
  }

  @Test
  void readsTheKeptSampleOfFormat1() throws IOException {
    Files.createDirectories(srp.file.getParent());
    try (InputStream sample = StorageTest.class.getResourceAsStream("format-1")) {
      Files.copy(sample, srp.file);
    }
    srp.start();

    assertThat(srp.problems()).isEmpty();
    assertThat(new RegistryListing(srp.engine.hosts(), srp.clock.now()).lines())
        .containsExactly(
            "NAME                         LEASE   KEY LEASE  WHERE",
            "d2                           ended   10 min",
            "lamp                         60 min  24 h       192.168.2.20",
            "  light._hap._udp            60 min  24 h       port 5683",
            "srp-api-test                 60 min  7 d        10.77.3.2 fd77:3::2",
            "  srp-api-test._ipps._tcp    60 min  7 d        port 30466",
            "  srp-api-test._second._tcp  60 min  7 d        port 30466");
    assertThat(srp.lookup("foo._sub._second._tcp", Type.PTR)).hasSize(1);
    assertThat(srp.lookup(LIGHT, Type.TXT)).containsExactly("on=1");
    assertThat(srp.engine.registrations().get(1).owner())
        .contains(new Owner(7, "02:00:00:00:00:01", "02:00:00:00:00:0a", "a1:a2:a3:a4"));
    assertThat(srp.send(RealClientsTest.captured("remove-host"))).isEqualTo("NOERROR");
  }
}
