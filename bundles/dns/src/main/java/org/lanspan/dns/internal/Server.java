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
import org.lanspan.api.zone.Apex;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** The parts of the server joined together, without sockets. */
final class Server {
  final Access access;
  final ZoneTable zones;
  final ZoneAuthority authority;
  final Dispatcher dispatcher;
  final Connections connections;

  private final Presence presence;
  private final OwnRecords own;
  private final Router router;
  private final Unanswered unanswered;
  private final SignerGap gap;
  private final Waiting waiting;
  private final CostlyQuestions costly;

  Server(Scheduler clock, MemoryBudget memory, Settings settings) {
    waiting = new Waiting(memory);
    access = new Access(clock, this::accessChanged);
    zones = new ZoneTable(clock, settings, this::changed);
    presence = new Presence(access);
    own = new OwnRecords(zones, presence, settings);
    router = new Router(zones, own);
    authority = new ZoneAuthority(zones, router);
    unanswered = new Unanswered(clock);
    gap = new SignerGap(clock);
    costly = new CostlyQuestions(clock);
    Queries queries = new Queries(authority, router, own, gap, waiting, costly, unanswered);
    dispatcher = new Dispatcher(clock, memory, access, queries, waiting, unanswered);
    connections = new Connections(clock, memory, access, dispatcher);
    configure(settings);
  }

  void configure(Settings settings) {
    access.configure(settings);
    connections.configure(settings);
    own.configure(settings);
    zones.configure(settings);
    accessChanged();
    signerChanged();
  }

  void listening(List<InetSocketAddress> endpoints, Transport... transports) {
    for (Transport transport : transports) {
      presence.listening(transport, endpoints);
    }
    changed();
  }

  Datagrams datagrams(InetSocketAddress local, Datagrams.Sender sender) {
    return new Datagrams(local, access, dispatcher, sender);
  }

  void add(ProtocolOffer offer) {
    own.add(offer);
    changed();
  }

  void add(Signer signer) {
    own.add(signer);
    signerChanged();
  }

  void remove(ProtocolOffer offer) {
    own.remove(offer);
    changed();
  }

  void remove(Signer signer) {
    own.remove(signer);
    signerChanged();
    waiting.abandon(signer);
  }

  void remove(OpcodeHandler handler) {
    dispatcher.opcodes.remove(handler);
    waiting.abandon(handler);
  }

  void remove(SessionHandler handler) {
    connections.sessions.remove(handler);
    connections.shutDown(connection -> connection.uses(handler));
  }

  /** Clients that wait get SERVFAIL, so call this before the sockets close. */
  void close() {
    waiting.abandon(authority);
    waiting.abandon(gap);
    gap.signerMissing(false);
    connections.shutDown(connection -> true);
    authority.close();
    zones.close();
    access.close();
    dispatcher.forgetPrepared();
  }

  String zoneList() {
    return ZoneFile.text(own.settings(), zones.names());
  }

  List<StatusItem> status() {
    Settings settings = own.settings();
    StatusItem.Builder item =
        StatusItem.of("server", "dns")
            .fact("domain", Names.text(settings.domain()))
            .fact("hostname", Names.text(settings.hostname()));
    dispatcher.report(item);
    connections.report(item);
    item.counter("costly_refused", costly.refused());
    settings.problems().forEach(item::problem);
    if (gap.isOverdue()) {
      item.problem("dnssec is on but no bundle is signing, so answers are not signed");
    }
    Name host = settings.hostname();
    zones.closest(host, route -> !route.apex().name().equals(host)).stream()
        .map(ZoneTable.Route::apex)
        .map(Apex::name)
        .findFirst()
        .ifPresent(
            apex ->
                item.problem(
                    "hostname %s is inside the zone %s, where a device may claim it (RFC 8766 §6.2); set hostname to a name outside"
                        .formatted(Names.text(host), Names.text(apex))));
    List<StatusItem> items = new ArrayList<>(List.of(item.build()));
    items.addAll(unanswered.status());
    return items;
  }

  private void signerChanged() {
    changed();
    gap.signerMissing(own.settings().dnssec() && own.signer() == null);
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
