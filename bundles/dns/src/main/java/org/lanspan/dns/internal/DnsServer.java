package org.lanspan.dns.internal;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.server.OpcodeHandler;
import org.lanspan.api.server.ProtocolOffer;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Signer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.dns.internal.access.ClientAccess;
import org.lanspan.dns.internal.access.ServerAddresses;
import org.lanspan.dns.internal.request.CostlyQuestionLimit;
import org.lanspan.dns.internal.request.QueryProcessor;
import org.lanspan.dns.internal.request.RequestDispatcher;
import org.lanspan.dns.internal.request.SignerWait;
import org.lanspan.dns.internal.request.UnansweredQueries;
import org.lanspan.dns.internal.request.WaitingRequests;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.dns.internal.transport.DnsConnectionTable;
import org.lanspan.dns.internal.transport.UdpEndpoint;
import org.lanspan.dns.internal.zone.AdministrativeRecords;
import org.lanspan.dns.internal.zone.ForwardingListFile;
import org.lanspan.dns.internal.zone.ZoneAuthority;
import org.lanspan.dns.internal.zone.ZoneRouter;
import org.lanspan.dns.internal.zone.ZoneTable;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** The unicast DNS server without sockets: builds and configures its parts, and gives status. */
public final class DnsServer {
  public final ClientAccess access;
  public final ZoneTable zones;
  public final ZoneAuthority authority;
  public final RequestDispatcher dispatcher;
  public final DnsConnectionTable connections;

  private final ServerAddresses serverAddresses;
  private final AdministrativeRecords administrative;
  private final UnansweredQueries unanswered;
  private final SignerWait signerWait;
  private final WaitingRequests waiting;
  private final CostlyQuestionLimit costly;

  DnsServer(Scheduler clock, MemoryBudget memory, DnsSettings settings) {
    waiting = new WaitingRequests(memory);
    access = new ClientAccess(clock, this::accessChanged);
    zones = new ZoneTable(clock, settings, this::changed);
    serverAddresses = new ServerAddresses(access);
    administrative = new AdministrativeRecords(zones, serverAddresses);
    ZoneRouter router = new ZoneRouter(zones, administrative);
    authority = new ZoneAuthority(zones, router);
    unanswered = new UnansweredQueries(clock);
    signerWait = new SignerWait(clock);
    costly = new CostlyQuestionLimit(clock);
    QueryProcessor queries =
        new QueryProcessor(
            authority, router, administrative, signerWait, waiting, costly, unanswered);
    dispatcher = new RequestDispatcher(clock, memory, access, queries, waiting, unanswered);
    connections = new DnsConnectionTable(clock, memory, access, dispatcher);
    configure(settings);
  }

  void configure(DnsSettings settings) {
    access.configure(settings);
    connections.configure(settings);
    zones.configure(settings);
    accessChanged();
    signerChanged();
  }

  public void listening(List<InetSocketAddress> endpoints, Transport... transports) {
    for (Transport transport : transports) {
      serverAddresses.listening(transport, endpoints);
    }
    changed();
  }

  UdpEndpoint datagrams(InetSocketAddress local, UdpEndpoint.Sender sender) {
    return new UdpEndpoint(local, access, dispatcher, sender);
  }

  public void add(ProtocolOffer offer) {
    administrative.add(offer);
    changed();
  }

  public void add(Signer signer) {
    administrative.signer.add(signer);
    signerChanged();
  }

  public void remove(ProtocolOffer offer) {
    administrative.remove(offer);
    changed();
  }

  public void remove(Signer signer) {
    administrative.signer.remove(signer);
    signerChanged();
    waiting.abandon(signer);
  }

  public void remove(OpcodeHandler handler) {
    dispatcher.opcodes.remove(handler);
    waiting.abandon(handler);
  }

  void remove(SessionHandler handler) {
    connections.sessions.remove(handler);
    connections.shutDown(connection -> connection.uses(handler));
  }

  /** Stops waiting for the successors of the links and zones that have gone. */
  public void forgetDeparted() {
    access.forgetDeparted();
    zones.forgetDeparted();
  }

  /** Clients that wait get SERVFAIL, so call this before the sockets close. */
  public void close() {
    waiting.abandon(authority);
    waiting.abandon(signerWait);
    signerWait.signerMissing(false);
    connections.shutDown(connection -> true);
    authority.close();
    zones.close();
    access.close();
    dispatcher.forgetPrepared();
  }

  String zoneList() {
    return ForwardingListFile.text(zones.settings(), zones.names());
  }

  public List<StatusItem> status() {
    DnsSettings settings = zones.settings();
    StatusItem.Builder item =
        StatusItem.of("server", "dns")
            .fact("domain", Names.text(settings.domain()))
            .fact("hostname", Names.text(settings.hostname()));
    dispatcher.report(item);
    connections.report(item);
    item.counter("costly_refused", costly.refused());
    settings.problems().forEach(item::problem);
    if (signerWait.isOverdue()) {
      item.problem("dnssec is on but no bundle is signing, so answers are not signed");
    }
    Name host = settings.hostname();
    List<ZoneTable.Route> around = zones.closest(host, route -> !route.apex().name().equals(host));
    if (!around.isEmpty()) {
      item.problem(
          "hostname %s is inside the zone %s, where a device may claim it (RFC 8766 §6.2); set hostname to a name outside"
              .formatted(Names.text(host), Names.text(around.get(0).apex().name())));
    }
    List<StatusItem> items = new ArrayList<>(List.of(item.build()));
    items.addAll(unanswered.status());
    return items;
  }

  private void signerChanged() {
    changed();
    signerWait.signerMissing(zones.settings().dnssec() && administrative.signer.get() == null);
  }

  private void accessChanged() {
    connections.accessChanged();
    changed();
  }

  private void changed() {
    dispatcher.forgetPrepared();
    authority.changed();
  }
}
