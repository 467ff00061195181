package org.lanspan.api.command;

import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Target;
import org.osgi.annotation.bundle.Attribute;
import org.osgi.annotation.bundle.Capability;

/**
 * Says how a {@code ControlCommand} of this bundle is typed. bnd makes it a capability in the
 * manifest, from which the command line takes its help and its checks.
 */
@Capability(namespace = CommandSyntax.NAMESPACE)
@Repeatable(CommandSyntax.Several.class)
@Target(ElementType.TYPE)
public @interface CommandSyntax {
  String NAMESPACE = "lanspan.command";

  /** The command's {@code name()}: one word, or two as in {@code srp list}. */
  @Attribute
  String name();

  /** Such as {@code NAME [TYPE]}: brackets make one optional, and dots allow many. */
  @Attribute
  String operands() default "";

  /** One line for the help, with no full stop. */
  @Attribute
  String summary();

  /**
   * Each as in a usage line, then a colon and its help: {@code "--from ADDRESS: Required"}, {@code
   * "[-p|--port PORT]: Optional"}, {@code "[--link IFACE]...: Repeatable"}, {@code "[--once]: A
   * switch"}. Every command takes {@code --state} and {@code --help} besides.
   */
  @Attribute
  String[] flags() default {};

  /** Whether it takes {@code --json}. */
  @Attribute
  boolean json() default true;

  /**
   * Whether it runs in a container of its own, and not in the running instance. That container has
   * no configuration, and starts only this bundle and {@code reactor}.
   */
  @Attribute
  boolean standalone() default false;

  /** Lets one class describe several commands. */
  @Target(ElementType.TYPE)
  @interface Several {
    CommandSyntax[] value();
  }
}
