package org.lanspan.config.file;

import static org.lanspan.config.file.Option.list;
import static org.lanspan.config.file.Option.one;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.file.ValueType.Range;
import org.lanspan.config.file.ValueType.Text;
import org.lanspan.wire.Names;

/** {@code config dns}: the unicast server. */
final class DnsSection implements SectionType {
  static final String TYPE = "dns";

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public boolean many() {
    return false;
  }

  @Override
  public List<Option> options() {
    return List.of(
        list("listen", Text.ENDPOINT),
        list("listen_tls", Text.ENDPOINT),
        one("certificate", Text.FILE),
        one("private_key", Text.FILE),
        one("dnssec", new ValueType.Flag()),
        one("domain", Text.HOST_NAME),
        one("hostname", Text.HOST_NAME),
        list("allow", Text.PREFIX),
        list("forwarder", Text.PREFIX),
        list("other_realm", Text.PREFIX),
        one("contact", Text.MAILBOX),
        list("browse_domain", Text.NAME),
        one("max_push_sessions", new Range(1, 4096)),
        one("max_push_subscriptions", new Range(1, 65536)),
        one("max_connections", new Range(1, 4096)));
  }

  @Override
  public void check(ConfigSection section, List<ConfigSection> all, Problems problems) {
    section.get("domain").ifPresent(domain -> checkNotLocal("domain", domain, problems));
    section.get("hostname").ifPresent(name -> checkNotLocal("hostname", name, problems));
    for (Value endpoint : section.list("listen_tls")) {
      if (listen(all).contains(endpoint.text())) {
        String message = "listen_tls: %s is in listen too; give TLS a port of its own, such as 853";
        problems.add(new Problem(endpoint.line(), message.formatted(endpoint.text())));
      }
    }
    if (section.get("certificate").isEmpty()) {
      String message = "private_key needs certificate; set both, or neither for a self-signed one";
      section.get("private_key").ifPresent(key -> problems.add(new Problem(key.line(), message)));
    }
  }

  /** Checks that another section's {@code listen} has none of the DNS server's TCP ports. */
  static void checkListensApart(ConfigSection section, List<ConfigSection> all, Problems problems) {
    List<String> taken = new ArrayList<>(listen(all));
    in(all).list("listen_tls").forEach(endpoint -> taken.add(endpoint.text()));
    for (Value endpoint : section.list("listen")) {
      if (taken.contains(endpoint.text())) {
        String message = "listen: %s is the DNS server's; choose another port";
        problems.add(new Problem(endpoint.line(), message.formatted(endpoint.text())));
      }
    }
  }

  static List<String> listen(List<ConfigSection> all) {
    List<String> written = in(all).list("listen").stream().map(Value::text).distinct().toList();
    return written.isEmpty() ? List.of("127.0.0.1:5300") : written;
  }

  static Value domain(List<ConfigSection> all) {
    return in(all).get("domain", "home.arpa");
  }

  static Value hostname(List<ConfigSection> all) {
    return in(all).get("hostname", "lanspan." + domain(all).text());
  }

  /** Clients never send such a name to a unicast server (RFC 6762 §3). */
  static void checkNotLocal(String option, Value name, Problems problems) {
    if (Names.parse(name.text()).subdomain(Names.LOCAL)) {
      String message = "%s: '%s' is in .local, which is for multicast; use a name in home.arpa";
      problems.add(new Problem(name.line(), message.formatted(option, name.text())));
    }
  }

  private static ConfigSection in(List<ConfigSection> all) {
    return ConfigSection.ofType(TYPE, all).stream()
        .findFirst()
        .orElse(new ConfigSection(new DnsSection(), "", Problem.WHOLE_FILE, Map.of()));
  }
}
