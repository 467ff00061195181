package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;
import static org.lanspan.config.file.Option.one;

import java.util.List;
import org.lanspan.config.file.ValueType.Range;
import org.lanspan.config.file.ValueType.Text;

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
