package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;

import java.util.List;
import org.lanspan.config.file.ValueType.Text;

/** {@code config relay}: lends this box's links to remote proxies. */
final class RelaySection implements SectionType {
  @Override
  public String type() {
    return "relay";
  }

  @Override
  public boolean many() {
    return false;
  }

  @Override
  public List<Option> options() {
    return List.of(list("listen", Text.ENDPOINT));
  }

  @Override
  public List<String> required() {
    return List.of("listen");
  }
}
