package org.lanspan.srp.internal.zone;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Suppression;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.Zone;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Visibility;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.Registry;
import org.lanspan.srp.internal.update.RegistrarSettings;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Serves the SRP registry as a DNS {@link Zone}: under both registration domains, and in any
 * reverse zones. It is also the {@link Catalog} named {@code srp}, which {@code why} reads.
 */
public final class RegistryZone implements Zone, Catalog {
  private final RegistryAnswers answers;
  private RegistrarSettings settings;
  private Audience visibleTo = Audience.parse(List.of());
  private Rules rules = Rules.NONE;
  private @Nullable ZoneHost server;
  private @Nullable RegistrationDomains domains;
  private List<Apex> apexes = List.of();

  public RegistryZone(
      Scheduler clock, Registry registry, RegistrarSettings settings, long firstSerial) {
    this.settings = settings;
    answers = new RegistryAnswers(clock, registry, this::settings, firstSerial);
  }

  public RegistrarSettings settings() {
    return settings;
  }

  /** Empty before a DNS server is known, or if its domain leaves no room for the default zone. */
  public Optional<RegistrationDomains> domains() {
    return Optional.ofNullable(domains);
  }

  public boolean lacksName() {
    return server != null && domains == null;
  }

  public void configure(RegistrarSettings next) {
    List<Apex> before = apexes;
    settings = next;
    findDomains();
    answers.invalidateAll();
    if (server != null && (!before.equals(apexes) || !settings.reverse().isEmpty())) {
      server.zoneChanged();
    }
  }

  public void close() {
    answers.close();
  }

  @Override
  public Audience visibleTo() {
    return visibleTo;
  }

  public void setVisibleTo(Audience next) {
    if (!next.equals(visibleTo)) {
      visibleTo = next;
      policyChanged();
    }
  }

  public Rules rules() {
    return rules;
  }

  public void setRules(Rules next) {
    rules = next;
    if (!visibleTo.isEmpty()) {
      policyChanged();
    }
  }

  @Override
  public Cancellable attach(ZoneHost host) {
    server = host;
    findDomains();
    return () -> server = server == host ? null : server;
  }

  @Override
  public List<Apex> apexes() {
    return apexes;
  }

  @Override
  public boolean covers(Apex apex, Name name) {
    return apex.role() != Apex.Role.REVERSE || ReverseZones.covers(settings.reverse(), name);
  }

  @Override
  public boolean admits(Client client) {
    return !visibility(client).sight().isNothing();
  }

  /** A serial that changed would tell a client with a share when hidden registrations change. */
  @Override
  public long serial(Client client) {
    return visibility(client).seesWholeSource() ? answers.serial() : 0;
  }

  @Override
  public Cancellable answer(Apex apex, Query query, Consumer<Answer> reply) {
    reply.accept(answers.answer(question(apex, query), visibility(query.client())));
    return Cancellable.DONE;
  }

  @Override
  public Cancellable watch(Apex apex, Query query, Watcher watcher) {
    return answers.watch(question(apex, query), () -> visibility(query.client()), watcher);
  }

  @Override
  public String linkName() {
    return Share.REGISTRAR;
  }

  @Override
  public Suppression suppression() {
    return AddressFilter.REGISTRATIONS;
  }

  @Override
  public Stream<Record> records(int type) {
    return answers.everything().filter(record -> type == Type.ANY || record.getType() == type);
  }

  private Visibility visibility(Client client) {
    return Visibility.byUnicast(rules, AddressFilter.REGISTRATIONS, visibleTo, client);
  }

  private RegistryQuestion question(Apex apex, Query query) {
    boolean reverse = apex.role() == Apex.Role.REVERSE;
    Name domain = reverse && domains != null ? domains.zone() : apex.name();
    return new RegistryQuestion(query.name(), query.type(), domain, reverse);
  }

  private void policyChanged() {
    answers.invalidateAll();
    if (server != null) {
      server.zoneChanged();
    }
  }

  private void findDomains() {
    ZoneHost host = server;
    if (host != null) {
      domains =
          settings
              .zone()
              .or(() -> Names.child("srp".getBytes(UTF_8), host.domain()))
              .map(zone -> new RegistrationDomains(zone, host.hostname()))
              .orElse(null);
    }
    Map<Name, Apex> byName = new LinkedHashMap<>();
    if (domains != null) {
      // Only one domain is for browsing, or every service would be listed twice.
      byName.put(domains.zone(), new Apex(domains.zone(), Apex.Role.SERVICES, List.of()));
      byName.putIfAbsent(
          RegistrationDomains.DEFAULT,
          new Apex(RegistrationDomains.DEFAULT, Apex.Role.HOSTS, List.of()));
      settings.reverse().stream()
          .flatMap(prefix -> ReverseZones.apexes(prefix).stream())
          .forEach(name -> byName.putIfAbsent(name, new Apex(name, Apex.Role.REVERSE, List.of())));
    }
    apexes = List.copyOf(byName.values());
  }
}
