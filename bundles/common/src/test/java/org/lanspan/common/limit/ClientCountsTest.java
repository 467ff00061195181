package org.lanspan.common.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;

class ClientCountsTest {
  private static final InetAddress ALONE = Addresses.parse("192.0.2.1");

  private final ClientCounts counts = new ClientCounts();

  @Test
  void manyAddressesOfOneSubnetOutweighALargerClientElsewhere() {
    counts.add(ALONE, 3);
    for (int i = 1; i <= 4; i++) {
      counts.add(Addresses.parse("2001:db8::" + i), 1);
    }
    assertThat(counts.total()).isEqualTo(7);
    assertThat(counts.of(ALONE)).isEqualTo(3);
    assertThat(counts.of(Prefix.parse("2001:db8::/64"))).isEqualTo(4);
    assertThat(counts.largestClient()).isEqualTo(ALONE);
    assertThat(counts.largestSubnet()).isEqualTo(Prefix.parse("2001:db8::/64"));
  }

  @Test
  void aClientThatHoldsNothingIsForgotten() {
    counts.add(ALONE, 2);
    counts.add(ALONE, -2);
    counts.add(ALONE, 0);
    assertThat(counts.total()).isZero();
    assertThatThrownBy(counts::largestClient).isInstanceOf(NoSuchElementException.class);
    assertThatThrownBy(counts::largestSubnet).isInstanceOf(NoSuchElementException.class);
  }
}
