package org.lanspan.dns.internal;

import java.net.InetSocketAddress;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.server.Transport;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.dns.internal.transport.UdpEndpoint;
import org.lanspan.wire.MessageWriter;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Type;

/**
 * Puts one query to a throwaway DNS server at start, so that no client waits for classes to load.
 * That is nearly all that a first query costs.
 */
final class WarmUpQuery {
  private WarmUpQuery() {}

  static void run(Scheduler clock, UdpEndpoint.Sender response) {
    DnsSettings settings = DnsSettings.of(Map.of());
    InetSocketAddress loopback = settings.listen().get(0);
    DnsServer server = new DnsServer(clock, () -> false, settings);
    server.listening(settings.listen(), Transport.UDP);
    MessageWriter writer = new MessageWriter(0, 0, true);
    writer.question(settings.domain(), Type.NS, DClass.IN);
    byte[] query = writer.toBytes();
    server.datagrams(loopback, response).received(loopback, query, query.length);
    server.close();
  }
}
