package org.lanspan.config.internal;

import static org.lanspan.config.internal.Option.list;
import static org.lanspan.config.internal.Option.one;

import java.util.List;
import org.lanspan.config.internal.ValueType.Range;
import org.lanspan.config.internal.ValueType.Text;

/** {@code config update}: whose bundles may be installed. */
final class UpdateSection implements SectionType {
  @Override
  public String type() {
    return "update";
  }

  @Override
  public boolean many() {
    return false;
  }

  @Override
  public List<Option> options() {
    return List.of(list("trust", Text.FILE), one("timeout", new Range(1, 600)));
  }
}
