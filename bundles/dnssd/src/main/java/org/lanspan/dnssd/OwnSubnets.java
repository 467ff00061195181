package org.lanspan.dnssd;

import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Rules;

/** Finds the parts of a link's subnet that no longer prefix of another link covers. */
public final class OwnSubnets {
  private OwnSubnets() {}

  /** What is left of a link's subnet without the longer prefixes that other links have in it. */
  public static Stream<Prefix> partsOf(Prefix subnet, String link, Rules rules) {
    List<Prefix> inner =
        rules.subnets().entrySet().stream()
            .filter(other -> !other.getKey().equals(link))
            .flatMap(other -> other.getValue().stream())
            .filter(other -> other.length() > subnet.length())
            .toList();
    return without(subnet, inner);
  }

  private static Stream<Prefix> without(Prefix whole, List<Prefix> others) {
    if (others.stream().noneMatch(whole::overlaps)) {
      return Stream.of(whole);
    } else if (others.contains(whole)) {
      return Stream.empty();
    }
    byte[] upper = whole.network().getAddress();
    upper[whole.length() / 8] |= (byte) (0x80 >> (whole.length() % 8));
    return Stream.of(whole.network(), Addresses.of(upper))
        .flatMap(network -> without(new Prefix(network, whole.length() + 1), others));
  }
}
