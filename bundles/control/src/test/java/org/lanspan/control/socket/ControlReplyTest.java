package org.lanspan.control.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlReplyTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a negative length, 01ffffffff",
    "a line cut short, 01000000036e6f",
    "an unknown kind, 03000000026e6f0000000000"
  })
  void aDamagedReplyFailsAfterItsWholeLines(String damage, String hex) {
    byte[] reply = HexFormat.of().parseHex("01000000026f6b" + hex);
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(reply));
    List<String> lines = new ArrayList<>();

    assertThatIOException()
        .as(damage)
        .isThrownBy(() -> ControlReply.read(in, lines::add, lines::add));
    assertThat(lines).containsExactly("ok");
  }
}
