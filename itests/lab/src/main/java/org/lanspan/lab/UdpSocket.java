package org.lanspan.lab;

import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.lanspan.api.net.Family;

/** A UDP socket on a host. Java cannot enter a namespace, so a small script holds it. */
public final class UdpSocket implements AutoCloseable {
  /** As a source address: whichever the kernel picks. */
  public static final String ANY = "-";

  /** A packet, and who sent it. */
  public record Datagram(String source, int port, String hex) {
    public byte[] bytes() {
      return HexFormat.of().parseHex(hex);
    }
  }

  private final Program script;

  /**
   * Binds the port, or any for 0. On port 5353 it also joins the mDNS group. The receiver runs on
   * the socket's own thread.
   */
  public UdpSocket(Host host, Link link, Family family, int port, Consumer<byte[]> receiver) {
    this(datagram -> receiver.accept(datagram.bytes()), host, link, family, port);
  }

  public UdpSocket(Consumer<Datagram> receiver, Host host, Link link, Family family, int port) {
    script =
        host.start(
                "udp",
                Redirect.PIPE,
                Prerequisites.PYTHON,
                "-IS",
                host.lab().resource("udp_socket.py").toString(),
                link.name(),
                family == Family.IPV4 ? "4" : "6",
                Integer.toString(port))
            .awaitLog("bound");
    Thread reader = new Thread(() -> read(receiver), "udp-" + host.name());
    reader.setDaemon(true);
    reader.start();
  }

  /** Sends after the delay, which the script times so that the JVM's pauses do not add to it. */
  public void send(String source, String destination, int port, byte[] bytes, Duration delay) {
    script.writeLine(
        "%d %s %s %d %s"
            .formatted(
                delay.toNanos(), source, destination, port, HexFormat.of().formatHex(bytes)));
  }

  private void read(Consumer<Datagram> receiver) {
    try {
      script
          .output()
          .lines()
          .map(line -> line.split(" ", -1))
          // Killing the script may cut its last line short.
          .filter(words -> words.length == 3)
          .map(words -> new Datagram(words[0], Integer.parseInt(words[1]), words[2]))
          .forEach(receiver);
    } catch (UncheckedIOException closed) {
      // Ending a process closes its pipe under the reader.
    }
  }

  @Override
  public void close() {
    script.close();
  }
}
