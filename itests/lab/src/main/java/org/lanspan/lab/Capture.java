package org.lanspan.lab;

import java.lang.ProcessBuilder.Redirect;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.lanspan.api.net.Addresses;

/** Records the packets on a lab link with tcpdump. */
public final class Capture implements AutoCloseable {
  /** IEEE 802's EtherType for experiments. */
  private static final int MARKER = 0x88b5;

  private static final String SEND_MARKER =
      """
      import socket
      s = socket.socket(socket.AF_PACKET, socket.SOCK_RAW)
      s.sendto(bytes.fromhex('020000000000' * 2 + '%x') + bytes(46), ('switch', 0))
      """
          .formatted(MARKER);

  private final Host bridge;
  private final Link link;
  private final Path file;
  private final Program tcpdump;
  private int markers;

  Capture(Host bridge, Link link) {
    this.bridge = bridge;
    this.link = link;
    file = bridge.lab().newPath(link.name() + ".pcap");
    // In immediate mode each packet takes a whole snapshot length of the buffer.
    String command = "tcpdump -n -i switch -Z root --immediate-mode -s 2048 -B 16384 -U -w -";
    tcpdump =
        bridge
            .start("tcpdump", Redirect.to(file.toFile()), command.split(" ", -1))
            .awaitLog("listening on");
  }

  /** Every UDP packet and IP fragment up to now. None is still on its way into the file. */
  public List<CapturedPacket> packets() {
    bridge.run(Prerequisites.PYTHON, "-IS", "-c", SEND_MARKER);
    markers++;
    Wait.until(
        "tcpdump has caught up",
        () -> frames().stream().filter(frame -> frame.etherType() == MARKER).count() >= markers);
    return frames().stream().flatMap(frame -> CapturedPacket.in(frame).stream()).toList();
  }

  /** The Multicast DNS packets that the link's host {@code number} sent, in either family. */
  public List<CapturedPacket> mdnsFrom(int number) {
    Set<String> own = Set.of(link.v4(number), link.v6(number), "fe80::" + number);
    return packets().stream()
        .filter(packet -> own.contains(Addresses.text(packet.source())))
        .filter(packet -> packet.isMdns() || packet.fragment())
        .toList();
  }

  /** Waits until no Multicast DNS has crossed the link for that long. */
  public void awaitQuiet(Duration time) {
    Instant start = Instant.now();
    Wait.eventually(
        () -> {
          Instant last =
              packets().stream()
                  .filter(CapturedPacket::isMdns)
                  .map(CapturedPacket::time)
                  .reduce(start, (a, b) -> b);
          if (last.plus(time).isAfter(Instant.now())) {
            throw new AssertionError("the last packet on " + link.name() + " was at " + last);
          }
        });
  }

  /** Fails if tcpdump missed a packet, since a count would then prove nothing. */
  @Override
  public void close() {
    tcpdump.stop();
    if (!tcpdump.log().contains("\n0 packets dropped by kernel")) {
      throw new IllegalStateException("the capture is incomplete:\n" + tcpdump.log());
    }
  }

  /** An Ethernet frame, and its length on the wire. */
  record Frame(Instant time, int length, ByteBuffer bytes) {
    int etherType() {
      return Short.toUnsignedInt(bytes.getShort(12));
    }
  }

  /** Reads the pcap format, in which tcpdump uses the machine's byte order. */
  private List<Frame> frames() {
    ByteBuffer pcap =
        ByteBuffer.wrap(Unchecked.get(() -> Files.readAllBytes(file)))
            .order(ByteOrder.nativeOrder());
    List<Frame> frames = new ArrayList<>();
    int at = 24;
    while (at + 16 <= pcap.limit() && at + 16 + pcap.getInt(at + 8) <= pcap.limit()) {
      Instant time =
          Instant.ofEpochSecond(
              Integer.toUnsignedLong(pcap.getInt(at)), pcap.getInt(at + 4) * 1000L);
      int kept = pcap.getInt(at + 8);
      frames.add(new Frame(time, pcap.getInt(at + 12), pcap.slice(at + 16, kept)));
      at += 16 + kept;
    }
    return frames;
  }
}
