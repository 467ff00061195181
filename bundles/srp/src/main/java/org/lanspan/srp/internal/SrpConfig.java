package org.lanspan.srp.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** {@code config srp}, as far as it concerns the registrar. */
@ObjectClassDefinition(name = "Lanspan SRP registrar")
public @interface SrpConfig {
  @AttributeDefinition(
      description = "The zone of registrations; srp.<domain> if empty",
      required = false)
  String zone() default "";

  @AttributeDefinition(
      description = "Links or prefixes that may register over UDP",
      required = false)
  String[] allow__udp() default {};

  @AttributeDefinition(description = "Links or prefixes that may read the zone", required = false)
  String[] visible__to() default {};

  @AttributeDefinition(description = "The shortest lease, in seconds", required = false, min = "1")
  int min__lease() default 30;

  @AttributeDefinition(description = "The longest lease, in seconds", required = false, min = "1")
  int max__lease() default 7200;

  @AttributeDefinition(
      description = "How long a key may hold a name, in seconds",
      required = false,
      min = "1")
  int max__key__lease() default 1_209_600;

  @AttributeDefinition(description = "The least TTL, in seconds", required = false, min = "0")
  int min__ttl() default 10;

  @AttributeDefinition(description = "The greatest TTL, in seconds", required = false, min = "0")
  int max__ttl() default 120;

  @AttributeDefinition(
      description = "Prefixes whose reverse zones list the registered hosts",
      required = false)
  String[] reverse() default {};

  @AttributeDefinition(
      description = "The public keys that may register, in base64; any if none",
      required = false)
  String[] key() default {};

  @AttributeDefinition(
      description = "Host and instance names that nobody may register",
      required = false)
  String[] reserved() default {};

  @AttributeDefinition(description = "Host names held in all", required = false, min = "1")
  int max__hosts() default 2000;

  @AttributeDefinition(
      description = "Host names held for one source address",
      required = false,
      min = "1")
  int max__hosts__per__source() default 32;

  @AttributeDefinition(
      description = "The most memory for registrations",
      required = false,
      min = "64")
  int max__kb() default 4096;
}
