package org.lanspan.container;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Arrays;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Sends DNS queries to a port on loopback over UDP. It never retransmits, so a lost query shows.
 */
record LoopbackDnsClient(int port) {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** Longer than the server waits for a device. */
  private static final int TIMEOUT_MILLIS = 15_000;

  static LoopbackDnsClient ofFreePort() {
    try (ServerSocket probe = new ServerSocket(0, 1, LOOPBACK)) {
      return new LoopbackDnsClient(probe.getLocalPort());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The server's {@code listen} option for it. */
  String[] endpoint() {
    return new String[] {LOOPBACK.getHostAddress() + ":" + port};
  }

  Message ask(String name, int type) throws IOException {
    byte[] query =
        Message.newQuery(Record.newRecord(Name.fromString(name), type, DClass.IN)).toWire();
    try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
      socket.connect(LOOPBACK, port);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      socket.send(new DatagramPacket(query, query.length));
      DatagramPacket reply = new DatagramPacket(new byte[512], 512);
      socket.receive(reply);
      return new Message(Arrays.copyOf(reply.getData(), reply.getLength()));
    }
  }

  List<String> lookup(String name, int type) throws IOException {
    return ask(name, type).getSection(Section.ANSWER).stream().map(Record::rdataToString).toList();
  }

  List<String> addresses(String name) throws IOException {
    return lookup(name, Type.A);
  }
}
