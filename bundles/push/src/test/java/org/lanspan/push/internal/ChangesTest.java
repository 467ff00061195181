package org.lanspan.push.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.push.internal.Subscriber.BROWSE;
import static org.lanspan.push.internal.Subscriber.IPP;
import static org.lanspan.push.internal.Subscriber.ZONE;
import static org.lanspan.push.internal.Subscriber.accepted;
import static org.lanspan.push.internal.Subscriber.push;
import static org.lanspan.testkit.WireText.bytes;

import java.util.List;
import org.junit.jupiter.api.Test;

/** What a PUSH holds (RFC 8765 §6.3.1). */
class ChangesTest extends PushFixture {
  private static final String INSTANCE = "'One'" + IPP;
  private static final String SRV =
      "One._ipp._tcp.lan.home.arpa. 120 SRV 0 0 631 h.lan.home.arpa.\n";
  private static final String TXT = "One._ipp._tcp.lan.home.arpa. 4500 TXT a\n";

  /** Messages of mDNSResponder 2600.100.147, as client and as server, without their lengths. */
  @Test
  void answersApplesClientWithTheBytesOfApplesServer() {
    String name = "045f697070045f746370036c616e04686f6d65046172706100";
    String head = "0000300000000000000000000041002f" + name + "000c0001";
    String first = ONE.replace("One", "printer01");
    String second = ONE.replace("One", "printer02");
    zone.set(first);
    assertThat(client.exchange("d5b3300000000000000000000040001d" + name + "000c0001"))
        .containsExactly("d5b3b0000000000000000000", head + "00001194000c097072696e7465723031c010");

    zone.set(first + second);
    assertThat(client.heard()).containsExactly(head + "00001194000c097072696e7465723032c010");

    zone.set(first + second + ONE);
    client.heard();
    zone.set(ONE);
    assertThat(client.heard())
        .containsExactly(
            "00003000000000000000000000410047"
                + name
                + "000c0001ffffffff000c097072696e7465723031c010"
                + "c010000c0001ffffffff000c097072696e7465723032c010");
  }

  @Test
  void removesOneRecordOfASet() {
    subscribed(ONE + TWO, BROWSE);
    zone.set(ONE);

    assertThat(client.heard()).containsExactly(push(BROWSE + "ffffffff 0006 'Two' c010"));
  }

  @Test
  void removesAWholeSetWithOneNotice() {
    subscribed(ONE + TWO, BROWSE);
    zone.set("");

    assertThat(client.heard()).containsExactly(push(BROWSE + "fffffffe 0000"));
  }

  @Test
  void removesAWholeNameWithOneNotice() {
    subscribed(SRV + TXT, INSTANCE + "00ff 0001");
    zone.set("");

    assertThat(client.heard()).containsExactly(push(INSTANCE + "00ff 0001 fffffffe 0000"));
  }

  @Test
  void neverRemovesAWholeNameWhoseOtherTypesItDoesNotFollow() {
    subscribed(SRV + TXT, INSTANCE + "0021 0001", INSTANCE + "0010 0001");
    zone.set("");

    assertThat(client.heard())
        .containsExactly(push(INSTANCE + "0021 0001 fffffffe 0000 c010 0010 0001 fffffffe 0000"));
  }

  @Test
  void replacementIsARemovalAndAnAddInOneMessage() {
    subscribed(SRV + TXT, INSTANCE + "00ff 0001");
    zone.set(SRV + TXT.replace(" a", " b"));

    assertThat(client.heard())
        .containsExactly(
            push(INSTANCE + "0010 0001 fffffffe 0000 c010 0010 0001 00001194 0002 'b'"));
  }

  @Test
  void newTtlIsAnAddEvenIfItIsZero() {
    subscribed(ONE, BROWSE);
    zone.set(ONE.replace("4500", "0"));

    assertThat(client.heard()).containsExactly(push(BROWSE + "00000000 0006 'One' c010"));
  }

  @Test
  void newLetterCaseIsPushed() {
    subscribed(ONE + TWO, BROWSE);
    zone.set(ONE.replace("One", "ONE") + TWO);

    assertThat(client.heard())
        .containsExactly(
            push(BROWSE + "ffffffff 0006 'One' c010 c010 000c 0001 00001194 0006 'ONE' c010"));
  }

  @Test
  void changeThatMatchesSeveralSubscriptionsIsToldOnce() {
    subscribed("", BROWSE, IPP + "00ff 0001", IPP + "000c 00ff");
    zone.set(ONE);

    assertThat(client.heard()).containsExactly(push(ADD_ONE));
  }

  @Test
  void overlappingSubscriptionGetsItsOwnInitialSet() {
    subscribed(ONE, BROWSE);

    assertThat(client.subscribe(2, IPP + "00ff 0001")).containsExactly(accepted(2), push(ADD_ONE));
  }

  @Test
  void endingOneOfTwoOverlappingSubscriptionsRemovesNothing() {
    subscribed(SRV + TXT, INSTANCE + "00ff 0001", INSTANCE + "0010 0001");

    assertThat(client.unsubscribe(1)).isEmpty();
  }

  @Test
  void changesForDifferentNamesShareAMessageAndSrvTargetsAreCompressed() {
    subscribed("", BROWSE, INSTANCE + "0021 0001");
    zone.set(ONE + SRV);

    assertThat(client.heard())
        .containsExactly(push(ADD_ONE + "c033 0021 0001 00000078 000a 0000 0000 0277 'h' c01a"));
  }

  @Test
  void changeThatIsUndoneAtOnceSendsNoEmptyPush() {
    subscribed(ONE, BROWSE);
    zone.set(ONE + TWO);
    zone.set(ONE);

    assertThat(client.heard()).isEmpty();
  }

  @Test
  void fillsAMessageToExactly16382BytesAndSplitsAfterThat() {
    // 16 bytes of headers, 27 and 12 before the data of the two records, and 1 in the second.
    subscribed("", "'h'" + ZONE + "000a 0001");
    zone.set(opaque(16_326) + opaque(1));
    assertThat(lengths(client.heard())).containsExactly(16_382);

    zone.set("");
    client.heard();
    zone.set(opaque(16_327) + opaque(1));
    assertThat(lengths(client.heard())).containsExactly(16_370, 44);
  }

  @Test
  void recordThatFitsInNoMessageIsLeftOutAndCounted() {
    subscribed("", "'h'" + ZONE + "000a 0001");
    zone.set(opaque(16_340) + opaque(32_000) + opaque(1));

    assertThat(lengths(client.heard())).containsExactly(44);
    assertThat(counter("oversize_records")).isEqualTo(2);
  }

  @Test
  void subscribersOfOneAnswerShareTheBytesOfItsChange() {
    Subscriber other = connect("192.168.1.11");
    subscribed(ONE, BROWSE);
    other.subscribe(1, BROWSE);
    zone.set(ONE + TWO);
    clock.advance(0);

    assertThat(client.session.take().get(0)).isSameAs(other.session.take().get(0));
  }

  private void subscribed(String records, String... questions) {
    zone.set(records);
    for (int i = 0; i < questions.length; i++) {
      client.subscribe(i + 1, questions[i]);
    }
  }

  static String opaque(int length) {
    return "h.lan.home.arpa. 120 TYPE10 \\# " + length + " " + "ab".repeat(length) + "\n";
  }

  private static List<Integer> lengths(List<String> messages) {
    return messages.stream().map(message -> bytes(message).length).toList();
  }
}
