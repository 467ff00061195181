package org.lanspan.api.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
  @ParameterizedTest
  @CsvSource({
    "192.168.1.1:53, 192.168.1.1:53",
    "[FD00:0:0:0:0:0:0:1]:5300, [fd00::1]:5300",
    "[::]:1, [::]:1",
    "[1:0:0:2:0:0:0:3]:65535, [1:0:0:2::3]:65535",
    "[1:0:2:3:4:5:6:7]:53, [1:0:2:3:4:5:6:7]:53",
    "[1:0:0:2:3:0:0:4]:53, [1::2:3:0:0:4]:53"
  })
  void anEndpointIsShownInItsShortestForm(String typed, String shown) {
    assertThat(Addresses.text(Addresses.parseEndpoint(typed))).isEqualTo(shown);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "53",
        ":53",
        "10.0.0.1",
        "10.0.0.1:0",
        "10.0.0.1:65536",
        "10.1:53",
        "fd00::1:53",
        "[10.0.0.1]:53",
        "localhost:53"
      })
  void anythingElseIsRejectedWithoutALookup(String typed) {
    assertThatIllegalArgumentException().isThrownBy(() -> Addresses.parseEndpoint(typed));
  }

  @ParameterizedTest
  @CsvSource({
    "10.1.2.3/22, 10.1.3.255, true",
    "10.1.2.3/22, 10.1.4.0, false",
    "10.0.0.128/25, 10.0.0.127, false",
    "0.0.0.0/0, 203.0.113.9, true",
    "0.0.0.0/0, ::1, false",
    "10.0.0.1, 10.0.0.1, true",
    "fd00:7::/61, fd00:7:0:7::1, true",
    "fd00:7::/61, fd00:7:0:8::1, false"
  })
  void aPrefixHoldsExactlyItsAddresses(String prefix, String address, boolean inside) {
    assertThat(Prefix.parse(prefix).contains(Addresses.parse(address))).isEqualTo(inside);
  }

  @ParameterizedTest
  @ValueSource(strings = {"10.0.0.0/33", "10.0.0.0/", "10.0.0.0/-1", "::/129", "lan"})
  void aBadPrefixIsRejected(String typed) {
    assertThatIllegalArgumentException().isThrownBy(() -> Prefix.parse(typed));
  }

  @ParameterizedTest
  @CsvSource({
    "172.31.0.1, true",
    "172.32.0.1, false",
    "100.127.0.1, true",
    "100.128.0.1, false",
    "fd00::1, true",
    "2001:db8::1, false"
  })
  void privateAddressesAreKnown(String address, boolean isPrivate) {
    assertThat(Addresses.isPrivate(Addresses.parse(address))).isEqualTo(isPrivate);
  }
}
