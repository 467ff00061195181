package org.lanspan.api.srp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class OwnerTest {
  private static Optional<Owner> parse(String hex) {
    return Owner.parse(HexFormat.of().parseHex(hex));
  }

  @Test
  void shortestFormWakesThePrimaryAddress() {
    assertThat(parse("00ff020000000001"))
        .contains(new Owner(255, "02:00:00:00:00:01", "02:00:00:00:00:01", ""));
  }

  @Test
  void longerFormsCarryWakeupAddressAndPassword() {
    assertThat(parse("000102000000000102000000000aa1a2a3a4"))
        .contains(new Owner(1, "02:00:00:00:00:01", "02:00:00:00:00:0a", "a1:a2:a3:a4"));
  }

  @Test
  void unknownVersionOrLengthIsIgnored() {
    assertThat(parse("0100020000000001")).isEmpty();
    assertThat(parse("000002000000000100")).isEmpty();
    assertThat(parse("")).isEmpty();
  }
}
