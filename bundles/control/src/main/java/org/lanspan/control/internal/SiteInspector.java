package org.lanspan.control.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.lanspan.api.control.Json;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.server.Admission;
import org.lanspan.api.status.Inspector;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Client;
import org.lanspan.control.internal.why.Explanation;
import org.lanspan.control.internal.why.Inventory;
import org.lanspan.control.internal.why.Site;
import org.lanspan.control.internal.why.Source;
import org.lanspan.control.internal.why.Viewer;
import org.lanspan.control.internal.why.Wanted;
import org.lanspan.control.internal.why.Why;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Copies a {@link Site} off the loop, so that reasoning about it delays no answer. */
@Component(
    immediate = true,
    service = {Inspector.class, SiteInspector.class})
public final class SiteInspector implements Inspector {
  private final Semaphore oneCopy = new Semaphore(1, true);
  private final EventLoop loop;
  private final Reporter reporter;
  private final Surveyor surveyor;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Catalog> catalogs = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Policy> policies = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Admission> servers = new CopyOnWriteArrayList<>();

  @Activate
  public SiteInspector(
      @Reference EventLoop loop, @Reference Reporter reporter, @Reference Surveyor surveyor) {
    this.loop = loop;
    this.reporter = reporter;
    this.surveyor = surveyor;
  }

  @Override
  public List<StatusItem> items() throws InterruptedException {
    return reporter.report().items();
  }

  @Override
  public Json services() throws InterruptedException {
    return withSite(Optional.empty(), Inventory::of);
  }

  @Override
  public void survey() throws InterruptedException {
    surveyor.survey(Optional.empty());
  }

  @Override
  public Json why(String name, String from) throws InterruptedException {
    return explain(name, from).json();
  }

  Explanation explain(String name, String from) throws InterruptedException {
    Wanted wanted = Wanted.parse(name);
    // Throws for a bad client before any link is asked.
    Viewer unused = site(List.of()).viewer(from);
    List<String> warnings =
        surveyor.survey(wanted.type()).orElse(List.of()).stream()
            .flatMap(result -> result.warning().stream())
            .toList();
    return withSite(
        Optional.of(wanted), site -> Why.explain(site, wanted, site.viewer(from), warnings));
  }

  private <T> T withSite(Optional<Wanted> wanted, Function<Site, T> use)
      throws InterruptedException {
    oneCopy.acquire();
    try {
      return use.apply(site(Source.copy(List.copyOf(catalogs), wanted, loop::call)));
    } finally {
      oneCopy.release();
    }
  }

  private Site site(List<Source> sources) throws InterruptedException {
    List<StatusItem> items = items();
    AtomicReference<Rules> rules = new AtomicReference<>(Rules.NONE);
    loop.run(() -> policies.forEach(policy -> policy.follow(rules::set).cancel()));
    return new Site(Objects.requireNonNull(rules.get()), sources, items, this::admit);
  }

  private Optional<Client> admit(InetAddress address) {
    return loop.call(() -> servers.stream().flatMap(it -> it.admit(address).stream()).findAny());
  }
}
