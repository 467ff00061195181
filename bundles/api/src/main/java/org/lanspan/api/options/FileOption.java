package org.lanspan.api.options;

import aQute.bnd.annotation.xml.XMLAttribute;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * What Metatype cannot say of an option in a {@link FileSection}. A flag, a number or a choice with
 * a default needs none of it.
 */
@Target(ElementType.METHOD)
@XMLAttribute(namespace = FileSection.NAMESPACE, prefix = "file")
public @interface FileOption {
  /** The form of a String's value. */
  TextKind kind() default TextKind.ANY;

  /** A default name, made with the section's {@code <name>} or the server's {@code <domain>}. */
  String derived() default "";

  /** What holds while it is not set, in words, if it has no default. */
  String unset() default "none";

  /** Options of which the section needs one if it lacks this. */
  String[] requiredUnless() default {};

  /** Whether {@code status} leaves out that it has no effect without its bundle. */
  boolean quietWithoutBundle() default false;
}
