package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;

class SignatureTest extends RegistrarFixture {
  private static final long NOW = TestRegistrar.START.getEpochSecond();

  @ParameterizedTest
  @ValueSource(ints = {13, 14, 15, 16})
  void eachAlgorithmIsVerified(int algorithm) {
    byte[] update = new SrpDevice("lamp", algorithm).update("10.0.0.1").signed();
    byte[] forged = update.clone();
    forged[forged.length - 9] ^= 1;

    assertThat(srp.send(forged)).isEqualTo("REFUSED");
    assertThat(srp.hostNames()).isEmpty();
    assertThat(srp.send(update)).isEqualTo("NOERROR");
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 32})
  void signatureWhoseROrSStartsWithZeroVerifies(int fromTheEnd) {
    SrpDevice.Draft draft = host();
    Message message = draft.message();
    byte[] update;
    do {
      update = draft.signed(message);
    } while (update[update.length - fromTheEnd] != 0);

    assertThat(srp.send(update)).isEqualTo("NOERROR");
  }

  @Test
  void signerNameSignedInLowerCaseVerifiesToo() {
    byte[] update = host().signed();
    int signerAt = update.length - 64 - Names.parse("lamp.default.service.arpa").length();
    update[signerAt + 1] = 'L';

    assertThat(srp.send(update)).isEqualTo("NOERROR");
  }

  @Test
  void someoneElsesKeyInTheUpdateProvesNothing() {
    srp.register(lamp());

    assertThat(srp.send(OTHER.blank().signed(LAMP.update().lease(0, 0).message())))
        .isEqualTo("REFUSED");
    assertThat(browse()).hasSize(1);
  }

  @Test
  void unsignedUpdateIsRefused() {
    assertThat(srp.send(host().message().toWire())).isEqualTo("REFUSED");
    assertThat(srp.lastReason()).isEqualTo("it is not signed");
  }

  @Test
  void datesMustCoverNow() {
    assertThat(srp.send(host().valid(NOW - 600, NOW - 1))).isEqualTo("REFUSED");
    assertThat(srp.send(host().valid(NOW + 1, NOW + 600))).isEqualTo("REFUSED");
    assertThat(srp.send(host().valid(NOW, NOW))).isEqualTo("NOERROR");
  }

  @Test
  void clockIn1970DoesNotJudgeDates() {
    srp.wallClock = Instant.ofEpochSecond(40);

    assertThat(srp.send(host().valid(NOW - 300, NOW + 300))).isEqualTo("NOERROR");
  }

  @Test
  void olderAlgorithmsAreRefused() {
    assertThat(
            srp.send(
                LAMP.blank()
                    .delete("lamp")
                    .add("lamp 9 A 10.0.0.1")
                    .add("lamp 9 KEY 0 3 8 AQPSKmyn")))
        .isEqualTo("REFUSED");
    assertThat(srp.lastReason()).contains("algorithm 8");
  }

  @Test
  void noDamagedUpdateIsAppliedOrLeftUnanswered() throws IOException {
    byte[] good = RealClientsTest.captured("two-services");
    int sigAt = good.length - 95;
    Random random = new Random(9665);
    for (int i = 0; i < 2000; i++) {
      byte[] bad = i < good.length - 12 ? Arrays.copyOf(good, 12 + i) : good.clone();
      if (bad.length == good.length) {
        bad[random.nextInt(sigAt)] ^= (byte) (1 + random.nextInt(255));
      }
      assertThat(srp.send(bad)).isIn("FORMERR", "REFUSED", "NOTAUTH", "NOTZONE", "BADVERS");
    }
    assertThat(srp.hostNames()).isEmpty();
  }
}
