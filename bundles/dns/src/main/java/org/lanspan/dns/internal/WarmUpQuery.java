package org.lanspan.dns.internal;

import java.net.InetSocketAddress;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.server.Transport;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.dns.internal.transport.UdpEndpoint;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSOutput;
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
    byte[] query = query();
    server.datagrams(loopback, response).received(loopback, query, query.length);
    server.close();
  }

  private static byte[] query() {
    DNSOutput out = new DNSOutput();
    out.writeByteArray(new byte[DnsHeader.BYTES]);
    out.writeU16At(1, 4);
    out.writeByteArray(Names.parse(DnsSettings.DOMAIN).toWire());
    out.writeU16(Type.NS);
    out.writeU16(DClass.IN);
    return out.toByteArray();
  }
}
