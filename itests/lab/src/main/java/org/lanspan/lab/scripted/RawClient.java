package org.lanspan.lab.scripted;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Host;
import org.lanspan.lab.Link;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.Wait;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** A DNS client over UDP, for the queries that dig cannot send. It never retransmits. */
public final class RawClient implements AutoCloseable {
  private final BlockingQueue<byte[]> replies = new LinkedBlockingQueue<>();
  private final UdpSocket socket;
  private final String server;
  private final int port;

  public RawClient(Host host, Link link, String server, int port) {
    this.server = server;
    this.port = port;
    Family family = server.contains(":") ? Family.IPV6 : Family.IPV4;
    socket = new UdpSocket(host, link, family, 0, replies::add);
  }

  public static Record question(String name, int type) {
    return Record.newRecord(Name.fromConstantString(name), type, DClass.IN);
  }

  public void send(byte[] query) {
    socket.send(UdpSocket.ANY, server, port, query, Duration.ZERO);
  }

  public Message receive() {
    byte[] reply = Unchecked.get(() -> replies.poll(Wait.PATIENCE.toSeconds(), SECONDS));
    if (reply == null) {
      throw new IllegalStateException("no reply from " + server);
    }
    return Unchecked.get(() -> new Message(reply));
  }

  public Message ask(Message query) {
    send(query.toWire());
    return receive();
  }

  @Override
  public void close() {
    socket.close();
  }
}
