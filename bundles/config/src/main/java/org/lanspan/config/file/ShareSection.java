package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;
import static org.lanspan.config.file.Option.one;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.policy.Share;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.file.ValueType.Text;

/** {@code config share 'name'}: some services of one link, shown to others. */
final class ShareSection implements SectionType {
  @Override
  public String type() {
    return "share";
  }

  @Override
  public boolean many() {
    return true;
  }

  @Override
  public List<Option> options() {
    return List.of(
        one("from", Text.ANY),
        list("to", Text.LINK_OR_PREFIX),
        list("type", Text.SERVICE_TYPE),
        list("name", Text.INSTANCE));
  }

  @Override
  public List<String> required() {
    return List.of("from", "to");
  }

  @Override
  public void check(ConfigSection section, List<ConfigSection> all, Problems problems) {
    List<String> sources = new ArrayList<>(LinkSection.names(all));
    if (!ConfigSection.ofType(Share.REGISTRAR, all).isEmpty()) {
      sources.add(Share.REGISTRAR);
    }
    LinkSection.checkAudience("to", section, all, problems);
    for (Value from : section.list("from")) {
      LinkSection.checkIsAmong("from", from, sources, problems);
      for (Value to : section.list("to")) {
        if (to.text().equals(from.text())) {
          String message = "to: '%s' is the link that the services are on; name another";
          problems.add(new Problem(to.line(), message.formatted(to.text())));
        }
      }
    }
  }
}
