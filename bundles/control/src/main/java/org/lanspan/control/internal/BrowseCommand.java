package org.lanspan.control.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.api.control.Table;
import org.lanspan.wire.Names;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.xbill.DNS.Name;

/** {@code lanspan browse}. It asks the links, so it also lists what no client would be shown. */
@Component(immediate = true)
public final class BrowseCommand implements ControlCommand {
  private final Surveyor surveyor;

  @Activate
  public BrowseCommand(@Reference Surveyor surveyor) {
    this.surveyor = surveyor;
  }

  @Override
  public String name() {
    return "browse";
  }

  @Override
  public int run(Invocation invocation) throws InterruptedException {
    Optional<Name> type;
    try {
      type = invocation.arguments().stream().findFirst().map(BrowseCommand::serviceType);
    } catch (IllegalArgumentException e) {
      invocation.error("lanspan: " + e.getMessage());
      return WRONG_USAGE;
    }
    List<Survey.Result> results = surveyor.survey(type).orElse(null);
    if (results == null) {
      invocation.error("lanspan: the browse was cut short; see `lanspan status`");
      return FAILED;
    }
    List<Service> services = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (Survey.Result result : results) {
      services.addAll(result.services());
      result.warning().ifPresent(warnings::add);
    }
    if (results.isEmpty()) {
      warnings.add("no link is served");
    }
    report(services, warnings, invocation);
    return DONE;
  }

  /** Reads {@code _ipp._tcp}, with or without {@code .local}, or just {@code ipp}. */
  static Name serviceType(String typed) {
    String text = typed.matches("_?[A-Za-z0-9-]+") ? "_" + typed.replace("_", "") + "._tcp" : typed;
    Name name = Names.parse(text);
    Optional<Name> local =
        name.subdomain(Names.LOCAL) ? Optional.of(name) : Names.move(name, Name.root, Names.LOCAL);
    return local
        .filter(type -> type.labels() >= 4 && Names.label(type, type.labels() - 3)[0] == '_')
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + typed + "' is not a service type, such as _ipp._tcp"));
  }

  private static void report(List<Service> services, List<String> warnings, Invocation out) {
    services.sort(
        Comparator.comparing(Service::link)
            .thenComparing(Service::type)
            .thenComparing(Service::name, String.CASE_INSENSITIVE_ORDER));
    if (out.json()) {
      List<Json> found = services.stream().map(Service::json).toList();
      out.print(new Json().with("services", found).with("warnings", warnings).toString());
      return;
    }
    Table table = new Table().row("LINK", "TYPE", "NAME", "HOST", "PORT", "ADDRESSES");
    for (Service service : services) {
      boolean resolved = !service.host().isEmpty();
      table.row(
          service.link(),
          service.type(),
          service.name(),
          resolved ? service.host() : "-",
          resolved ? String.valueOf(service.port()) : "-",
          service.addresses().isEmpty() ? "-" : String.join(" ", service.addresses()));
    }
    (services.isEmpty() ? List.of("No services found.") : table.lines()).forEach(out::print);
    warnings.forEach(warning -> out.error("lanspan: " + warning));
  }
}
