package org.lanspan.srp.internal;

import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** Declares the registrar's options in {@code config srp}. */
@ObjectClassDefinition(
    name = "Lanspan SRP registrar",
    description = "The [SRP registrar](srp.md). It is off while the section is absent.")
@FileSection("srp")
public @interface SrpConfig {
  @AttributeDefinition(
      description = "The zone of registrations. `default.service.arpa` is the same registry.",
      required = false)
  @FileOption(kind = TextKind.HOST_NAME, derived = "srp.<domain>")
  String zone() default "";

  @AttributeDefinition(
      description =
          "Who may register over UDP, as Thread devices do. They may register even if `config"
              + " dns` does not serve them.",
      required = false)
  @FileOption(kind = TextKind.LINK_OR_PREFIX)
  String[] allow__udp() default {};

  @AttributeDefinition(
      description =
          "Who may read the zone; see [policy](policy.md). It does not limit who may register.",
      required = false)
  @FileOption(kind = TextKind.LINK_OR_PREFIX, unset = "every client served")
  String[] visible__to() default {};

  @AttributeDefinition(
      description = "The shortest lease granted, in seconds.",
      required = false,
      min = "1",
      max = "31536000")
  int min__lease() default 30;

  @AttributeDefinition(
      description = "The longest lease granted.",
      required = false,
      min = "1",
      max = "31536000")
  int max__lease() default 7200;

  @AttributeDefinition(
      description =
          "The longest that a key holds its names after an update. It is never less than the"
              + " lease.",
      required = false,
      min = "1",
      max = "31536000")
  int max__key__lease() default 1_209_600;

  @AttributeDefinition(
      description = "The least TTL served. No TTL exceeds its lease.",
      required = false,
      min = "0",
      max = "86400")
  int min__ttl() default 10;

  @AttributeDefinition(
      description = "The greatest TTL served, and so how long a resolver may hide a change.",
      required = false,
      min = "0",
      max = "86400")
  int max__ttl() default 120;

  @AttributeDefinition(
      description =
          "Subnets whose reverse zones list the registered hosts. Name only those that are not a"
              + " link's.",
      required = false)
  @FileOption(kind = TextKind.PREFIX)
  String[] reverse() default {};

  @AttributeDefinition(
      description = "The only keys that may register, in base64.",
      required = false)
  @FileOption(kind = TextKind.PUBLIC_KEY, unset = "any")
  String[] key() default {};

  @AttributeDefinition(
      description = "Host and instance names that nobody may register, such as `www`.",
      required = false)
  @FileOption(kind = TextKind.LABEL)
  String[] reserved() default {};

  @AttributeDefinition(
      description = "Host names held in all.",
      required = false,
      min = "1",
      max = "100000")
  int max__hosts() default 2000;

  @AttributeDefinition(
      description = "Host names held for one source address.",
      required = false,
      min = "1",
      max = "100000")
  int max__hosts__per__source() default 32;

  @AttributeDefinition(
      description = "The most memory for registrations. Raise `-Xmx` in `JAVA_OPTS` along with it.",
      required = false,
      min = "64",
      max = "1048576")
  int max__kb() default 4096;
}
