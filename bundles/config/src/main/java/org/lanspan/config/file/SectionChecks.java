package org.lanspan.config.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.policy.Share;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.config.schema.ValueType;
import org.lanspan.config.syntax.FileProblems;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.wire.Names;

/** Checks the options of a section against each other, and against the other sections. */
record SectionChecks(ConfigFile file, ConfigSection section, FileProblems problems) {

  void run() {
    for (OptionDeclaration option : section.kind().options()) {
      if (option.type() instanceof ValueType.Text text) {
        section.list(option.name()).forEach(value -> checkLinkName(option.name(), text, value));
      }
    }
    switch (section.kind().type()) {
      case "dns" -> checkDns();
      case "link" -> checkLink();
      case "share" -> checkShare();
      case "srp" -> checkSrp();
      case "status" -> checkStatus();
      default -> {}
    }
  }

  private void checkDns() {
    checkNotLocal("domain", "hostname");
    String clash = "listen_tls: %s is in listen too; give TLS a port of its own, such as 853";
    refuse("listen_tls", file.listen(), clash);
    if (!section.has("certificate")) {
      String message = "private_key needs certificate; set both, or neither for a self-signed one";
      section.get("private_key").ifPresent(key -> problems.add(key.line(), message));
    }
  }

  private void checkLink() {
    List<ConfigSection> links = file.sectionsOf("link");
    List<ConfigSection> earlier = links.subList(0, links.indexOf(section));
    new LinkLocationCheck(section, problems).check(earlier);
    checkNotLocal("zone", "host_zone");
    new ZoneConflictCheck(file, problems).checkLink(section, earlier);
    if (section.name().equals(Share.REGISTRAR)) {
      problems.add(
          section.line(),
          "a link cannot be named 'srp', which in a share stands for the registrar; choose another name");
    }
  }

  private void checkShare() {
    String message = "to: '%s' is the link that the services are on; name another";
    refuse("to", List.of(section.text("from")), message);
  }

  private void checkSrp() {
    checkOrder("min_lease", "max_lease");
    checkOrder("max_lease", "max_key_lease");
    checkOrder("min_ttl", "max_ttl");
    checkNotLocal("zone");
    new ZoneConflictCheck(file, problems).checkRegistrar(section);
  }

  private void checkStatus() {
    List<String> taken = new ArrayList<>(file.listen());
    taken.addAll(file.dns("listen_tls"));
    refuse("listen", taken, "listen: %s is the DNS server's; choose another port");
  }

  private void checkLinkName(String option, ValueType.Text type, Value value) {
    switch (type.kind()) {
      case LINK -> checkIsAmong(option, value, file.links());
      case LINK_OR_PREFIX -> {
        if (!value.text().contains("/")) {
          checkIsAmong(option, value, file.links());
        }
      }
      case LINK_OR_SRP -> {
        List<String> sources = new ArrayList<>(file.links());
        file.sectionsOf("srp").forEach(srp -> sources.add(Share.REGISTRAR));
        checkIsAmong(option, value, sources);
      }
      case LINK_WITH_ID ->
          whyNotLendable(value.text())
              .ifPresent(why -> problems.add(value.line(), option + ": " + value.quoted() + why));
      default -> {}
    }
  }

  private void checkIsAmong(String option, Value value, List<String> links) {
    if (!links.contains(value.text())) {
      String advice =
          links.isEmpty() ? "add a 'config link'" : Spelling.suggest(value.text(), links);
      problems.add(value.line(), option + ": there is no link " + value.quoted() + "; " + advice);
    }
  }

  private Optional<String> whyNotLendable(String name) {
    List<String> links = file.links();
    if (!links.contains(name)) {
      String advice =
          links.isEmpty() ? "add: config link '" + name + "'" : Spelling.suggest(name, links);
      return Optional.of(" is not a link here; " + advice);
    }
    ConfigSection link = file.sectionsOf("link").get(links.indexOf(name));
    if (link.has("relay")) {
      return Optional.of(" is itself behind a relay; grant it on that one");
    }
    return link.has("id")
        ? Optional.empty()
        : Optional.of(" has no id; add to its section: option id '1'");
  }

  /** Clients never send such a name to a unicast server (RFC 6762 §3). */
  private void checkNotLocal(String... options) {
    String message = "%s: '%s' is in .local, which is for multicast; use a name in home.arpa";
    for (String option : options) {
      section
          .get(option)
          .filter(name -> Names.parse(name.text()).subdomain(Names.LOCAL))
          .ifPresent(name -> problems.add(name.line(), message.formatted(option, name.text())));
    }
  }

  private void checkOrder(String lesser, String greater) {
    if (section.has(lesser)
        && section.has(greater)
        && Long.parseLong(section.text(lesser)) > Long.parseLong(section.text(greater))) {
      problems.add(section.lineOf(greater), greater + " is less than " + lesser + "; raise it");
    }
  }

  /** Reports each of the option's values that is one of those taken. */
  private void refuse(String option, List<String> taken, String format) {
    section.list(option).stream()
        .filter(value -> taken.contains(value.text()))
        .forEach(value -> problems.add(value.line(), format.formatted(value.text())));
  }
}
