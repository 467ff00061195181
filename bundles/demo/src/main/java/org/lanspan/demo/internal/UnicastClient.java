package org.lanspan.demo.internal;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lanspan.wire.Edns;
import org.lanspan.wire.Names;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Discovers services as a client on another link would: by unicast DNS alone (RFC 6763). */
record UnicastClient(InetSocketAddress server) {
  /** More than the six seconds after which the proxy gives up (RFC 8766 §5.6). */
  private static final int TIMEOUT_MILLIS = 7000;

  record Found(Name instance, Name host, InetSocketAddress endpoint) {}

  List<Name> browseDomains(String domain) throws IOException {
    return pointers(Names.parse("b._dns-sd._udp." + domain));
  }

  List<Found> services(String type, Name zone) throws IOException {
    List<Found> found = new ArrayList<>();
    for (Name instance : pointers(Names.parse(type + "." + Names.text(zone)))) {
      for (SRVRecord srv : ask(instance, Type.SRV, SRVRecord.class)) {
        List<ARecord> addresses = ask(srv.getTarget(), Type.A, ARecord.class);
        if (!addresses.isEmpty()) {
          var endpoint = new InetSocketAddress(addresses.get(0).getAddress(), srv.getPort());
          found.add(new Found(instance, srv.getTarget(), endpoint));
        }
      }
    }
    return found;
  }

  private List<Name> pointers(Name name) throws IOException {
    return ask(name, Type.PTR, PTRRecord.class).stream().map(PTRRecord::getTarget).toList();
  }

  private <R extends Record> List<R> ask(Name name, int type, Class<R> form) throws IOException {
    Message query = Message.newQuery(Record.newRecord(name, type, DClass.IN));
    query.addRecord(new OPTRecord(Edns.UDP_BYTES, 0, 0), Section.ADDITIONAL);
    byte[] wire = query.toWire();
    try (DatagramSocket socket = new DatagramSocket(0, server.getAddress())) {
      socket.connect(server);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      socket.send(new DatagramPacket(wire, wire.length));
      DatagramPacket packet = new DatagramPacket(new byte[Edns.UDP_BYTES], Edns.UDP_BYTES);
      socket.receive(packet);
      Message response = new Message(Arrays.copyOf(packet.getData(), packet.getLength()));
      return response.getSection(Section.ANSWER).stream()
          .filter(form::isInstance)
          .map(form::cast)
          .toList();
    }
  }
}
