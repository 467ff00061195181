package org.lanspan.push.internal.watch.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lanspan.api.net.Addresses;
import org.lanspan.push.internal.watch.PushServerDiscovery;
import org.lanspan.push.internal.watch.WatchOptions;
import org.lanspan.wire.Edns;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Asks resolvers in turn over UDP. dnsjava's own resolver would start a thread and a shutdown hook
 * that outlive this bundle.
 */
public record UdpResolvers(List<InetSocketAddress> addresses)
    implements PushServerDiscovery.Lookup {
  private static final int TIMEOUT_MILLIS = 2_000;
  private static final int ROUNDS = 2;

  /** Those of a resolv.conf, or loopback if it names none, as for the C library. */
  public static UdpResolvers listedIn(Path file) throws IOException {
    List<InetSocketAddress> addresses = new ArrayList<>();
    for (String line :
        Files.exists(file) ? Files.readAllLines(file, ISO_8859_1) : List.<String>of()) {
      String[] words = line.trim().split("[\\s#;]+", -1);
      if (words.length > 1 && words[0].equals("nameserver")) {
        try {
          addresses.add(new InetSocketAddress(Addresses.parse(words[1]), WatchOptions.DNS_PORT));
        } catch (IllegalArgumentException e) {
          // One with a scope, or a mistake: the others may do.
        }
      }
    }
    if (addresses.isEmpty()) {
      addresses.add(new InetSocketAddress(Addresses.parse("127.0.0.1"), WatchOptions.DNS_PORT));
    }
    return new UdpResolvers(addresses);
  }

  @Override
  public Message ask(Name name, int type) throws IOException {
    Message query = Message.newQuery(Record.newRecord(name, type, DClass.IN));
    query.addRecord(new OPTRecord(Edns.UDP_BYTES, 0, 0), Section.ADDITIONAL);
    IOException failure = null;
    for (int attempt = 0; attempt < ROUNDS * addresses.size(); attempt++) {
      try {
        return exchange(query, addresses.get(attempt % addresses.size()));
      } catch (IOException e) {
        failure = e;
      }
    }
    throw new IOException(
        "the resolver " + Addresses.text(addresses.get(0)) + " does not answer; try --resolver",
        failure);
  }

  private static Message exchange(Message query, InetSocketAddress resolver) throws IOException {
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(resolver);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      byte[] wire = query.toWire();
      socket.send(new DatagramPacket(wire, wire.length));
      DatagramPacket packet = new DatagramPacket(new byte[Edns.UDP_BYTES], Edns.UDP_BYTES);
      socket.receive(packet);
      return read(query, Arrays.copyOf(packet.getData(), packet.getLength()));
    }
  }

  public static Message read(Message query, byte[] wire) throws IOException {
    Message response;
    try {
      response = new Message(wire);
    } catch (IOException e) {
      throw new IOException("the response is malformed", e);
    }
    if (response.getHeader().getID() != query.getHeader().getID()
        || !response.getHeader().getFlag(Flags.QR)
        || response.getHeader().getOpcode() != Opcode.QUERY
        || !query.getQuestion().equals(response.getQuestion())) {
      throw new IOException("the response is to another query");
    }
    return response;
  }
}
