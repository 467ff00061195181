package org.lanspan.lab.load;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.Wait;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;

/** Many Matter-like devices that register by UDP from the client's address, a few at a time. */
public final class SrpDevices implements AutoCloseable {
  public static final String CONFIGURATION =
      HomeNetwork.CONFIGURATION
          + """
          config srp
            list allow_udp 'lan'
            option max_hosts_per_source '10000'
          """;

  /** Less than the registrar lets one address have waiting. */
  private static final int AT_ONCE = 24;

  private final String server;
  private final List<byte[]> updates;
  private final Map<Integer, String> rcodes = new ConcurrentHashMap<>();
  private final Semaphore responses = new Semaphore(0);
  private final UdpSocket socket;
  private int sent;

  /** Takes what {@link #updates} made. */
  public SrpDevices(HomeNetwork home, List<byte[]> updates) {
    this.server = home.lan().v4(1);
    this.updates = updates;
    socket = new UdpSocket(home.client(), home.lan(), Family.IPV4, 0, this::received);
  }

  /** Each has its own key. */
  public static List<SrpDevice> devices(int count) {
    return IntStream.range(0, count).mapToObj(number -> new SrpDevice(host(number))).toList();
  }

  public static String host(int number) {
    return "%016X".formatted(number);
  }

  /**
   * One for each device, with its number as the ID: two addresses, and a service with a subtype.
   */
  public static List<byte[]> updates(List<SrpDevice> devices, int port) {
    return IntStream.range(0, devices.size())
        .mapToObj(number -> update(devices.get(number), number, port))
        .toList();
  }

  /** Sends a further update for each response from now on. It never retransmits. */
  public SrpDevices start() {
    for (int i = 0; i < AT_ONCE; i++) {
      sendNext();
    }
    return this;
  }

  /** Waits for this many more responses. */
  public SrpDevices await(int count) {
    for (int i = 0; i < count; i++) {
      if (!Unchecked.get(() -> responses.tryAcquire(Wait.PATIENCE.toSeconds(), SECONDS))) {
        throw new IllegalStateException("the registrar fell silent after " + rcodes.size());
      }
    }
    return this;
  }

  /** The devices whose updates have had this response code. */
  public List<Integer> answered(int rcode) {
    return IntStream.range(0, updates.size())
        .filter(number -> Rcode.string(rcode).equals(rcodes.get(number)))
        .boxed()
        .toList();
  }

  @Override
  public void close() {
    socket.close();
  }

  private static byte[] update(SrpDevice device, int number, int port) {
    SrpDevice.Draft draft =
        device
            .update("fd00:7::%x".formatted(number + 1), "2001:db8:7::%x".formatted(number + 1))
            .service(
                "2906C908D115D362-" + host(number) + "._matter._tcp",
                port,
                "SII=5000\" \"SAI=300\" \"T=0",
                "_I2906C908D115D362");
    Message message = draft.message();
    message.getHeader().setID(number);
    return draft.signed(message);
  }

  private void received(byte[] bytes) {
    Message response = Unchecked.get(() -> new Message(bytes));
    rcodes.put(response.getHeader().getID(), Rcode.string(response.getRcode()));
    sendNext();
    responses.release();
  }

  private synchronized void sendNext() {
    if (sent < updates.size()) {
      socket.send(UdpSocket.ANY, server, Lanspan.PORT, updates.get(sent++), Duration.ZERO);
    }
  }
}
