package org.lanspan.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.Name;
import org.xbill.DNS.ReverseMap;

/**
 * Fuzzes the parsers of names, addresses and prefixes. A name, address or prefix is refused, or it
 * is shown in a form that reads back the same.
 */
final class TextTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    return SeedSamples.texts(
        "Büro\\.2\\032\\\\._ipp._tcp.home.arpa.",
        "7.2.0.192.in-addr.arpa",
        "1.".repeat(32) + "ip6.arpa",
        "[fd00::1]:53",
        "::ffff:192.0.2.1",
        "fd00:7::/62",
        "192.168.4.0/22");
  }

  @Override
  public boolean run(byte[] input) {
    SharedInvariants.printable(SafeText.of(input));
    String text = new String(input, UTF_8);
    survives(text, Addresses::parse, Addresses::text);
    survives(text, Addresses::parseEndpoint, Addresses::text);
    survives(text, Prefix::parse, Prefix::toString).ifPresent(TextTarget::checkZones);
    Optional<Name> name = survives(text, Names::parse, Names::text);
    name.ifPresent(it -> assertArrayEquals(it.toWire(), Names.parse(Names.text(it)).toWire()));
    name.ifPresent(ReverseZones::address);
    return name.isPresent();
  }

  private static void checkZones(Prefix prefix) {
    Name first = ReverseMap.fromAddress(prefix.network());
    assertTrue(ReverseZones.apexes(prefix).stream().anyMatch(first::subdomain), prefix::toString);
    assertTrue(ReverseZones.covers(List.of(prefix), first), prefix::toString);
  }

  private static <T> Optional<T> survives(
      String text, Function<String, T> parse, Function<T, String> show) {
    T value;
    try {
      value = parse.apply(text);
    } catch (IllegalArgumentException refusal) {
      return Optional.empty();
    }
    SharedInvariants.printable(show.apply(value));
    assertEquals(value, parse.apply(show.apply(value)));
    return Optional.of(value);
  }
}
