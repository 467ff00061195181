package org.lanspan.diagnosis.internal.why;

import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.lanspan.api.control.Json;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.health.StatusReporter;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.server.Admission;
import org.lanspan.api.status.Inspector;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Client;
import org.lanspan.diagnosis.internal.browse.AllLinksBrowser;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Answers {@code why} and the status page's questions from a {@link GatewaySnapshot}, off the loop,
 * so that no DNS answer is delayed.
 */
@Component(
    immediate = true,
    service = {Inspector.class, GatewayInspector.class})
public final class GatewayInspector implements Inspector {
  private final Semaphore oneCopy = new Semaphore(1, true);
  private final EventLoop loop;
  private final StatusReporter reporter;
  private final AllLinksBrowser browser;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Catalog> catalogs = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Policy> policies = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Admission> servers = new CopyOnWriteArrayList<>();

  @Activate
  public GatewayInspector(
      @Reference EventLoop loop,
      @Reference StatusReporter reporter,
      @Reference AllLinksBrowser browser) {
    this.loop = loop;
    this.reporter = reporter;
    this.browser = browser;
  }

  @Override
  public List<StatusItem> items() throws InterruptedException {
    return reporter.report().items();
  }

  @Override
  public Json services() throws InterruptedException {
    return withSnapshot(Optional.empty(), VisibilityTable::of);
  }

  @Override
  public void survey() throws InterruptedException {
    browser.browse(Optional.empty());
  }

  @Override
  public Json why(String name, String from) throws InterruptedException {
    return explain(name, from).json();
  }

  WhyAnswer explain(String name, String from) throws InterruptedException {
    ServicePattern pattern = ServicePattern.parse(name);
    // Throws for a bad client before any link is asked.
    ClientGroup unused = gateway(List.of()).viewer(from);
    List<String> warnings =
        browser.browse(pattern.type()).orElse(List.of()).stream()
            .flatMap(result -> result.warning().stream())
            .toList();
    return withSnapshot(
        Optional.of(pattern),
        gateway -> ServiceExplainer.explain(gateway, pattern, gateway.viewer(from), warnings));
  }

  private <T> T withSnapshot(Optional<ServicePattern> pattern, Function<GatewaySnapshot, T> use)
      throws InterruptedException {
    oneCopy.acquire();
    try {
      return use.apply(gateway(CatalogSnapshot.copy(List.copyOf(catalogs), pattern, loop::call)));
    } finally {
      oneCopy.release();
    }
  }

  private GatewaySnapshot gateway(List<CatalogSnapshot> sources) throws InterruptedException {
    StatusReport status = reporter.report();
    AtomicReference<Rules> rules = new AtomicReference<>(Rules.NONE);
    loop.run(() -> policies.forEach(policy -> policy.follow(rules::set).cancel()));
    return new GatewaySnapshot(Objects.requireNonNull(rules.get()), sources, status, this::admit);
  }

  private Optional<Client> admit(InetAddress address) {
    return loop.call(() -> servers.stream().flatMap(it -> it.admit(address).stream()).findAny());
  }
}
