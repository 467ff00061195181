package org.lanspan.dns.internal;

import java.net.InetSocketAddress;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.server.Transport;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Type;

/**
 * One query, put to a server that has no sockets and is then dropped. The first query loads and
 * links many classes, which no client should wait for.
 */
final class Rehearsal {
  private Rehearsal() {}

  static void run(Scheduler clock, Datagrams.Sender response) {
    Settings settings = Settings.of(Map.of());
    InetSocketAddress loopback = settings.listen().get(0);
    Server server = new Server(clock, () -> false, settings);
    server.listening(settings.listen(), Transport.UDP);
    byte[] query = query();
    server.datagrams(loopback, response).received(loopback, query, query.length);
    server.close();
  }

  private static byte[] query() {
    DNSOutput out = new DNSOutput();
    out.writeByteArray(new byte[DnsHeader.BYTES]);
    out.writeU16At(1, 4);
    out.writeByteArray(Names.parse(Settings.DOMAIN).toWire());
    out.writeU16(Type.NS);
    out.writeU16(DClass.IN);
    return out.toByteArray();
  }
}
