package org.lanspan.config.schema;

import java.util.List;
import java.util.Set;
import org.lanspan.api.options.FileOption;

/**
 * An option of a section, as Metatype and {@link FileOption} declare it.
 *
 * @param name also the Config Admin property's
 * @param bundle the symbolic name of the bundle without which it has no effect
 * @param defaults as Metatype writes them, or one {@link FileOption#derived} name
 */
public record OptionDeclaration(
    String name,
    String bundle,
    ValueType type,
    boolean list,
    List<String> defaults,
    String unset,
    boolean required,
    List<String> requiredUnless,
    boolean quietWithoutBundle,
    String description) {

  /** Whether a section with only these options lacks this one. */
  public boolean isMissingFrom(Set<String> written) {
    return required
        && !written.contains(name)
        && requiredUnless.stream().noneMatch(written::contains);
  }
}
