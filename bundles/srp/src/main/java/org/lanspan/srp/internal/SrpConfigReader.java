package org.lanspan.srp.internal;

import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.srp.internal.registry.RegistryQuota;
import org.lanspan.srp.internal.update.RegistrarSettings;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** Validates an {@link SrpConfig} and converts it to {@link RegistrarSettings}. */
final class SrpConfigReader {
  /**
   * For a configuration that cannot be read: what is registered is served, and nobody is let in.
   */
  static final RegistrarSettings CLOSED =
      new RegistrarSettings(
          Optional.empty(),
          Audience.parse(List.of()),
          new RegistrarSettings.Bounds(1, 1),
          1,
          new RegistrarSettings.Bounds(10, 10),
          List.of(),
          Set.of("none"),
          Set.of(),
          new RegistryQuota.Limits(0, 0, 0));

  private SrpConfigReader() {}

  /** Throws an unchecked exception with the cause. A maximum wins over a minimum. */
  static RegistrarSettings of(SrpConfig config) {
    if (config.min__lease() < 1 || config.max__lease() < 1 || config.max__key__lease() < 1) {
      throw new IllegalArgumentException("a lease limit is less than a second");
    }
    if (config.min__ttl() < 0 || config.max__ttl() < 0) {
      throw new IllegalArgumentException("a TTL limit is negative");
    }
    List<String> udp = list(config.allow__udp());
    return new RegistrarSettings(
        Optional.of(config.zone()).filter(zone -> !zone.isEmpty()).map(Names::parse),
        new Audience(
            udp.stream().filter(entry -> !isPrefix(entry)).toList(),
            udp.stream().filter(SrpConfigReader::isPrefix).map(Prefix::parse).toList()),
        bounds(config.min__lease(), config.max__lease()),
        config.max__key__lease(),
        bounds(config.min__ttl(), config.max__ttl()),
        list(config.reverse()).stream().map(Prefix::parse).toList(),
        Set.copyOf(list(config.key()).stream().map(SrpConfigReader::padded).toList()),
        Set.copyOf(list(config.reserved()).stream().map(SrpConfigReader::label).toList()),
        new RegistryQuota.Limits(
            config.max__hosts(), config.max__hosts__per__source(), config.max__kb() * 1024L));
  }

  /** An empty default reaches a component as null. */
  static List<String> list(String @Nullable [] values) {
    return values == null ? List.of() : List.of(values);
  }

  private static RegistrarSettings.Bounds bounds(int min, int max) {
    return new RegistrarSettings.Bounds(Math.min(min, max), max);
  }

  private static boolean isPrefix(String entry) {
    return entry.contains(":") || entry.matches("[0-9]+\\..*");
  }

  private static String padded(String key) {
    return Base64.getEncoder().encodeToString(Base64.getDecoder().decode(key));
  }

  private static Name label(String text) {
    return RegistrarSettings.firstLabel(Names.parse(text));
  }
}
