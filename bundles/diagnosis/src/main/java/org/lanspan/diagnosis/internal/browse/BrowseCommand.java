package org.lanspan.diagnosis.internal.browse;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.api.control.Table;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.diagnosis.internal.ServiceText;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.wire.Names;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.xbill.DNS.Name;

/** {@code lanspan browse}. It asks the links, so it also lists what no client would be shown. */
@Component(immediate = true)
@CommandSyntax(
    name = "browse",
    operands = "[TYPE]",
    summary = "List the services on every link; TYPE is like _ipp._tcp")
public final class BrowseCommand implements ControlCommand {
  private static final int TIMEOUT_SECONDS = 10;

  /** A list stays in memory until its client has taken it. */
  private final Semaphore oneList = new Semaphore(1, true);

  private final EventLoop loop;
  private final MemoryBudget memory;
  private final AllLinksBrowser browser;

  @Activate
  public BrowseCommand(
      @Reference EventLoop loop,
      @Reference MemoryBudget memory,
      @Reference AllLinksBrowser browser) {
    this.loop = loop;
    this.memory = memory;
    this.browser = browser;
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
    List<LinkBrowse.Result> results = browser.browse(type).orElse(null);
    if (results == null) {
      invocation.error("lanspan: the browse was cut short; see `lanspan status`");
      return FAILED;
    }
    if (!oneList.tryAcquire(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
      invocation.error("lanspan: another browse is waiting for its output to be read");
      return FAILED;
    }
    try {

      BrowseResults found =
          loop.call(() -> BrowseResults.of(results, invocation.json(), maxCharacters()));
      List<String> warnings = results.isEmpty() ? List.of("no link is served") : found.warnings();
      report(found.services(), warnings, invocation);
    } finally {
      oneList.release();
    }
    return DONE;
  }

  private int maxCharacters() {
    return memory.isShort()
        ? BrowseResults.MAX_CHARACTERS_WHEN_SHORT
        : BrowseResults.MAX_CHARACTERS;
  }

  /** Reads {@code _ipp._tcp}, with or without {@code .local}, or just {@code ipp}. */
  static Name serviceType(String typed) {
    String text = typed.matches("_?[A-Za-z0-9-]+") ? "_" + typed.replace("_", "") + "._tcp" : typed;
    Name name = Names.parse(text);
    Optional<Name> local =
        name.subdomain(Names.LOCAL) ? Optional.of(name) : Names.move(name, Name.root, Names.LOCAL);
    return local
        .filter(type -> DnsSdName.of(type).isBrowseName())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + typed + "' is not a service type, such as _ipp._tcp"));
  }

  private static void report(List<BrowseRow> rows, List<String> warnings, Invocation out) {
    rows.sort(
        Comparator.comparing(BrowseRow::link)
            .thenComparing(row -> row.service().type())
            .thenComparing(row -> row.service().name(), String.CASE_INSENSITIVE_ORDER));
    if (out.json()) {
      List<Json> found = rows.stream().map(BrowseRow::json).toList();
      out.print(new Json().with("services", found).with("warnings", warnings).toString());
      return;
    }
    Table table = new Table().row("LINK", "TYPE", "NAME", "HOST", "PORT", "ADDRESSES");
    for (BrowseRow row : rows) {
      ServiceText service = row.service();
      boolean resolved = !service.host().isEmpty();
      table.row(
          row.link(),
          service.type(),
          service.name(),
          resolved ? service.host() : "-",
          resolved ? String.valueOf(service.port()) : "-",
          service.addresses().isEmpty() ? "-" : String.join(" ", service.addresses()));
    }
    (rows.isEmpty() ? List.of("No services found.") : table.lines()).forEach(out::print);
    warnings.forEach(warning -> out.error("lanspan: " + warning));
  }
}
