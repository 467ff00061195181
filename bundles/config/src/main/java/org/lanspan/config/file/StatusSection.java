package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;

import java.util.List;
import org.lanspan.config.file.ValueType.Text;

/** {@code config status}: the status page. */
final class StatusSection implements SectionType {
  @Override
  public String type() {
    return "status";
  }

  @Override
  public boolean many() {
    return false;
  }

  @Override
  public List<Option> options() {
    return List.of(
        list("listen", Text.ENDPOINT),
        list("allow", Text.PREFIX),
        list("hostname", Text.HOST_NAME));
  }

  @Override
  public void check(ConfigSection section, List<ConfigSection> all, Problems problems) {
    DnsSection.checkListensApart(section, all, problems);
  }
}
